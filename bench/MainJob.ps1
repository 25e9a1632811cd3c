# Each step of the main job on the earnings calls: perplexity over all tokens of a set, adapted call by call.
param([ValidateSet('dev', 'eval')] [string] $Set = 'eval')
. "$PSScriptRoot/Common.ps1"
$WarningPreference = 'SilentlyContinue'
$talks = Import-TextCorpus "$Data/calls/background"
$model = $talks | New-LanguageModel
$imported = $model | Export-LanguageModel "$(Get-BenchFolder)/calls.arpa" -PassThru | Import-LanguageModel
$others = [ordered] @{}
foreach ($smoothing in 'KneserNey', 'AbsoluteDiscounting', 'WittenBell', 'Katz') { $others["Background, $smoothing"] = $talks | New-LanguageModel -Smoothing $smoothing }

$totals = [ordered] @{}
foreach ($firstPass in Get-ChildItem -LiteralPath "$Data/calls/$Set/first-pass") {
    $topic = Get-TfIdfSimilarity $talks -Query $firstPass | Select-SimilarDocument | New-LanguageModel -Vocabulary $model
    $byHistory = $model, $topic | Merge-LanguageModel -TuneOn $firstPass -HistoryDependent
    $models = [ordered] @{ 'Background' = $model } + $others + [ordered] @{
        'Mixed with similar calls, one weight' = $model, $topic | Merge-LanguageModel -TuneOn $firstPass
        'Mixed, weights by history'            = $byHistory
        'The same as one back-off model'       = $byHistory.ToBackoff([LmAdapt.Runtime.Job]::new())
        'MDE'                                  = $model | Invoke-MdeAdaptation $firstPass
        'MDE, accelerated'                     = $model | Invoke-MdeAdaptation $firstPass -Normalization Accelerated
        'MDE of the exported and imported one' = $imported | Invoke-MdeAdaptation $firstPass
        'MDE from a poor first pass'           = $model | Invoke-MdeAdaptation "$Data/calls/$Set/first-pass-weak/$($firstPass.Name)"
        'Mixed by history, then MDE'           = $byHistory | Invoke-MdeAdaptation $firstPass
    }
    foreach ($name in $models.Keys) { $totals[$name] += @($models[$name] | Measure-Perplexity "$Data/calls/$Set/reference/$($firstPass.Name)") }
}

foreach ($name in $totals.Keys) {
    $log10, $words, $sentences, $oov = ($totals[$name] | Measure-Object Log10Probability, Words, Sentences, Oov -Sum).Sum
    '| {0} | {1:F2} |' -f $name, [math]::Pow(10, -$log10 / ($words + $sentences - $oov))
}
