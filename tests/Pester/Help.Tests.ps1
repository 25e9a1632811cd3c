# Walks every cmdlet, and runs every example in the help and the tutorial.
BeforeDiscovery {
    . "$PSScriptRoot/../../build/HelpPage.ps1"
    $docs = Convert-Path -LiteralPath "$PSScriptRoot/../../docs"
    $cmdlets = Get-Command -Module LmAdapt | ForEach-Object { @{ Name = $_.Name; Command = $_; Page = "$docs/cmdlets/$($_.Name).md" } }
    $examples = @(foreach ($page in Get-ChildItem -LiteralPath "$docs/cmdlets" | ForEach-Object { Read-HelpPage $_.FullName }) {
            $page.Examples | Where-Object IsTested | ForEach-Object { @{ Name = "$($page.Name): $($_.Title)"; Code = $_.Code } }
        })
    $examples += foreach ($name in 'tutorial.md', 'about_LmAdapt.md') {
        @{ Name = $name; Code = (Read-MarkdownBlock "$docs/$name" | Where-Object Fence -EQ powershell).Text -join "`n" }
    }
    $pages = @(Get-ChildItem -LiteralPath $docs -Recurse -Filter *.md) + @(Get-ChildItem -LiteralPath (Split-Path $docs) -Filter *.md) |
        ForEach-Object { @{ Name = $_.Name; Path = $_.FullName } }
}

BeforeAll {
    . "$PSScriptRoot/../../build/HelpPage.ps1"
    $WarningPreference = 'SilentlyContinue'
    $module = Get-Module LmAdapt
}

Describe 'The module' {
    It 'lists each of its cmdlets in the manifest, and has a page for no other' {
        $names = [LmAdapt.Cmdlets.LmCmdlet].Assembly.GetExportedTypes() | ForEach-Object { $_.GetCustomAttributes([Management.Automation.CmdletAttribute], $false) } |
            ForEach-Object { "$($_.VerbName)-$($_.NounName)" } | Sort-Object
        (Test-ModuleManifest "$($module.ModuleBase)/LmAdapt.psd1").ExportedCmdlets.Keys | Sort-Object | Should -Be $names
        (Get-ChildItem -LiteralPath "$PSScriptRoot/../../docs/cmdlets").BaseName | Where-Object { $_ -notin $names } | Should -BeNullOrEmpty
    }

    It 'has an about topic' {
        Get-Help about_LmAdapt | Should -Match 'first pass'
    }

    It 'has table views whose columns exist' {
        $missing = foreach ($view in ([xml] (Get-Content -LiteralPath "$($module.ModuleBase)/LmAdapt.Format.ps1xml" -Raw)).SelectNodes('//View')) {
            $type = $view.ViewSelectedBy.TypeName -as [type]
            $view.SelectNodes('.//PropertyName') | Where-Object { $type -and -not $type.GetProperty($_.InnerText) } | ForEach-Object { "$type.$($_.InnerText)" }
        }
        $missing | Should -BeNullOrEmpty
    }

    It 'completes <Line>' -ForEach @(
        @{ Line = 'New-LanguageModel -Smoothing Wit'; Expected = 'WittenBell' }
        @{ Line = 'Export-NGramCount -Format G'; Expected = 'Google' }
    ) {
        (TabExpansion2 $Line $Line.Length).CompletionMatches.CompletionText | Should -Be $Expected
    }
}

Describe '<Name>' -ForEach $cmdlets {
    It 'has an approved verb, and -WhatIf if it writes' {
        $Command.Verb | Should -BeIn (Get-Verb).Verb
        if ($Command.Verb -in 'Export', 'Save' -or ($Command.Parameters.Keys -match '^(NoClobber|OutputDirectory|Destination|OutFile)$')) {
            $Command.Parameters.Keys | Should -Contain WhatIf
        }
    }

    It 'declares its output types, each with a table view' {
        $Command.OutputType | Should -Not -BeNullOrEmpty
        @($Command.OutputType.Name) -like 'LmAdapt.*' |
            Where-Object { -not ((Get-FormatData $_).FormatViewDefinition.Control | Where-Object { $_ -is [Management.Automation.TableControl] }) } | Should -BeNullOrEmpty
    }

    It 'has help for itself and each parameter, and an example that uses it' {
        $help = Get-Help $Name -Full
        $help.description.Text | Should -Not -BeNullOrEmpty
        $help.Synopsis | Should -Match '\.$'
        @($help.examples.example.code) -match $Name | Should -Not -BeNullOrEmpty
        $described = ($help.parameters.parameter | Where-Object { $_.description.Text }).name
        $Command.Parameters.Keys | Where-Object { $_ -notin $described + [Management.Automation.Cmdlet]::CommonParameters } | Should -BeNullOrEmpty
        (Read-HelpPage $Page).Parameters.Keys | Where-Object { $_ -notin $Command.Parameters.Keys } | Should -BeNullOrEmpty
    }
}

Describe 'The example' {
    It '<Name> runs, shows its results and leaves no file open' -ForEach $examples {
        $folder = New-Item -ItemType Directory (Join-Path $TestDrive ([guid]::NewGuid()))
        Copy-Item -LiteralPath "$($module.ModuleBase)/samples" -Destination $folder -Recurse
        Push-Location -LiteralPath $folder
        try { $results = @(& ([scriptblock]::Create($Code)) 4>$null 6>$null) }
        finally { Pop-Location }
        $results | Out-String | Should -Not -Match '#ERR'
        foreach ($result in $results | Where-Object { $_.PSTypeNames[0] -like 'LmAdapt.*' } | Group-Object { $_.PSTypeNames[0] } | ForEach-Object { $_.Group[0] }) {
            $result | ConvertTo-Json | ConvertFrom-Json | Should -Not -BeNullOrEmpty
            $result | ConvertTo-Csv | ConvertFrom-Csv | Should -Not -BeNullOrEmpty
        }
        foreach ($file in Get-ChildItem -LiteralPath $folder -Recurse -File -Force) { $file.Open('Open', 'Read', 'None').Dispose() }
    }
}

Describe 'The page' {
    It '<Name> uses only parameters and links that exist' -ForEach $pages {
        $source = [IO.File]::ReadAllText($Path)
        $snippets = @((Read-MarkdownBlock $Path | Where-Object Fence -Like 'powershell*').Text) +
            @([regex]::Matches($source, '`([A-Z][a-z]+-[A-Z][^`\n]+)`') | ForEach-Object { $_.Groups[1].Value.Replace('\|', '|') })
        $faults = @(foreach ($snippet in $snippets -ne $null) {
                $tree = [Management.Automation.Language.Parser]::ParseInput($snippet, [ref] $null, [ref] $null)
                foreach ($call in $tree.FindAll({ $args[0] -is [Management.Automation.Language.CommandAst] }, $true)) {
                    $command = $module.ExportedCmdlets["$($call.GetCommandName())"]
                    if (-not $command) { continue }
                    $known = @($command.Parameters.Keys) + $command.Parameters.Values.Aliases
                    $call.CommandElements.ParameterName | Where-Object { $_ -and $_ -notin $known } | ForEach-Object { "$command -$_" }
                }
            })
        $faults += [regex]::Matches($source, '\]\(([^):#]+)[)#]') | ForEach-Object { $_.Groups[1].Value } |
            Where-Object { -not (Test-Path -LiteralPath (Join-Path (Split-Path $Path) $_)) }
        $faults | Should -BeNullOrEmpty
    }
}
