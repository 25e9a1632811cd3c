<#
.SYNOPSIS
Builds, tries out, tests, measures and packages LmAdapt. With only the .NET SDK: dotnet dnx powershell ./build.ps1 <task>

.PARAMETER Task
Build    writes the module to out/LmAdapt, and its companion with ONNX Runtime beside it.
Demo     adapts a model to each sample talk, writes the ARPA files to out/demo, and prints perplexity before and after.
Test     runs the tests.
Lint     checks C#, scripts and the library's recorded public API.
Api      records the library's public API, after a deliberate change to it.
Bench    runs scripts in bench/, on the data that LMADAPT_DATA names.
Data     fetches the audiobooks, the acoustic model and the calls, and lays them out as tests and benchmarks expect.
Package  writes a package and a zip of the module and of each platform's companion, and the NuGet library, to out/packages.

.PARAMETER Framework
Build: only this framework, which is quicker.

.PARAMETER Runtime
Build: more platforms to lay out a companion for, such as win-x64. Package, and the Install tests: only these platforms'
companions, in place of all.

.PARAMETER Data
Demo: real talks in place of the samples. The folder holds background/, eval/first-pass/ and eval/reference/.
Data: the folder to fill; by default the one that LMADAPT_DATA names.

.PARAMETER Suite
Test: Unit, Hosted and Pester, which are the default; Framework, the engine on .NET Framework or Mono; Install, the packages.
WineUnit, WinePester and WineInstall run in PowerShell for Windows, under Wine.
Bench: the names of scripts; KenLM is the default.

.PARAMETER Filter
Test: part of the names of the xunit tests or Pester files to run.

.PARAMETER Culture
Test: the culture that Pester runs under. The default has a decimal comma, which shows more faults than English does.

.PARAMETER NoBuild
Uses the module that is in out/LmAdapt.
#>
#Requires -Version 7.4
[CmdletBinding()]
param(
    [Parameter(Position = 0)] [ValidateSet('Build', 'Demo', 'Test', 'Lint', 'Api', 'Bench', 'Data', 'Package')] [string] $Task = 'Build',
    [ValidateSet('net8.0', 'net472')] [string[]] $Framework = @('net8.0', 'net472'),
    [string[]] $Runtime,
    [string] $Data,
    [string[]] $Suite,
    [string] $Filter,
    [string] $Culture = 'de-DE',
    [switch] $NoBuild
)
$ErrorActionPreference = 'Stop'
foreach ($part in 'Common', 'Module', 'Test', 'Wine', 'Lint', 'Data', 'Package') { . "$PSScriptRoot/build/$part.ps1" }

# From another shell, a list arrives as one string.
$Suite = @($Suite -split ',' | Where-Object { $_ })
$Runtime = @($Runtime -split ',' | Where-Object { $_ })
if (-not $Suite) { $Suite = if ($Task -eq 'Test') { 'Unit', 'Hosted', 'Pester' } else { 'KenLM' } }

if (-not $NoBuild) {
    if ($Task -eq 'Build') { Build-Module $Framework $Runtime }
    elseif ($Task -eq 'Package' -or ($Task -eq 'Test' -and $Suite -like '*Install')) { Build-Module 'net8.0', 'net472' }
    elseif ($Task -in 'Demo', 'Bench' -or ($Task -eq 'Test' -and $Suite -like '*Pester')) { Build-Module 'net8.0' }
}

switch ($Task) {
    'Demo' { Invoke-Script "$Root/build/Demo.ps1" @(if ($Data) { '-Data', $Data }) }
    'Test' { if (-not (Invoke-Test $Suite $Filter $Culture $Runtime)) { exit 1 } }
    'Lint' { Invoke-Lint }
    'Api' { Update-PublicApi }
    'Bench' { foreach ($name in $Suite) { & (Get-BenchScript $name) } }
    'Data' { New-DataFolder $(if ($Data) { $Data } else { $env:LMADAPT_DATA }) }
    'Package' { New-Package $Runtime }
}
