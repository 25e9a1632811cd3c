<#
.SYNOPSIS
Adapts a background model to each talk's first pass, writes the ARPA files, and scores both models on what was really said.
Where LMADAPT_DATA names the public data, it then recognises a chapter of an audiobook, adapts, and recognises it again.
#>
param([string] $Data)
$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/Common.ps1"
Import-Module $BuiltModule

[string] $source = if ($Data) { Convert-Path -LiteralPath $Data } else { Join-Path $Root samples }
[string] $talks = Join-Path $source $(if ($Data) { 'eval' } else { 'talks' })
foreach ($needed in "$source/background", "$talks/first-pass", "$talks/reference") {
    if (-not (Test-Path -LiteralPath $needed)) { throw "$needed does not exist. -Data names a folder with background/, eval/first-pass/ and eval/reference/." }
}
# The samples are too small to estimate discounts from, which every model would warn of.
if (-not $Data) { $WarningPreference = 'SilentlyContinue' }
[string] $output = New-EmptyFolder "$Root/out/demo"

[LmAdapt.Text.Corpus] $background = Import-TextCorpus "$source/background"
[LmAdapt.Models.LanguageModel] $model = $background | New-LanguageModel -Order 3
"Background model: $($model.NGramCount.ToString()) n-grams"

[object[]] $rows = foreach ($firstPass in Get-ChildItem -LiteralPath "$talks/first-pass" -File | Sort-Object Name) {
    [string] $arpa = Join-Path $output "$($firstPass.BaseName).arpa"
    Invoke-LmAdaptation -Model $model -Text $firstPass -Corpus $background | Export-LanguageModel $arpa
    [object] $before, [object] $after = Measure-Perplexity -Model $model, $arpa -Text "$talks/reference/$($firstPass.Name)" -Vocabulary $model
    [pscustomobject] @{ Talk = $firstPass.BaseName; Tokens = $before.Words + $before.Sentences - $before.Oov; Before = $before.Log10Probability; After = $after.Log10Probability }
}
[double[]] $sums = ($rows | Measure-Object Tokens, Before, After -Sum).Sum
$rows += [pscustomobject] @{ Talk = '(all)'; Tokens = [long] $sums[0]; Before = $sums[1]; After = $sums[2] }
$rows | Format-Table Talk, Tokens,
    @{ Name = 'Perplexity before'; Expression = { [math]::Pow(10, - $_.Before / $_.Tokens) }; FormatString = 'F2' },
    @{ Name = 'Perplexity after'; Expression = { [math]::Pow(10, - $_.After / $_.Tokens) }; FormatString = 'F2' } | Out-String -Width 120
"The adapted models are in $output"
'They have seen a first pass of the speech that is scored. On speech that they have not heard, the gain is smaller.'

if (-not $env:LMADAPT_DATA -or -not (Test-Path -LiteralPath "$env:LMADAPT_DATA/audiobooks")) { return }
& "$PSScriptRoot/DemoRecording.ps1" -Data $env:LMADAPT_DATA -Output $output
