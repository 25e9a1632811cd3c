# Invoke-LmAdaptation and pruning: perplexity, what each step adds, word error rate and speed.
# Recognition needs pocketsphinx, flite and sox, and takes about 20 CPU minutes; Steps and Rescoring take about 5 each.
param(
    [ValidateSet('Ahead', 'Weak', 'Steps', 'Rescoring', 'Pruning', 'Recognition', 'Reader', 'Speed')]
    [string[]] $Part = @('Ahead', 'Weak', 'Steps', 'Rescoring', 'Pruning', 'Recognition', 'Reader', 'Speed'),
    [ValidateSet('dev', 'eval')] [string] $Set = 'eval'
)
. "$PSScriptRoot/Speech.Common.ps1"

function Get-Perplexity {
    param([Parameter(Mandatory)] [object[]] $Score)
    $tokens = ($Score | ForEach-Object { $_.Words + $_.Sentences - $_.Oov } | Measure-Object -Sum).Sum
    [math]::Pow(10, - ($Score | Measure-Object Log10Probability -Sum).Sum / $tokens)
}

# Adapts to each call's text and scores another part of the call, on the background's tokens. -Export goes by way of the ARPA file.
function Measure-Call {
    param([string] $Name, [string] $From, [string] $To, [hashtable] $With = @{}, [string] $Calls = $Set, [switch] $Export, [object] $Model = $callModel)
    $arpa = Join-Path (Get-BenchFolder) "call-$PID.arpa"
    $rows = Get-ChildItem "$Data/calls/$Calls/$From" | Invoke-LmAdaptation -Model $Model @With 6>$null | ForEach-Object {
        $adapted = if ($Export) { $_ | Export-LanguageModel $arpa -PassThru } else { $_ }
        $before, $after = $Model, $adapted | Measure-Perplexity -Text "$Data/calls/$Calls/$To/$($_.Name)" -Vocabulary $Model
        [pscustomobject]@{ Before = $before; After = $after; Gain = 100 * (1 - $after.Perplexity / $before.Perplexity) }
    }
    if ($Export) { Remove-Item -LiteralPath $arpa }
    $before, $after = (Get-Perplexity $rows.Before), (Get-Perplexity $rows.After)
    $range = $rows.Gain | Measure-Object -Minimum -Maximum
    '{0,-34} {1:F2} -> {2:F2}, gain {3:F1}% (calls from {4:F1}% to {5:F1}%)' -f $Name, $before, $after, (100 * (1 - $after / $before)), $range.Minimum, $range.Maximum
}

# Adapts to each lecture's first pass, and gives the lines that -Decode makes of the talk with its model.
function Get-SecondPass {
    param([string] $Lectures, [scriptblock] $Decode, [hashtable] $With)
    Get-ChildItem "$Data/lectures/$Lectures/first-pass" | Invoke-LmAdaptation -Model $lectureModel @With 6>$null | ForEach-Object {
        (& $Decode $_ ([IO.Path]::GetFileNameWithoutExtension($_.Name))).Utterances | ForEach-Object { "$_" }
    }
}

function Compare-Pass {
    param([string] $Name, [object] $Reference, [object] $Baseline, [string[]] $Line)
    Set-Content -LiteralPath ($path = Join-Path (Get-BenchFolder) "$Name.trn") $Line
    $result = Compare-WordErrorRate -Reference $Reference -Baseline $Baseline -Hypothesis $path
    '{0,-34} {1:P2} -> {2:P2}, {3} errors in {4} words, p = {5:G2}' -f
    $Name, $result.BaselineWordErrorRate, $result.WordErrorRate, $result.Errors, $result.Words, $result.MatchedPairsP
}

function Measure-Step {
    Measure-Call 'Everything' early late $all dev
    foreach ($step in [enum]::GetNames([LmAdapt.Adaptation.AdaptationMethod]) -ne 'SoundAlikes') { Measure-Call "Without $step" early late ($all + @{ Skip = $step }) dev }
    Measure-Call 'Without -Corpus' early late @{ Pool = $index } dev
    Measure-Call 'Without -Pool' early late @{ Corpus = $all.Corpus } dev
    Measure-Call 'Without either' early late @{} dev
    Measure-Call '-MaxNGram 900000' early late ($all + @{ MaxNGram = 900000 }) dev
    # Here the pool holds text of the talks' own kind, and the model does not.
    $related = @{ Pool = New-PoolIndex "$Data/pool", $all.Corpus }
    Measure-Call 'Lecture model, calls in the pool' early late $related dev -Model $lectureModel
    Measure-Call 'The same without TopicModel' early late ($related + @{ Skip = 'TopicModel' }) dev -Model $lectureModel
}

# The first pass's lattices hold no new word, so this shows less than a second decode does.
function Measure-Rescoring {
    $speech = Get-FirstPass $Set
    $lattices = $speech.Lattices
    $baseline = $lectureModel | Invoke-LatticeRescoring -Lattice $lattices -Beam 150
    $rescore = { param([object] $Model, [string] $Talk) $Model | Invoke-LatticeRescoring -Lattice "$lattices/$Talk-*" -Beam 150 }
    $runs = [ordered]@{ Everything = @{}; 'As NewSpeech' = @{ Target = 'NewSpeech' } }
    foreach ($step in 'Rescaling', 'TopicModel', 'ClassModel', 'StyleModel', 'PoolModel', 'SoundAlikes') { $runs["Without $step"] = @{ Skip = $step } }
    foreach ($name in $runs.Keys) { Compare-Pass $name $speech.Reference $baseline (Get-SecondPass $Set $rescore ($runs[$name] + @{ Pool = $index })) }
}

function Measure-Pruning {
    foreach ($least in (1, 1, 2), (1, 2, 2), (1, 3, 3), (1, 6, 6)) {
        $cut = New-LanguageModel $all.Corpus -MinCount $least
        $size = ($cut.NGramCount | Measure-Object -Sum).Sum
        $pruned = $callModel | Compress-LanguageModel -MaxNGram $size
        $scores = $cut, $pruned, ($callModel | Compress-LanguageModel -MaxNGram $size -NoRefit) | Measure-Perplexity -Text "$Data/calls/$Set/reference"
        'Cut-offs {0}: {1} n-grams, {2:F2}; pruned: {3} n-grams, {4:F2} ({5:F2} with -NoRefit)' -f
        "$least", $size, $scores[0].Perplexity, ($pruned.NGramCount | Measure-Object -Sum).Sum, $scores[1].Perplexity, $scores[2].Perplexity
    }
}

function Measure-Recognition {
    $speech = Get-SpeechSet $Set
    $decode = { param([object] $Model, [string] $Talk) $Model | Invoke-SpeechRecognition "$($speech.Audio)/$Talk-*.wav" }
    $first = Import-Transcript "$Data/lectures/$Set/first-pass" -Format Text
    Compare-Pass "Lectures $Set" $speech.Reference $first (Get-SecondPass $Set $decode @{ Pool = $index })
}

# The control knows the pool too, but is not adapted.
function Measure-Reader {
    $speech = Get-FirstPass speech
    $first = $speech.Heard
    $second = Invoke-LmAdaptation -Model $lectureModel -Text $first -Pool $index 6>$null | Invoke-SpeechRecognition $speech.Audio
    $mixture = $lectureModel, (New-LanguageModel "$Data/pool") | Merge-LanguageModel -Weight 0.7, 0.3 -Static
    $control = $mixture | Compress-LanguageModel -MaxNGram 4700000 | Invoke-SpeechRecognition $speech.Audio
    $lines = $second.Utterances | ForEach-Object { "$_" }
    Compare-Pass 'Reader' $speech.Reference $first $lines
    Compare-Pass 'Reader, against the mixture' $speech.Reference $control $lines
}

# A new process, from the compressed pool and an ARPA file to ARPA files.
function Measure-Speed {
    $callModel | Export-LanguageModel ($arpa = Join-Path (Get-BenchFolder) 'calls-background.arpa')
    $run = Measure-Script -Argument $Data, $arpa -Script {
        $clock = [Diagnostics.Stopwatch]::StartNew()
        $data, $arpa = $args
        Get-ChildItem "$data/calls/eval/early" | Select-Object -First 4 |
            Invoke-LmAdaptation -Model $arpa -Corpus "$data/calls/background" -Pool "$data/pool" 6>$null | ForEach-Object {
                $_ | Export-LanguageModel "$arpa.adapted"
                '{0:F1} s, peak {1:F0} MB' -f $clock.Elapsed.TotalSeconds, ((Get-Process -Id $PID).PeakWorkingSet64 / 1MB)
                $clock.Restart()
            }
        Remove-Item -LiteralPath "$arpa.adapted"
    }
    'Talks: {0}; in all {1:F1} s, {2:F1} CPU s, {3:F0} MB' -f ($run.Output -join '; '), $run.Wall, $run.Cpu, $run.Memory
}

$all = @{ Corpus = "$Data/calls/background" }
$callModel = New-LanguageModel $all.Corpus
$lectureModel = New-LanguageModel "$Data/lectures/background"
if ($Part | Where-Object { $_ -notin 'Pruning', 'Speed' }) { $all.Pool = $index = New-PoolIndex "$Data/pool" }
switch ($Part) {
    'Ahead' { Measure-Call 'Ahead' early late $all -Export }
    'Weak' { Measure-Call 'Weak first pass, whole call' first-pass-weak reference $all }
    'Steps' { Measure-Step }
    'Rescoring' { Measure-Rescoring }
    'Pruning' { Measure-Pruning }
    'Recognition' { Measure-Recognition }
    'Reader' { Measure-Reader }
    'Speed' { Measure-Speed }
}
