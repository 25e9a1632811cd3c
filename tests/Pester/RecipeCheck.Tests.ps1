BeforeAll {
    . "$PSScriptRoot/Recipes/Support.ps1"
    $WarningPreference = 'SilentlyContinue'
    $start = "steps:`n  - { id: model, run: New-LanguageModel, with: { Corpus: background } }`n"
}

Describe 'Test-LmRecipe' {
    It 'passes a sound recipe' {
        Test-LmRecipe (New-Recipe $Sweep) | Should -BeTrue
    }

    It 'finds <Id> in <Step>' -ForEach @(
        @{ Id = 'UnknownCmdlet'; Hint = "*Did you mean 'New-LanguageModel'*"; Step = 'run: New-LanguageModle' }
        @{ Id = 'UnknownCmdlet'; Hint = "*only LmAdapt's own*"; Step = 'run: Invoke-Expression, with: { Command: ls }' }
        @{ Id = 'UnknownCmdlet'; Hint = '*'; Step = 'run: Invoke-LmRecipe, with: { Path: recipe.yaml }' }
        @{ Id = 'UnknownParameter'; Hint = "*Did you mean 'Order'*"; Step = 'run: New-LanguageModel, with: { Corpus: background, Ordre: 2 }' }
        @{ Id = 'UnknownParameter'; Hint = '*'; Step = 'run: New-LanguageModel, with: { Corpus: background, OutVariable: x }' }
        @{ Id = 'UnknownKey'; Hint = "*Did you mean 'with'*"; Step = 'run: New-LanguageModel, wiht: {}' }
        @{ Id = 'UnknownReference'; Hint = "*Did you mean 'model'*"; Step = 'value: "${modle}"' }
        @{ Id = 'UnknownReference'; Hint = "*Did you mean 'Order'*"; Step = 'value: "${model.Orde}"' }
        @{ Id = 'UnknownReference'; Hint = '*'; Step = 'value: "${model.Name.Length.GetType}", when: "${model.GetType}"' }
        @{ Id = 'InvalidReference'; Hint = '*'; Step = 'value: "${model + 1}"' }
        @{ Id = 'WrongType'; Hint = '*whole number*'; Step = 'run: New-LanguageModel, with: { Corpus: background, Order: 2.5 }' }
        @{ Id = 'WrongType'; Hint = '*from 0 to 1*'; Step = 'run: Invoke-MdeAdaptation, with: { Model: "${model}", Text: background, Beta: -3 }' }
        @{ Id = 'WrongType'; Hint = "*Did you mean 'Katz'*"; Step = 'run: New-LanguageModel, with: { Corpus: background, Smoothing: Kats }' }
        @{ Id = 'WrongType'; Hint = '*BackoffModel*'; Step = 'run: Measure-Perplexity, with: { Model: "${model}", Text: "${model}" }' }
        @{ Id = 'WrongType'; Hint = '*sweep*'; Step = 'run: New-LanguageModel, with: { Corpus: background, Order: [2, 3] }' }
        @{ Id = 'MissingParameter'; Hint = '*needs Text*'; Step = 'run: Measure-Perplexity, with: { Model: "${model}" }' }
        @{ Id = 'ConflictingParameters'; Hint = '*'; Step = 'run: Merge-LanguageModel, with: { Model: "${model}", Weight: 1, TuneOn: background }' }
        @{ Id = 'FileNotFound'; Hint = "*Did you mean 'background'*"; Step = 'run: New-LanguageModel, with: { Corpus: backgrond/moon.txt }' }
        @{ Id = 'CircularReference'; Hint = '*a -> b -> a*'; Step = 'steps: [{ id: a, value: "${b}" }, { id: b, value: "${a}" }]' }
        @{ Id = 'DuplicateName'; Hint = '*'; Step = 'id: model, value: 1' }
        @{ Id = 'InvalidRecipe'; Hint = '*tags*'; Step = 'value: !System.Diagnostics.Process {}' }
        @{ Id = 'UnsafePath'; Hint = '*'; Step = 'run: Export-LanguageModel, with: { Model: "${model}", Path: ../recipe.yaml }' }
        @{ Id = 'UnsafePath'; Hint = '*'; Step = 'run: Export-LanguageModel, with: { Model: "${model}", Path: /model.arpa }' }
        @{ Id = 'PermissionNeeded'; Hint = '*-AllowProgram*'; Step = 'run: Invoke-SpeechRecognition, with: { Model: "${model}", Audio: talks, Decoder: none }' }
        @{ Id = 'PermissionNeeded'; Hint = '*-AllowWeb*'; Step = 'run: Save-WebCorpus, with: { Path: web }' }
    ) {
        $problem = Test-LmRecipe (New-Recipe "$start  - { $Step }") -Detailed
        $problem.Id | Should -Be $Id
        $problem.Line | Should -Be 3
        $problem.Message | Should -BeLike $Hint
    }

    It 'names the line and the cure for <Name>' -ForEach @(
        @{ Name = 'a tab'; Hint = '*not tabs*'; Text = "name: a`nparameters:`n`tbeta: 1`n`torder: 2" }
        @{ Name = 'a Windows path'; Hint = '*single quotes*'; Text = "name: a`nparameters:`n  more: { a: `"x`", data: `"C:\data\calls`" }" }
        @{ Name = 'a bare reference'; Hint = '*needs quotes*'; Text = "name: a`nsteps:`n  - { id: `"b`", value: `${c} }" }
        @{ Name = 'a no-break space'; Hint = '*no-break*'; Text = "name: a`nparameters:`n  beta:$([char] 0xA0)1`n  order: 2" }
    ) {
        $problem = Test-LmRecipe (New-Recipe $Text) -Detailed
        $problem.Id, $problem.Line | Should -Be InvalidRecipe, 3
        $problem.Message | Should -BeLike $Hint
    }

    It 'reports every mistake once, and Invoke-LmRecipe then runs nothing' {
        $recipe = New-Recipe $Sweep.Replace('Beta:', 'Bta:').Replace('Order:', 'Ordr:')
        Test-LmRecipe $recipe -Parameter @{ betass = 1 } -ErrorAction SilentlyContinue -ErrorVariable errors | Should -BeFalse
        $errors.Exception.Line | Should -Be 1, 5, 11
        { Invoke-Recipe $recipe } | Should -Throw -ErrorId 'UnknownParameter,*' -ExpectedMessage '*line 5*line 11*'
        Get-Beside $recipe run | Should -Not -Exist
    }

    It 'accepts a program only with the switch for programs' {
        $recipe = New-Recipe ($start + '  - { run: Invoke-SpeechRecognition, with: { Model: "${model}", Audio: talks } }')
        (Test-LmRecipe $recipe -AllowWeb -Detailed).Id | Should -Be PermissionNeeded
        Test-LmRecipe $recipe -AllowProgram | Should -BeTrue
    }

    It 'refuses <Name>' -ForEach @(
        @{ Name = 'an alias bomb'; Text = "parameters:`n  a0: &a0 [x, x]`n" + -join (1..30 | ForEach-Object { "  a${_}: &a$_ [*a$($_ - 1), *a$($_ - 1), *a$($_ - 1)]`n" }) }
        @{ Name = 'a bomb of references'; Text = "steps: []`nparameters:`n  a0: [x]`n" + -join (1..30 | ForEach-Object { "  a${_}: [$("'`${a$($_ - 1)}', " * 9)]`n" }) }
        @{ Name = 'a bomb of text'; Text = "steps: []`nparameters:`n  a0: xx`n" + -join (1..30 | ForEach-Object { "  a${_}: '$("`${a$($_ - 1)}" * 9)'`n" }) }
        @{ Name = 'deep nesting'; Text = 'steps: ' + '[' * 100000 }
        @{ Name = 'a deep reference'; Text = 'steps: [{ value: "${' + '1[' * 10000 + '}" }]' }
        @{ Name = 'a routine that uses itself'; Text = "routines: { again: { steps: [{ use: again }] } }`nsteps: [{ use: again }]" }
        @{ Name = 'a wide sweep'; Text = 'steps: [{ sweep: { a: { to: 1000 }, b: { to: 1000 }, c: { to: 1000 } }, value: 1 }]' }
        @{ Name = 'nested sweeps'; Text = 'steps: [{ sweep: { a: { to: 9999 } }, steps: [{ sweep: { b: { to: 9999 } }, value: 1 }] }]' }
        @{ Name = 'an endless range'; Text = 'steps: [{ sweep: { a: { to: 1e300 } }, value: 1 }]' }
    ) {
        (Test-LmRecipe (New-Recipe $Text) -Detailed).Id | Should -Be RecipeTooLarge
    }

    It 'counts steps against -MaxStep' {
        $recipe = New-Recipe $Sweep
        Test-LmRecipe $recipe -MaxStep 17 | Should -BeTrue
        (Test-LmRecipe $recipe -MaxStep 16 -Detailed).Id | Should -Be RecipeTooLarge
    }

    It 'generates a schema that tells good steps from bad' -Skip:($PSEdition -ne 'Core') {
        $schema = Test-LmRecipe -Schema
        $verdicts = '"Order": 3', '"Order": "${order}"', '"Order": "three"', '"Ordr": 3', '"Smoothing": "Kats"' | ForEach-Object {
            Test-Json -Json ('{ "steps": [{ "steps": [{ "run": "New-LanguageModel", "with": { ' + $_ + ' } }] }] }') -Schema "$schema" -ErrorAction SilentlyContinue
        }
        $verdicts | Should -Be $true, $true, $false, $false, $false
    }
}

Describe 'Text in a recipe' {
    It 'is never run, read twice or taken for a formula' {
        $marker = Join-Path $TestDrive 'marker'
        $recipe = New-Recipe ("parameters: { given: x }`nsteps:`n  - report: T`n    row:`n      Script: `$(New-Item $marker)`n" +
            '      Given: ${given}' + "`n      Formula: '=1+1'`n      '@Name': -2.5`n      Plain: `$`${given}`n      Code: 007")
        $run = Invoke-Recipe $recipe @{ given = '${given}"; x' }
        $marker | Should -Not -Exist
        $run.Rows[0].Script | Should -BeExactly "`$(New-Item $marker)"
        $saved = Import-Csv "$($run.Folder)/results.csv"
        $saved.Given, $saved.Formula, $saved."'@Name", $saved.Plain, $saved.Code | Should -BeExactly '${given}"; x', "'=1+1", '-2.5', '${given}', '007'
    }

    It 'reaches a cmdlet as it is, even as a file name' {
        $recipe = New-Recipe $Sweep -Folder 'odd [1] $(x) e'
        foreach ($kind in 'reference', 'first-pass') { [IO.File]::Move((Get-Beside $recipe "talks/$kind/bees.txt"), (Get-Beside $recipe "talks/$kind/=`$(a) [b].txt")) }
        $run = Invoke-Recipe $recipe
        $run.Rows[0].talk | Should -BeExactly '=$(a) [b]'
        (ConvertFrom-Csv $run.Csv)[0].talk | Should -BeExactly '''=$(a) [b]'
    }
}

Describe 'Another version of YamlDotNet (needs the .NET SDK)' -Skip:(-not (Get-Command dotnet -ErrorAction Ignore)) {
    BeforeAll {
        & dotnet restore "$PSScriptRoot/Recipes/OtherYaml.csproj" --verbosity quiet
        $packages = & dotnet msbuild "$PSScriptRoot/Recipes/OtherYaml.csproj" -getProperty:NuGetPackageRoot
        $library = Join-Path $packages 'yamldotnet/16.3.0/lib/netstandard2.0/YamlDotNet.dll'
    }

    It 'works when it loads <Order>' -ForEach @{ Order = 'first' }, @{ Order = 'last' } {
        $process = Start-Shell -Argument $ModuleFolder, (New-Recipe $Sweep), $library, $Order -Script {
            if ($args[3] -eq 'first') { Add-Type -LiteralPath $args[2] }
            Import-Module $args[0]
            $null = Test-LmRecipe $args[1]
            Add-Type -LiteralPath $args[2]
            $builder = [YamlDotNet.Serialization.SerializerBuilder]::new()
            if ($builder.GetType().Assembly.GetName().Version.Major -ne 16 -or $builder.Build().Serialize(@{ a = 1 }).Trim() -ne 'a: 1') { exit 2 }
            if (-not (Test-LmRecipe $args[1])) { exit 3 }
        }
        $process.WaitForExit()
        $process.ExitCode | Should -Be 0
    }
}
