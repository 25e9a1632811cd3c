# Writes one file of each kind that must have the same bytes on every system.
param([Parameter(Mandatory)] [string] $Module, [Parameter(Mandatory)] [string] $Folder)
$ErrorActionPreference = 'Stop'
$WarningPreference = 'SilentlyContinue'
$ProgressPreference = 'SilentlyContinue'
if (-not (Get-Module LmAdapt)) { Import-Module $Module }
[string] $samples = Join-Path $Module samples
[string] $firstPass = "$samples/talks/first-pass/bees.txt"
$null = [IO.Directory]::CreateDirectory($Folder)

[object] $model = New-LanguageModel "$samples/background"
$model | Export-LanguageModel "$Folder/base.arpa"
$model | Export-LanguageModel "$Folder/base.lmb"
foreach ($format in 'KenLMTrie', 'KenLMProbing', 'Sphinx') { $model | Export-LanguageModel "$Folder/base.$format" -Format $format }
Invoke-LmAdaptation -Model $model -Text $firstPass -Pool "$samples/pool" | Export-LanguageModel "$Folder/adapted.arpa"
New-NGramCount "$samples/background" | Export-NGramCount "$Folder/counts.txt"
Import-Transcript $firstPass | Export-Transcript "$Folder/talk.trn"

[string] $run = Join-Path ([IO.Path]::GetTempPath()) ([guid]::NewGuid())
Invoke-LmRecipe shards -OutputDirectory $run | Export-LmReport "$Folder/report.html"
Copy-Item -LiteralPath "$run/results.csv" -Destination $Folder
Remove-Item -LiteralPath $run -Recurse -Force
