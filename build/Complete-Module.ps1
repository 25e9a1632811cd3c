<#
.SYNOPSIS
Adds to a built module what only its own cmdlets can tell: the manifest's list of them, the help, and the recipes' schema.
#>
param([Parameter(Mandatory)] [string] $Module)
$ErrorActionPreference = 'Stop'

[string] $manifest = Join-Path $Module LmAdapt.psd1
[Management.Automation.CmdletInfo[]] $cmdlets = (Import-Module $manifest -PassThru).ExportedCmdlets.Values | Sort-Object Name
[IO.File]::WriteAllText($manifest, [IO.File]::ReadAllText($manifest).Replace("= '*'", "= @('$($cmdlets.Name -join "', '")')"))
& "$PSScriptRoot/Write-Help.ps1" -Cmdlets $cmdlets -Docs "$PSScriptRoot/../docs" -Destination (Join-Path $Module en-US)
[IO.File]::WriteAllText("$Module/recipes/recipe.schema.json", (Test-LmRecipe -Schema))
