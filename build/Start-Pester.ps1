<#
.SYNOPSIS
Runs a folder's Pester files on the built module, and writes the totals as JSON.
#>
param(
    [Parameter(Mandatory)] [string] $Pester,
    [Parameter(Mandatory)] [string] $Folder,
    [string] $Filter,
    [Parameter(Mandatory)] [cultureinfo] $Culture,
    [Parameter(Mandatory)] [string] $Report
)
$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'
[cultureinfo]::CurrentCulture = [cultureinfo]::DefaultThreadCurrentCulture = $Culture
Import-Module $Pester, "$PSScriptRoot/../out/LmAdapt"

[hashtable] $totals = @{ Passed = 0; Failed = 0; Skipped = @() }
[string[]] $files = Get-ChildItem -LiteralPath $Folder -Filter *.Tests.ps1 | Where-Object Name -Like "*$Filter*" | ForEach-Object FullName
if ($files) {
    "Culture: $([cultureinfo]::CurrentCulture)"
    [object] $run = Invoke-Pester -Path $files -PassThru
    $totals.Passed = $run.PassedCount
    $totals.Failed = $run.FailedCount + $run.FailedBlocksCount + $run.FailedContainersCount
    $totals.Skipped = @($run.Tests | Where-Object Result -In Skipped, Inconclusive | ForEach-Object { "$($_.ExpandedPath): $($_.ErrorRecord)" })
}
[IO.File]::WriteAllText($Report, ($totals | ConvertTo-Json))
