# What every benchmark shares: the data, the built module, and whole-process timing.
$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'
$Module = [IO.Path]::GetFullPath("$PSScriptRoot/../out/LmAdapt")
$Data = $env:LMADAPT_DATA
if (-not $Data) { throw 'Set LMADAPT_DATA to the folder of the public test data.' }
Import-Module $Module

# A folder for large files that benchmarks make and use again.
function Get-BenchFolder {
    (New-Item -ItemType Directory -Force -Path (Join-Path ([IO.Path]::GetTempPath()) 'lmadapt-bench')).FullName
}

# The pool as one plain file without blank lines, which KenLM would count as sentences.
function Get-PoolText {
    $path = Join-Path (Get-BenchFolder) 'pool.txt'
    if (-not (Test-Path -LiteralPath $path)) {
        & sh -c 'gzip -dc "$1"/pool/*.gz | grep . > "$2.part" && mv "$2.part" "$2"' sh $Data $path
    }
    $path
}

# Runs a program under GNU time. Gives its wall and CPU seconds, its peak memory in MB, and its output unless that goes to a file.
function Measure-Process {
    param([Parameter(Mandatory)] [string[]] $Command, [string] $InputFile = '/dev/null', [string] $OutputFile)
    $report = [IO.Path]::GetTempFileName()
    $target = if ($OutputFile) { $OutputFile } else { "$report.out" }
    try {
        & sh -c 'r=$1 i=$2 o=$3; shift 3; exec /usr/bin/time -f "%e %U %S %M" -o "$r" "$@" <"$i" >"$o" 2>"$r.err"' sh $report $InputFile $target @Command
        if ($LASTEXITCODE -ne 0) { throw "$($Command[0]) failed: $(Get-Content -LiteralPath "$report.err" -Tail 10)" }
        [double[]] $figures = -split (Get-Content -LiteralPath $report -Tail 1)
        [pscustomobject]@{
            Wall   = $figures[0]
            Cpu    = $figures[1] + $figures[2]
            Memory = $figures[3] / 1024
            Output = if (-not $OutputFile) { Get-Content -LiteralPath $target }
        }
    }
    finally { Remove-Item -Path "$report*" }
}

# The same for a script in a new PowerShell that has imported the module. The script finds its arguments in $args.
function Measure-Script {
    param([Parameter(Mandatory)] [scriptblock] $Script, [string[]] $Argument = @())
    $file = Join-Path (Get-BenchFolder) "$([guid]::NewGuid()).ps1"
    Set-Content -LiteralPath $file "`$ErrorActionPreference = 'Stop'; Import-Module '$($Module -replace "'", "''")'`n$Script"
    try { Measure-Process (@('dotnet', (Join-Path $PSHOME 'pwsh.dll'), '-NoProfile', '-NonInteractive', '-File', $file) + $Argument) }
    finally { Remove-Item -LiteralPath $file }
}

function Get-Median {
    param([Parameter(Mandatory)] [double[]] $Value)
    $sorted = @($Value | Sort-Object)
    ($sorted[[math]::Floor(($sorted.Count - 1) / 2)] + $sorted[[math]::Floor($sorted.Count / 2)]) / 2
}
