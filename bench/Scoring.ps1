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

# The first words of all calls as one utterance, with the share of a first pass that goes with them.
function Get-LongTalk([string] $Side, [int] $Words) {
    [string[]] $all = @()
    [int] $left = $Words
    foreach ($file in Get-ChildItem -LiteralPath (Join-Path $Data 'calls/eval/reference') | Sort-Object Name) {
        [int] $length = (-split (Get-Content -LiteralPath $file.FullName -Raw)).Count
        [string[]] $own = -split (Get-Content -LiteralPath (Join-Path $Data "calls/eval/$Side/$($file.Name)") -Raw)
        $all += $own | Select-Object -First ([int] ($own.Count * [math]::Min(1.0, $left / $length)))
        $left -= $length
        if ($left -le 0) { break }
    }
    [string] $path = Join-Path (Get-BenchFolder) "talk-$Side-$Words.trn"
    Set-Content -LiteralPath $path "$all (talk_1)"
    Import-Transcript -LiteralPath $path
}

function Measure-CpuSecond([scriptblock] $Script) {
    [timespan] $before = (Get-Process -Id $PID).TotalProcessorTime
    $null = & $Script
    [math]::Round(((Get-Process -Id $PID).TotalProcessorTime - $before).TotalSeconds, 2)
}

# Growth. The first row also pays for compiling the code, so it is run twice.
5000, 5000, 50000 | ForEach-Object {
    [int] $words = $_
    [LmAdapt.Text.Transcript[]] $sides = 'reference', 'first-pass', 'first-pass-weak' | ForEach-Object { Get-LongTalk $_ $words }
    [pscustomobject]@{
        Words      = $sides[0].WordCount
        ScoringCpu = Measure-CpuSecond { Measure-WordErrorRate $sides[0] $sides[2] }
        VotingCpu  = Measure-CpuSecond { Merge-Transcript $sides }
    }
} | Select-Object -Skip 1 | Format-Table
