<#
.SYNOPSIS
Seconds on one thread for the first clips of dev: the encoder alone, recognition with the stock trigram, and sherpa-onnx without one.
.DESCRIPTION
Loading the trigram is left out, and only LmAdapt's time includes loading the networks. Needs ffmpeg. For the peer, SHERPA_ONNX names the folder of the npm package
sherpa-onnx-node.
#>
param([int] $Clips = 40, [int] $Runs = 3)
. "$PSScriptRoot/Decoder.Common.ps1"

[object[]] $chapters = Get-Chapter dev
[string[]] $waves = foreach ($clip in Get-ChildItem -LiteralPath $chapters.Audio | Sort-Object Name | Select-Object -First $Clips) {
    [string] $wave = Join-Path (Get-BenchFolder) "$($clip.BaseName).wav"
    if (-not (Test-Path -LiteralPath $wave)) { ffmpeg -nostdin -v error -i $clip.FullName -ar 16000 $wave }
    $wave
}
[object] $model = Import-LanguageModel $StockModelPath
[Func[float[], object]] $encode = New-Encoder
[object[]] $samples = foreach ($wave in $waves) { Read-Sample $wave }

function Measure-Encoder {
    [double] $seconds = (Measure-Command { foreach ($clip in $samples) { $encode.Invoke($clip) } }).TotalSeconds
    [pscustomobject] @{ System = 'The encoder alone'; Seconds = $seconds; Lines = $null }
}

function Measure-Ours {
    [Diagnostics.Stopwatch] $watch = [Diagnostics.Stopwatch]::StartNew()
    [object] $heard = $model | Invoke-SpeechRecognition $waves -AcousticModel $AcousticModel -ThrottleLimit 1
    [double] $seconds = $watch.Elapsed.TotalSeconds
    [pscustomobject] @{ System = 'LmAdapt with a trigram'; Seconds = $seconds; Lines = $heard.Utterances | ForEach-Object { "$($_.Id) $($_.Text)" } }
}

function Measure-Peer {
    $env:ORT_DISABLE_TELEMETRY = '1'
    [string[]] $output = node "$PSScriptRoot/Peers/sherpa-onnx.js" $env:SHERPA_ONNX $AcousticModel @waves
    if ($LASTEXITCODE -ne 0) { throw 'sherpa-onnx did not run this model.' }
    [pscustomobject] @{ System = 'sherpa-onnx, beam 4'; Seconds = [double] $output[-1]; Lines = $output | Select-Object -SkipLast 1 }
}

[object[]] $timings = foreach ($run in 1..$Runs) {
    Measure-Encoder
    Measure-Ours
    if ($env:SHERPA_ONNX) { Measure-Peer }
}
[double] $encoder = Get-Median ($timings | Where-Object System -EQ 'The encoder alone').Seconds
$timings | Group-Object System | ForEach-Object {
    [double] $seconds = Get-Median $_.Group.Seconds
    [pscustomobject] @{
        System       = $_.Name
        Seconds      = [math]::Round($seconds, 2)
        TimesEncoder = [math]::Round($seconds / $encoder, 2)
        Errors       = if ($_.Group[0].Lines) { (Measure-Line $_.Group[0].Lines $chapters.Reference).Errors }
    }
} | Format-Table
