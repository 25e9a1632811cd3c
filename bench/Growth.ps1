# CPU seconds at two sizes, for jobs whose time could grow faster than their input: scoring, voting, and writing original spellings.
. "$PSScriptRoot/Common.ps1"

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

# The pool's first million words, with so many on a line.
function Get-WrappedText([int] $WordsPerLine) {
    [int] $total = 1000000
    [string[]] $words = (-split (Get-Content -LiteralPath (Get-PoolText) -TotalCount 200000))[0..($total - 1)]
    [string[]] $lines = for ([int] $first = 0; $first -lt $total; $first += $WordsPerLine) {
        [string]::Join(' ', $words, $first, $WordsPerLine)
    }
    [string] $path = Join-Path (Get-BenchFolder) "wrapped-$WordsPerLine.txt"
    Set-Content -LiteralPath $path $lines
    $path
}

# The first row of each table also pays for compiling the code, so it is run twice.
5000, 5000, 50000 | ForEach-Object {
    [int] $words = $_
    [LmAdapt.Text.Transcript[]] $sides = 'reference', 'first-pass', 'first-pass-weak' | ForEach-Object { Get-LongTalk $_ $words }
    [pscustomobject]@{
        Words      = $sides[0].WordCount
        ScoringCpu = Measure-CpuSecond { Measure-WordErrorRate $sides[0] $sides[2] }
        VotingCpu  = Measure-CpuSecond { Merge-Transcript $sides }
    }
} | Select-Object -Skip 1 | Format-Table

20, 20, 1000000 | ForEach-Object {
    [string] $text = Get-WrappedText $_
    [string] $written = Join-Path (Get-BenchFolder) 'original.txt'
    [pscustomobject]@{
        WordsPerLine        = $_
        OriginalSpellingCpu = Measure-CpuSecond { Import-TextCorpus $text -Normalize | Export-TextCorpus $written -OriginalSpelling }
    }
} | Select-Object -Skip 1 | Format-Table
