# Adapts a model to one talk, step by step, and gives the ARPA file's hash.
param([string] $Samples, [string] $Talk, [string] $Output, [object] $Model)
$ErrorActionPreference = 'Stop'
$WarningPreference = 'SilentlyContinue'

[string] $firstPass = "$Samples/talks/first-pass/$Talk.txt"
$talks = Import-TextCorpus "$Samples/background"
if (-not $Model) { $Model = $talks | New-LanguageModel -Order 3 }
$topic = Get-TfIdfSimilarity -Corpus $talks -Query $firstPass | Select-SimilarDocument -Gamma 0.35 | New-LanguageModel -Order 3 -Vocabulary $Model
$Model, $topic | Merge-LanguageModel -TuneOn $firstPass -HistoryDependent | Invoke-MdeAdaptation -Text $firstPass | Export-LanguageModel $Output
$before, $after = $Model, (Import-LanguageModel $Output) | Measure-Perplexity -Text "$Samples/talks/reference/$Talk.txt"
if (-not ($after.Perplexity -lt $before.Perplexity)) { throw "Adaptation took perplexity from $($before.Perplexity) to $($after.Perplexity)." }
(Get-FileHash -LiteralPath $Output).Hash
