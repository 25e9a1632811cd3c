BeforeAll {
    . "$PSScriptRoot/Recipes/Support.ps1"
    $WarningPreference = 'SilentlyContinue'
}

Describe 'The shipped recipes' {
    It '<Name> fills its tables from the samples, and says what it left out' -ForEach @(
        @{ Name = 'niesler'; Tables = 'Table 2', 'Table 3', 'Table 4', 'Table 5', 'Table 6', 'Table 7', 'Per talk' }
        @{ Name = 'kneser'; Tables = 'Table 1', 'Table 2', 'Figures 1 and 2', 'Table 3', 'Table 4' }
        @{ Name = 'nanjo'; Tables = 'Table 2', 'Table 3', 'Table 4', 'Per talk' }
        @{ Name = 'sethy'; Tables = 'Table I', 'Table II', 'Table III', 'Table IV', 'Table V', 'Histogram' }
        @{ Name = 'van-uytsel'; Tables = , 'Table 2' }
    ) {
        $rows = Invoke-LmRecipe $Name -OutputDirectory "$TestDrive/$Name" -WarningVariable said
        $rows.Table | Select-Object -Unique | Should -Be $Tables
        $rows | Where-Object { $_.Table -notin 'Table III', 'Histogram' -and -not ($_.Perplexity -gt 1) } | Should -BeNullOrEmpty
        $said.Message -like '*Left out*WordErrorRate*' | Should -Not -BeNullOrEmpty
        Get-Content ($rows | Export-LmReport "$TestDrive/$Name.html" -PassThru) -Raw | Should -Match '<svg'
    }

    It "niesler's first iteration is the pipeline of the paper" {
        $talk = "$Samples/talks/reference/tides.txt"
        $heard = "$Samples/talks/first-pass/tides.txt"
        $rows = Invoke-LmRecipe niesler -Parameter @{ eval = $talk; gammas = 0.35; iterations = 1 } -OutputDirectory "$TestDrive/niesler"
        $model = New-LanguageModel "$Samples/background" -Smoothing Katz -MinCount 1, 1, 2
        $topic = Get-TfIdfSimilarity "$Samples/background" -Query $heard | Select-SimilarDocument -Gamma 0.35 | New-LanguageModel -Smoothing Katz -Vocabulary $model
        $score = $model, $topic | Merge-LanguageModel -TuneOn $heard -HistoryDependent | Invoke-MdeAdaptation -Text $heard | Measure-Perplexity -Text $talk
        $row = $rows | Where-Object { $_.Table -eq 'Table 7' -and $_.Model -eq 'then MDE' }
        [math]::Abs($row.Perplexity - $score.Perplexity) | Should -BeLessThan 1e-9
        $row.PaperPerplexity | Should -Be 89.85
    }

    It 'niesler gives error rates from lattices' {
        $lattices = "$Samples/lattices/bees"
        $null = New-Item -ItemType Directory "$TestDrive/talks/reference", "$TestDrive/talks/first-pass"
        $talk = "$TestDrive/talks/reference/bees.txt"
        (Import-Transcript "$Samples/lattices/reference.trn").Utterances.Text | Set-Content $talk, "$TestDrive/talks/first-pass/bees.txt"
        $values = @{ dev = $talk; eval = $talk; evalLattices = $lattices; gammas = 0.35; iterations = 1 }
        $row = Invoke-LmRecipe niesler -Parameter $values -OutputDirectory "$TestDrive/niesler" | Where-Object Table -EQ 'Table 7' | Select-Object -First 1
        $heard = New-LanguageModel "$Samples/background" -Smoothing Katz -MinCount 1, 1, 2 | Invoke-LatticeRescoring -Lattice $lattices
        $row.WordErrorRate | Should -Be (Measure-WordErrorRate -Reference $talk -Hypothesis $heard).WordErrorRate
    }

    It 'sethy adds Table VI on request' {
        $rows = Invoke-LmRecipe sethy -Parameter @{ timing = $true; orders = 1, 3 } -OutputDirectory "$TestDrive/sethy" | Where-Object Table -EQ 'Table VI'
        $rows.Order | Should -Be 1, 3
        $rows[0].RelativeTime | Should -Be 1
        $rows[1].PaperRelativeTime | Should -BeGreaterThan 1
    }

    It 'shards gives the model of the whole pool from the counts of its files' {
        $rows = Invoke-LmRecipe shards -OutputDirectory "$TestDrive/shards"
        $domain = New-LanguageModel "$Samples/selection/in-domain.txt"
        $mixed = $domain, (New-LanguageModel "$Samples/pool" -Vocabulary $domain) | Merge-LanguageModel -TuneOn "$Samples/selection/held-out.txt"
        $rows[1].Perplexity | Should -Be ($mixed | Measure-Perplexity -Text "$Samples/selection/test.txt").Perplexity
        (Measure-TextCorpus "$TestDrive/shards/outputs/selected.txt").Words | Should -Be $rows[2].Words
        $plan = Invoke-LmRecipe shards -OutputDirectory "$TestDrive/unused" -WhatIf
        foreach ($cmdlet in 'New-NGramCount', 'Select-RelativeEntropySentence') {
            ($plan | Where-Object Cmdlet -EQ $cmdlet | Group-Object Stage).Group | Should -HaveCount 4
        }
    }

    It 'asks for the switch only once audio is given' {
        $values = @{ evalAudio = "$Samples/lattices/bees"; eval = "$Samples/talks/reference/bees.txt" }
        (Test-LmRecipe nanjo -Parameter $values -Detailed).Id | Select-Object -Unique | Should -Be PermissionNeeded
        Test-LmRecipe nanjo -Parameter $values -AllowProgram | Should -BeTrue
    }

    It 'are completed by Tab, and suggested for a near miss' {
        $line = 'Invoke-LmRecipe s'
        [Management.Automation.CommandCompletion]::CompleteInput($line, $line.Length, $null).CompletionMatches.CompletionText | Should -Be 'sethy', 'shards'
        { Invoke-LmRecipe knesser } | Should -Throw -ErrorId 'FileNotFound,*' -ExpectedMessage "*Did you mean 'kneser'*"
    }
}

Describe 'The cmdlets that recipes can run' {
    BeforeAll {
        $parameters = Get-Command -Module LmAdapt | Where-Object Noun -NotIn LmRecipe, LmReport | ForEach-Object { $_.ImplementingType.GetProperties() } |
            Where-Object { $_.IsDefined([Management.Automation.ParameterAttribute], $true) } |
            Select-Object Name, @{ Name = 'Type'; Expression = { if ($_.PropertyType.IsArray) { $_.PropertyType.GetElementType() } else { $_.PropertyType } } }
    }

    It 'have no text parameter that CmdletEffects has not considered as a path, a program or an address' {
        $considered = -split 'AcousticModel ArgumentList Attribute Blank Column Contact Decoder History Ignore Language LatticeDirectory MarkerPhone Path SearchUri Term Uri Word WordSeparator'
        ($parameters | Where-Object { $_.Type -in [string], [uri], [object], [scriptblock] -and $_.Name -notin $considered }).Name | Should -BeNullOrEmpty
    }

    It "take only such objects of the engine as a run folder can store" {
        $taken = $parameters.Type | Where-Object { $_.IsClass -and $_.Assembly.GetName().Name -eq 'LmAdapt.Core' }
        $taken | Should -Not -BeNullOrEmpty
        $taken | Where-Object { -not $_.GetInterface('IStorable') } | Should -BeNullOrEmpty
    }
}
