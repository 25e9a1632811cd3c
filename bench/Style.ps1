# The tagger's accuracy, the class model's gain, and the speed of both and of weighted estimation.
param([ValidateSet('Quality', 'Speed')] [string[]] $Part = ('Quality', 'Speed'))
. "$PSScriptRoot/Style.Common.ps1"

function Measure-ClassGain {
    param([string] $Name, [LmAdapt.Text.Corpus] $Text, [string] $Task)
    $words = $Text | New-LanguageModel
    foreach ($order in 2, 3) {
        $parts = $words, ($Text | New-ClassModel -Order $order)
        $mixture = $parts | Merge-LanguageModel -TuneOn "$Data/$Task/dev/reference"
        $static = $parts | Merge-LanguageModel -Weight $mixture.Weight -Static
        $plain, $mixed, $merged = ($words, $mixture, $static | Measure-Perplexity "$Data/$Task/eval/reference").Perplexity
        [pscustomobject]@{ Text = $Name; ClassOrder = $order; Words = $plain; Mixed = $mixed; GainPercent = 100 * (1 - $mixed / $plain); Static = $merged }
    }
}

function Measure-Second {
    param([scriptblock] $Script)
    Get-Median (1..3 | ForEach-Object { (Measure-Command $Script).TotalSeconds })
}

$tagger = New-PosTagger "$Data/tagged/ewt/train.conllu"
$calls = Import-TextCorpus "$Data/calls/background"
if ($Part -contains 'Quality') {
    $tagger | Measure-PosTagger "$Data/tagged/ewt/test.conllu" | Format-Table
    $tagger | Measure-PosTagger "$Data/tagged/gum/vlog.conllu" | Format-Table
    New-PosTagger "$Data/tagged/ja-gsd/dev.conllu" -TagSet Universal | Measure-PosTagger "$Data/tagged/ja-gsd/test.conllu" -Form Written | Format-Table
    @(Measure-ClassGain 'style target' (Get-StyleTarget) 'lectures'; Measure-ClassGain 'calls' $calls 'calls') | Format-Table
}

if ($Part -contains 'Speed') {
    $words = ($calls | Measure-TextCorpus).Words
    $plain = Import-TextCorpus "$Data/pool/textbooks.txt.gz"
    $weighted = $plain | Add-StyleWeight -Target (Get-StyleTarget)
    $figures = [ordered]@{
        'Words tagged a second, one thread'  = $words / (Measure-Second { $calls | Add-PosTag -Tagger $tagger -ThrottleLimit 1 })
        'Words tagged a second, all threads' = $words / (Measure-Second { $calls | Add-PosTag -Tagger $tagger })
        'Seconds for 200 classes'            = Measure-Second { $calls | New-ClassModel }
    }
    foreach ($smoothing in 'ModifiedKneserNey', 'WittenBell') {
        $unweighted = Measure-Second { $plain | New-LanguageModel -Smoothing $smoothing }
        $figures["Weighted over unweighted time, $smoothing"] = (Measure-Second { $weighted | New-LanguageModel -Smoothing $smoothing }) / $unweighted
    }
    $figures | Format-Table -AutoSize
}
