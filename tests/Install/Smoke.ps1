# What a new user does first, with nothing but the installed module: the main job, a shipped recipe and the help.
param([Parameter(Mandatory)] [string] $ModulePath, [Parameter(Mandatory)] [string] $Work)
$ErrorActionPreference = 'Stop'
$WarningPreference = 'SilentlyContinue'
$ProgressPreference = 'SilentlyContinue'
$env:PSModulePath = $ModulePath, (Join-Path $PSHOME Modules) -join [IO.Path]::PathSeparator
Set-Location -LiteralPath $Work

# Nothing imports the module: PowerShell must find it by the name of a cmdlet.
[string] $module = (Get-Command New-LanguageModel).Module.ModuleBase
[ordered] @{
    Version  = "$($PSVersionTable.PSVersion)"
    Module   = $module
    Hash     = & "$PSScriptRoot/MainJob.ps1" "$module/samples" bees "$Work/adapted.arpa"
    Rows     = @(Invoke-LmRecipe kneser -OutputDirectory "$Work/run").Count
    Synopsis = (Get-Help New-LanguageModel).Synopsis.Trim()
} | ConvertTo-Json -Compress
