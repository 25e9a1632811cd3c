<#
.SYNOPSIS
Time and peak memory of Invoke-AdaptiveRecognition on an hour of 44.1 kHz stereo MP3, as one process from its start.
.DESCRIPTION
The hour is made once from the first chapters of eval. The model is the stock Sphinx one. -Pool names what is drawn on:
the chapters' related text, or the 21 million words of the pool.
#>
param([ValidateSet('related', 'pool')] [string] $Pool = 'related', [int] $Minutes = 60)
. "$PSScriptRoot/Recording.Common.ps1"

# A chapter lasts about nine minutes.
[object[]] $chapters = Get-Chapter eval -First ([math]::Ceiling($Minutes / 7))
[string] $mp3 = Get-JoinedAudio "minutes-$Minutes" $chapters -Seconds (60 * $Minutes)
[string[]] $texts = if ($Pool -eq 'pool') { Join-Path $Data 'pool' } else { $chapters.Related }

[object] $run = Measure-Script -Argument (@($mp3, $AcousticModel, $StockModelPath) + $texts) {
    [string] $audio, [string] $acousticModel, [string] $model, [string[]] $texts = $args
    Invoke-AdaptiveRecognition $audio -AcousticModel $acousticModel -Model $model -Pool $texts | Export-Transcript "$audio.srt"
}
$run.Output
'{0} minutes, both passes, {1}: {2:F0} s, {3:F0} CPU s, {4:F0} MB' -f $Minutes, $Pool, $run.Wall, $run.Cpu, $run.Memory
