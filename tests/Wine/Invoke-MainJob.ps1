# The main job on one chapter of the public data, with nothing but the installed packages.
param([Parameter(Mandatory)] [string] $ModulePath, [Parameter(Mandatory)] [string] $Data, [Parameter(Mandatory)] [string] $Work)
$ErrorActionPreference = 'Stop'
$WarningPreference = 'SilentlyContinue'
$ProgressPreference = 'SilentlyContinue'
$env:PSModulePath = $ModulePath, (Join-Path $PSHOME Modules) -join [IO.Path]::PathSeparator

[string] $books = "$Data/audiobooks/dev"
[string] $talk = '32-21631'
[object] $model = New-LanguageModel "$Data/lectures/background"
[object] $heard = Invoke-AdaptiveRecognition -Audio "$books/audio/$talk" -AcousticModel "$Data/acoustic-model" -Model $model -Pool "$books/related/$talk.txt"
$heard | Export-Transcript "$Work/talk.srt"
[object] $first = Measure-WordErrorRate -Hypothesis $heard.FirstPass -Reference "$books/reference/$talk.txt"
[object] $second = Measure-WordErrorRate -Hypothesis $heard -Reference "$books/reference/$talk.txt"
[hashtable] $result = @{
    Module      = (Get-Module LmAdapt).ModuleBase
    Words       = $first.Words
    FirstErrors = $first.Errors
    Errors      = $second.Errors
}
$result | ConvertTo-Json | Set-Content -LiteralPath "$Work/result.json"
