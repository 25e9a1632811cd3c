# Recognises one real clip with the installed module and its companion. Gives the words, or the error's id and message.
param([Parameter(Mandatory)] [string] $ModulePath, [Parameter(Mandatory)] [string] $Data)
$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'
$env:PSModulePath = $ModulePath, (Join-Path $PSHOME Modules) -join [IO.Path]::PathSeparator
[string] $clip = "$Data/audiobooks/dev/audio/32-21631/32-21631-0001.opus"
try { (Invoke-SpeechRecognition -Audio $clip -AcousticModel "$Data/acoustic-model").Utterances[0].Text }
catch { "$($_.FullyQualifiedErrorId) $($_.Exception.Message)" }
