# What Import-Module adds to a new PowerShell that has run one command, as the median of several processes.
param([int] $Runs = 7)
. "$PSScriptRoot/Common.ps1"

[string] $script = "`$null = Get-Item .; `$watch = [Diagnostics.Stopwatch]::StartNew(); Import-Module '$($Module -replace "'", "''")'; `$watch.ElapsedMilliseconds"
[double[]] $times = 1..$Runs | ForEach-Object { & dotnet (Join-Path $PSHOME pwsh.dll) -NoProfile -NonInteractive -Command $script }
"Import-Module adds $(Get-Median $times) ms (runs: $times)."
