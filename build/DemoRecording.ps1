<#
.SYNOPSIS
Recognises a chapter of an audiobook with the rest of the book as the pool, writes subtitles, and counts the errors of both passes.
#>
param([Parameter(Mandatory)] [string] $Data, [Parameter(Mandatory)] [string] $Output)
$ErrorActionPreference = 'Stop'

[string] $set = Join-Path $Data 'audiobooks/dev'
[IO.DirectoryInfo] $chapter = Get-ChildItem -LiteralPath "$set/audio" | Sort-Object Name | Select-Object -First 1
[string] $subtitles = Join-Path $Output "$($chapter.Name).srt"

# The demo needs nothing but the SDK, so without PocketSphinx's stock model it starts from a model of the data's lectures.
[string] $stock = '/usr/share/pocketsphinx/model/en-us/en-us.lm.bin'
[LmAdapt.Models.LanguageModel] $model = if (Test-Path -LiteralPath $stock) { Import-LanguageModel $stock }
else { New-LanguageModel (Join-Path $Data 'lectures/background') }

''
"Recognising chapter $($chapter.Name) of an audiobook with $($model.Name), adapting, and recognising it again"
[hashtable] $sources = @{ AcousticModel = Join-Path $Data 'acoustic-model'; Model = $model; Pool = "$set/related/$($chapter.Name).txt" }
[LmAdapt.Adaptation.AdaptedTranscript] $heard = Invoke-AdaptiveRecognition $chapter.FullName @sources
$heard | Export-Transcript $subtitles

[object] $before = $heard.FirstPass | Measure-WordErrorRate "$set/reference/$($chapter.Name).txt"
[object] $after = $heard | Measure-WordErrorRate "$set/reference/$($chapter.Name).txt"
'First pass: {0} errors in {1} words, {2:P1}' -f $before.Errors, $before.Words, $before.WordErrorRate
'Adapted:    {0} errors, {1:P1}' -f $after.Errors, $after.WordErrorRate
"The subtitles are in $subtitles"
