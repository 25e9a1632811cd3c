BeforeAll {
    $samples = Convert-Path -LiteralPath "$PSScriptRoot/../../samples"
    $firstPass, $reference = "$samples/talks/first-pass/bees.txt", "$samples/talks/reference/bees.txt"
    $WarningPreference = 'SilentlyContinue'
    $model = New-LanguageModel "$samples/background"
}

Describe 'The main job' {
    It 'writes an adapted model that is proper and predicts the talk better' {
        $talks = Import-TextCorpus "$samples/background"
        $topic = Get-TfIdfSimilarity -Corpus $talks -Query $firstPass | Select-SimilarDocument -Gamma 0.35 | New-LanguageModel -Order 3 -Vocabulary $model
        $model, $topic | Merge-LanguageModel -TuneOn $firstPass -HistoryDependent | Invoke-MdeAdaptation -Text $firstPass | Export-LanguageModel TestDrive:/adapted.arpa
        $before, $after = $model, (Import-LanguageModel TestDrive:/adapted.arpa) | Measure-Perplexity -Text $reference
        $after.Perplexity | Should -BeLessThan (0.9 * $before.Perplexity)
        $after.Oov | Should -Be $before.Oov
        Test-LanguageModel TestDrive:/adapted.arpa | Should -BeTrue
    }

    It 'tunes beta to no worse than any that was tried' {
        $tuned = $model | Invoke-MdeAdaptation -Text $firstPass -TuneOn $reference | Measure-Perplexity -Text $reference
        foreach ($beta in 0, 0.5, 1) {
            $tuned.Perplexity | Should -BeLessOrEqual ($model | Invoke-MdeAdaptation -Text $firstPass -Beta $beta | Measure-Perplexity -Text $reference).Perplexity
        }
    }
}

Describe 'Inputs' {
    It 'are the same corpus as a folder, a wildcard, piped files, an array or piped lines' {
        $files = Get-ChildItem -LiteralPath "$samples/background"
        $models = (New-LanguageModel "$samples/background/*.txt"), ($files | New-LanguageModel), (New-LanguageModel $files.FullName), ($files | Get-Content | New-LanguageModel)
        $expected = ($model | Measure-Perplexity $reference).Log10Probability
        ($models | Measure-Perplexity $reference).Log10Probability | Should -Be (@($expected) * 4)
    }

    It 'resolve through the location, with brackets taken literally' {
        [IO.File]::WriteAllText("$TestDrive/talk[1].txt", 'one two three')
        Set-Content -LiteralPath 'TestDrive:/talk1.txt' 'other'
        Push-Location TestDrive:/
        try { (Measure-TextCorpus 'talk[1].txt').Words | Should -Be 3 } finally { Pop-Location }
    }

    It 'give a vocabulary from a list, a model or its file' {
        $model | Export-Vocabulary TestDrive:/words.txt
        $model | Export-LanguageModel TestDrive:/words.arpa
        foreach ($source in 'TestDrive:/words.txt', 'TestDrive:/words.arpa', $model) {
            ('red fox' | New-LanguageModel -Vocabulary $source).Vocabulary.GetWords() | Should -Be $model.Vocabulary.GetWords()
        }
        (Import-Vocabulary TestDrive:/words.txt -Closed).Count | Should -Be ($model.Vocabulary.Count - 1)
    }

    It 'in the wrong case get a warning that names -Normalize' {
        $text = New-Item TestDrive:/upper.txt -Value (Get-Content -LiteralPath $reference -Raw).ToUpperInvariant()
        $null = $model | Measure-Perplexity $text -WarningVariable warnings
        "$warnings" | Should -BeLike '*-Normalize would recover*'
    }

    It 'that are bad end in <Id>' -ForEach @(
        @{ Id = 'FileNotFound'; Command = { New-LanguageModel TestDrive:/absent.txt } }
        @{ Id = 'FileNotFound'; Command = { Import-LanguageModel TestDrive:/absent*.arpa } }
        @{ Id = 'EmptyText'; Command = { New-LanguageModel (New-Item TestDrive:/empty.txt) } }
        @{ Id = 'EmptyText'; Command = { '', ' ' | New-LanguageModel } }
        @{ Id = 'NotArpa'; Command = { Import-LanguageModel $reference } }
        @{ Id = 'WrongInputType'; Command = { $model | New-LanguageModel } }
        @{ Id = 'InvalidWeights'; Command = { $model, $model | Merge-LanguageModel -Weight 0.5, 0.6 } }
        @{ Id = 'NoKnownWord'; Command = { Get-TfIdfSimilarity "$samples/background" -Query (New-Item TestDrive:/query.txt -Value 'xyzzy') } }
        @{ Id = 'OneModelExpected'; Command = { $model, $model | Export-LanguageModel TestDrive:/two.arpa } }
        @{ Id = 'FolderNotFound'; Command = { $model | Export-LanguageModel TestDrive:/absent/model.arpa } }
    ) {
        $Command | Should -Throw -ErrorId "$Id,*"
    }
}

Describe 'Export-LanguageModel' {
    It 'honours -WhatIf, -NoClobber and -PassThru' {
        $model | Export-LanguageModel TestDrive:/out.arpa -WhatIf
        Test-Path TestDrive:/out.arpa | Should -BeFalse
        Set-Content TestDrive:/out.arpa 'old'
        { $model | Export-LanguageModel TestDrive:/out.arpa -NoClobber } | Should -Throw -ErrorId 'FileExists,*'
        Get-Content TestDrive:/out.arpa | Should -Be 'old'
        $model | Export-LanguageModel TestDrive:/out.arpa -PassThru | Get-Content -TotalCount 1 | Should -Be '\data\'
    }

    It 'keeps a mixture exact in binary' {
        $mixture = $model, (New-LanguageModel $firstPass -Order 2) | Merge-LanguageModel -Weight 0.8, 0.2
        $mixture | Export-LanguageModel TestDrive:/mixture.any -Format Binary
        (Import-LanguageModel TestDrive:/mixture.any).Weight | Should -Be 0.8, 0.2
        (Measure-Perplexity -Model TestDrive:/mixture.any -Text $reference).Perplexity | Should -Be ($mixture | Measure-Perplexity $reference).Perplexity
    }
}

Describe 'Results' {
    It 'add up from <_> to the whole' -ForEach 'Document', 'Sentence', 'Word' {
        $whole = $model | Measure-Perplexity "$samples/talks/reference"
        $parts = $model | Measure-Perplexity "$samples/talks/reference" -Per $_ | Where-Object { $_.Oov -isnot [bool] -or -not $_.Oov }
        [math]::Abs(($parts | Measure-Object Log10Probability -Sum).Sum - $whole.Log10Probability) | Should -BeLessThan 1e-8
    }

    It 'survive CSV and JSON' {
        ($model | ConvertTo-Csv | ConvertFrom-Csv).NGramCount | Should -Be ($model.NGramCount -join ' / ')
        ($model | ConvertTo-Json | ConvertFrom-Json).NGramCount | Should -Be $model.NGramCount
    }

    It 'list next words best first, summing to 1' {
        $tiny = 'red fox runs', 'red fox sleeps', 'red owl sleeps' | New-LanguageModel
        $next = $tiny | Get-NextWord 'red' -First 100
        $next[0].Word | Should -Be 'fox'
        [math]::Abs(($next | Measure-Object Probability -Sum).Sum - 1) | Should -BeLessThan 1e-5
    }

    It 'repeat random sentences for a seed, and only for that seed' {
        $sentences = $model | Get-RandomSentence -Count 20 -Seed 7 -ThrottleLimit 1
        $model | Get-RandomSentence -Count 20 -Seed 7 | Should -Be $sentences
        $model | Get-RandomSentence -Count 20 -Seed 8 | Should -Not -Be $sentences
    }
}
