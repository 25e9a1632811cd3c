# Reading the pool into word ids, plain, compressed and normalised, beside wc and gzip on the same files.
. "$PSScriptRoot/Common.ps1"

$plain = Get-PoolText
$packed = "$plain.gz"
if (-not (Test-Path -LiteralPath $packed)) { & sh -c 'gzip -1 -c "$1" > "$2.part" && mv "$2.part" "$2"' sh $plain $packed }

function Measure-Reading {
    param([string] $Name, [string] $Path, [switch] $Normalize)
    $seconds = foreach ($round in 1..3) {
        $clock = [Diagnostics.Stopwatch]::StartNew()
        $words = (Import-TextCorpus $Path -Normalize:$Normalize | Measure-TextCorpus).Words
        $clock.Elapsed.TotalSeconds
    }
    $median = Get-Median $seconds
    '{0}: {1:F2} s, {2:F0}M words a second' -f $Name, $median, ($words / $median / 1e6)
}

Measure-Reading 'Plain' $plain
Measure-Reading 'gzip' $packed
'Third-party libraries loaded: {0}' -f [bool]([AppDomain]::CurrentDomain.GetAssemblies().FullName -like 'LmAdapt.Libraries,*')
Measure-Reading '-Normalize' $plain -Normalize
'wc -w: {0:F2} s' -f (Measure-Process 'wc', '-w', $plain).Wall
'gzip -t: {0:F2} s' -f (Measure-Process 'gzip', '-t', $packed).Wall
