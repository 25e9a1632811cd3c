@{
    RootModule             = if ($PSEdition -eq 'Core') { 'net8.0/LmAdapt.Cmdlets.dll' } else { 'net472/LmAdapt.Cmdlets.dll' }
    ModuleVersion          = '0.2.0'
    GUID                   = '6f0c1b7e-52a4-4d0b-9d43-8a1e3c7b95f2'
    Author                 = 'The LmAdapt authors'
    Copyright              = 'Copyright (c) 2026 The LmAdapt authors. MIT licence.'
    Description            = 'Builds n-gram language models and adapts them to a talk, a speaker, a domain or a style.'
    PowerShellVersion      = '5.1'
    DotNetFrameworkVersion = '4.7.2'
    CompatiblePSEditions   = @('Core', 'Desktop')
    FormatsToProcess       = @('LmAdapt.Format.ps1xml')
    FunctionsToExport      = @()
    AliasesToExport        = @()
    VariablesToExport      = @()
    # The build lists the cmdlets here, so that PowerShell finds them without loading the module.
    CmdletsToExport        = '*'
}
