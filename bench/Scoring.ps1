# Word error counts beside sclite's: on real recogniser output, and the time for a whole talk without line alignment. Needs sctk.
. "$PSScriptRoot/Common.ps1"

function Compare-WithSclite {
    param([Parameter(Mandatory)] [string] $Name, [Parameter(Mandatory)] [string] $Reference, [Parameter(Mandatory)] [string] $Hypothesis, [switch] $OursOnly)
    $seconds = (Measure-Command { $ours = Measure-WordErrorRate $Reference $Hypothesis }).TotalSeconds
    $peer = if (-not $OursOnly) { Measure-Process 'sctk', 'sclite', '-r', $Reference, 'trn', '-h', $Hypothesis, 'trn', '-i', 'spu_id', '-o', 'rsum', 'stdout' }
    $sum = -split (@($peer.Output) -match '\| Sum ' -replace '\|', ' ')
    [pscustomobject]@{
        Input         = $Name
        Words         = $ours.Words
        Ours          = $ours.Substitutions, $ours.Deletions, $ours.Insertions -join '/'
        Sclite        = $sum[4..6] -join '/'
        Seconds       = [math]::Round($seconds, 2)
        ScliteSeconds = $peer.Wall
    }
}

# The shortest calls, joined into one utterance.
function Join-Call {
    param([Parameter(Mandatory)] [string] $Side, [Parameter(Mandatory)] [int] $Count)
    $path = Join-Path (Get-BenchFolder) "calls-$Side-$Count.trn"
    $files = Get-ChildItem (Join-Path $Data 'calls/eval/reference') | Sort-Object Length | Select-Object -First $Count
    Set-Content -LiteralPath $path "$($files | ForEach-Object { Get-Content -LiteralPath (Join-Path $Data "calls/eval/$Side/$($_.Name)") }) (calls_1)"
    $path
}

@(
    Compare-WithSclite 'Real reader, 100 utterances' (Join-Path $Data 'speech/reference.trn') (Join-Path $Data 'speech/first-pass.trn')
    Compare-WithSclite 'One call as one line' (Join-Call reference 1) (Join-Call first-pass-weak 1)
    # sclite's time grows with the square of the length, so it sits this one out.
    Compare-WithSclite 'Five calls as one line' (Join-Call reference 5) (Join-Call first-pass-weak 5) -OursOnly
) | Format-Table
