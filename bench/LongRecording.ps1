<#
.SYNOPSIS
Word errors of chapters that were joined into MP3 files and are cut again at pauses, beside those of their own clips.
.DESCRIPTION
Both are decoded by the built-in decoder with the stock Sphinx model, and both are scored as whole chapters.
#>
param([ValidateSet('dev', 'eval')] [string] $Set = 'dev', [int] $First = [int]::MaxValue)
. "$PSScriptRoot/Recording.Common.ps1"

[LmAdapt.Models.LanguageModel] $stock = Import-LanguageModel $StockModelPath
[object[]] $rows = foreach ($chapter in Get-Chapter $Set -First $First) {
    [string] $mp3 = Get-JoinedAudio $chapter.Name $chapter
    [object] $clips, [object] $joined = foreach ($audio in $chapter.Audio, $mp3) {
        Invoke-SpeechRecognition $audio -Model $stock -AcousticModel $AcousticModel | Measure-WordErrorRate $chapter.Reference -Align Talk
    }
    [pscustomobject] @{ Chapter = $chapter.Name; Words = $clips.Words; Clips = $clips.Errors; Mp3 = $joined.Errors }
}
$rows | Format-Table

[double] $words, [double] $clipErrors, [double] $mp3Errors = ($rows | Measure-Object Words, Clips, Mp3 -Sum).Sum
'Clips: {0} errors, {1:P2}. MP3: {2} errors, {3:P2}.' -f $clipErrors, ($clipErrors / $words), $mp3Errors, ($mp3Errors / $words)
