# Van Uytsel et al.'s Table 2: a target trigram, a target class bigram and a weighted background trigram, for each formula.
. "$PSScriptRoot/Style.Common.ps1"

# One row. The first row of each smoothing is the baseline of the later ones.
function Measure-Mixture {
    param([string] $Name, [LmAdapt.Text.Corpus] $Text, [string] $Smoothing, [switch] $Rescore)
    $background = $Text | New-LanguageModel -Smoothing $Smoothing -Vocabulary $vocabulary
    $mixture = $fixed + $background | Merge-LanguageModel -TuneOn "$Data/lectures/dev/reference"
    $alone, $mixed = ($background, $mixture | Measure-Perplexity "$Data/lectures/eval/reference").Perplexity
    $row = '{0,-28} {1,-18} alone {2,7:F2}  mixed {3,7:F2}' -f $Name, $Smoothing, $alone, $mixed
    if ($Rescore) {
        $heard = $mixture | Invoke-LatticeRescoring -Lattice $eval.Lattices -TuneOn $dev.Reference -TuneLattice $dev.Lattices
        if (-not $baselines.ContainsKey($Smoothing)) { $baselines[$Smoothing] = $heard }
        $test = $heard | Compare-WordErrorRate -Reference $eval.Reference -Baseline $baselines[$Smoothing]
        $row += '  WER {0:P2}  matched pairs p {1:F3}  Mann-Whitney p {2:F3}' -f $test.WordErrorRate, $test.MatchedPairsP, $test.MannWhitneyP
    }
    $row
    # Each background model takes some hundred megabytes outside the managed heap.
    [GC]::Collect()
}

$baselines = @{}
$dev, $eval = (Get-FirstPass dev), (Get-FirstPass eval)
foreach ($pass in $dev, $eval) { $pass.Lattices = @(Import-Lattice $pass.Lattices) }
$vocabulary = New-Vocabulary "$Data/lectures/background"
$target = Get-StyleTarget
$fixed = ($target | New-LanguageModel), ($target | New-ClassModel -Order 2)
$pool = Get-ChildItem "$Data/pool" -Exclude 'meetings*' | Import-TextCorpus -Document BlankLine
$tagger = New-PosTagger "$Data/tagged/ewt/train.conllu"
$taggedPool = $pool | Add-PosTag -Tagger $tagger
$taggedTarget = $target | Add-PosTag -Tagger $tagger
$both = 'WittenBell', 'ModifiedKneserNey'

foreach ($smoothing in $both) { Measure-Mixture 'Unweighted' $pool $smoothing -Rescore }
$default = $taggedPool | Add-StyleWeight -Target $taggedTarget -Formula SentencePerWord
foreach ($smoothing in $both) { Measure-Mixture 'SentencePerWord' $default $smoothing -Rescore }

# Tells what the style is worth from what the mere size of the weights does to smoothing.
$even = $pool | Add-StyleWeight -Weight $default.MeanWeight
foreach ($smoothing in $both) { Measure-Mixture ('All weights {0:F2}' -f $default.MeanWeight) $even $smoothing }

foreach ($formula in [enum]::GetNames([LmAdapt.Style.StyleFormula]) -notmatch 'SentencePerWord|SentenceCapped') {
    $weighted = $taggedPool | Add-StyleWeight -Target $taggedTarget -Formula $formula
    Measure-Mixture $formula $weighted 'WittenBell' -Rescore
    if ($formula -notlike '*Ratio') { Measure-Mixture $formula $weighted 'ModifiedKneserNey' }
}

$induced = $pool | Add-StyleWeight -Target $target -Formula SentencePerWord
foreach ($smoothing in $both) { Measure-Mixture 'SentencePerWord, induced classes' $induced $smoothing }
$tuned = $taggedPool | Add-StyleWeight -Target $taggedTarget -TuneOn "$Data/lectures/dev/reference"
Measure-Mixture "SentencePerWord, tuned prior $($tuned.Prior)" $tuned 'ModifiedKneserNey'
