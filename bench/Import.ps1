# What Import-Module adds to a new PowerShell that has run one command, as the median of several processes.
# -Baseline names the folder of another build, such as the last release. The two then take turns.
param([int] $Runs = 7, [string] $Baseline)
. "$PSScriptRoot/Common.ps1"

function Measure-Import {
    param([string] $Path)
    [string] $import = "Import-Module '$($Path -replace "'", "''")'"
    [string] $script = "`$null = Get-Item .; `$watch = [Diagnostics.Stopwatch]::StartNew(); $import; `$watch.ElapsedMilliseconds"
    & dotnet (Join-Path $PSHOME pwsh.dll) -NoProfile -NonInteractive -Command $script
}

[double[]] $times = @()
[double[]] $baselineTimes = @()
foreach ($run in 1..$Runs) {
    $times += Measure-Import $Module
    if ($Baseline) { $baselineTimes += Measure-Import (Convert-Path -LiteralPath (Join-Path $Baseline 'LmAdapt.psd1')) }
}

"Import-Module adds $(Get-Median $times) ms (runs: $times)."
if ($Baseline) {
    "The baseline adds $(Get-Median $baselineTimes) ms (runs: $baselineTimes)."
    'Ratio: {0:F2}' -f ((Get-Median $times) / (Get-Median $baselineTimes))
}
