# Perplexity of the speaker and online methods on the calls, tuned on calls/dev, and the cost of online updates against model size.
param([ValidateSet('Perplexity', 'Prepare', 'Speed')] [string[]] $Part = @('Perplexity', 'Prepare', 'Speed'))
. "$PSScriptRoot/Common.ps1"

# Adapts to the first half of each call's first pass, and scores the last 45% of its reference.
function Measure-Ahead {
    param([string] $Method, [scriptblock] $Adapt)
    $results = foreach ($early in Get-ChildItem "$Data/calls/eval/early") {
        & $Adapt | Measure-Perplexity "$Data/calls/eval/late/$($early.Name)" -Vocabulary $background
    }
    $tokens = ($results | ForEach-Object { $_.Words + $_.Sentences - $_.Oov } | Measure-Object -Sum).Sum
    '{0,-40} {1:F2}' -f $Method, [math]::Pow(10, - ($results | Measure-Object Log10Probability -Sum).Sum / $tokens)
}

if ($Part -contains 'Perplexity') {
    $corpus = Import-TextCorpus "$Data/calls/background"
    $background = $corpus | New-LanguageModel
    Measure-Ahead 'Background' { $background }
    Measure-Ahead 'MDE' { $background | Invoke-MdeAdaptation $early }
    Measure-Ahead 'Iterative scaling, 20 steps' { $background | Invoke-MdeAdaptation $early -Iteration 20 }
    Measure-Ahead 'Fill-up' { $background, (New-LanguageModel $early -MinCount 1, 2 -WarningAction Ignore) | Merge-LanguageModel -Method FillUp }
    Measure-Ahead 'First-pass model, no references' { $background | Invoke-TranscriptAdaptation $early }
    $tuning = @{ Text = "$Data/calls/dev/early"; TuneOn = "$Data/calls/dev/late"; TuneFirstPass = "$Data/calls/dev/early" }
    foreach ($setting in @{}, @{ Complementary = $true }, @{ Corpus = $corpus; SelectionOnly = $true }, @{ Corpus = $corpus }) {
        $tuned = $background | Invoke-TranscriptAdaptation @tuning @setting
        $name = "Transcript $(($setting.Keys | Sort-Object) -join ', ')"
        if ($tuned.Threshold) { $setting.Threshold = $tuned.Threshold }
        Measure-Ahead $name { $background | Invoke-TranscriptAdaptation $early -Weight ($tuned.Weight | Select-Object -Skip 1) @setting }
    }

    $reference = Import-TextCorpus "$Data/calls/eval/reference"
    '{0,-40} {1:F2}' -f 'Whole calls, background', ($background | Measure-Perplexity $reference).Perplexity
    foreach ($model in 'Linear', 'Mde' | ForEach-Object { $background | New-CacheModel -Method $_ -TuneOn "$Data/calls/dev/reference" }) {
        $supervised = $model | Invoke-OnlineAdaptation $reference
        $unsupervised = $model | Invoke-OnlineAdaptation $reference -FirstPass "$Data/calls/eval/first-pass"
        '{0,-40} {1:F2} supervised, {2:F2} unsupervised' -f $model.Name, $supervised.Perplexity, $unsupervised.Perplexity
    }
}

$folder = Get-BenchFolder
if ($Part -contains 'Prepare') {
    New-LanguageModel (Get-PoolText) | Export-LanguageModel "$folder/online-pool.lmb" -Format Binary
    New-LanguageModel "$Data/calls/background" | Export-LanguageModel "$folder/online-calls.lmb" -Format Binary
    $words = 0
    Get-Content "$Data/lectures/eval/reference/mit-15-401_08.txt" | Where-Object { $words -lt 10000 } |
        ForEach-Object { $words += (-split $_).Count; $_ } | Set-Content "$folder/online-talk.txt"
}

# The first run includes finding the model's marginals, which the model then keeps: the second is the updates and the scoring alone.
if ($Part -contains 'Speed') {
    foreach ($name in 'pool', 'calls') {
        $model = Import-LanguageModel "$folder/online-$name.lmb"
        $seconds = 1..2 | ForEach-Object { (Measure-Command { $result = $model | Invoke-OnlineAdaptation "$folder/online-talk.txt" }).TotalSeconds }
        '{0} n-grams, {1} words: {2:F2} s with the marginals, {3:F2} s without' -f $model.NGramCount, $result.Words, $seconds[0], $seconds[1]
    }
}
