<#
.SYNOPSIS
Builds, tests and measures LmAdapt. Run it as: dotnet dnx powershell ./build.ps1 <task>
#>
[CmdletBinding()]
param(
    [Parameter(Position = 0)] [ValidateSet('Build', 'Test', 'Bench')] [string] $Task = 'Build',
    [ValidateSet('net8.0', 'net472')] [string[]] $Framework = @('net8.0', 'net472'),
    # Test: Unit, Hosted or Pester. Bench: a script in bench/.
    [string[]] $Suite,
    # Test: part of the names of the tests or files to run.
    [string] $Filter
)
$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/build/Module.ps1"

Build-Module -Root $PSScriptRoot -Framework $(if ($Task -eq 'Build') { $Framework } else { 'net8.0' })
switch ($Task) {
    'Test' {
        Invoke-Dotnet 'restore', "$PSScriptRoot/tests/Hosted", '--verbosity', 'quiet'
        $packages = & dotnet msbuild "$PSScriptRoot/tests/Hosted" -getProperty:NuGetPackageRoot
        Import-Module (Join-Path $packages 'pester/6.2.0/tools/Pester.psd1')
        Import-Module "$PSScriptRoot/out/LmAdapt"
        exit (Invoke-Pester -Path "$PSScriptRoot/tests/Pester/*$Filter*.Tests.ps1" -PassThru).FailedCount
    }
    'Bench' { foreach ($name in $(if ($Suite) { $Suite } else { 'KenLM' })) { & "$PSScriptRoot/bench/$name.ps1" } }
}
