BeforeAll {
    $samples = "$PSScriptRoot/../../samples"
    $pool, $inDomain, $heldOut = "$samples/pool", "$samples/selection/in-domain.txt", "$samples/selection/held-out.txt"
}

Describe '<_>' -ForEach 'Select-RelativeEntropySentence', 'Select-RankedSentence' {
    BeforeAll { $select = $_ }

    It 'knows the file and line of each sentence' {
        $sentences = @(& $select $pool -InDomain $inDomain -Fraction 0.2 -MemoryLimit 1GB | Get-CorpusSentence)
        $sentences.Count | Should -BeGreaterThan 5
        foreach ($sentence in $sentences) {
            (Get-Content -LiteralPath $sentence.File)[$sentence.Line - 1] | Should -BeExactly $sentence.Text
            $sentence.Score | Should -BeOfType double
        }
    }

    It 'keeps the curve, and takes its lowest point' {
        $chosen = & $select $pool -InDomain $inDomain -HeldOut $heldOut
        $best = $chosen.Curve | Where-Object Chosen
        $best.Words | Should -Be $chosen.Words
        $best.Perplexity | Should -Be ($chosen.Curve.Perplexity | Measure-Object -Minimum).Minimum
        ($chosen | ConvertTo-Json | ConvertFrom-Json).Curve.Count | Should -Be $chosen.Curve.Count
    }

    It 'says that the pool shares no word' {
        { 'uno dos', 'tres' | & $select -InDomain $inDomain } | Should -Throw -ErrorId 'NoSharedWords,*'
    }

    It 'says that nothing would be selected' {
        { & $select $pool -InDomain $inDomain -Fraction 0 } | Should -Throw -ErrorId 'EmptySelection,*'
    }
}

Describe 'Thresholds' {
    It 'keeps exactly the sentences at or under a perplexity' {
        $all = Select-RankedSentence $pool -InDomain $inDomain -Method Perplexity -Fraction 1 | Get-CorpusSentence | Sort-Object Score
        (Select-RankedSentence $pool -InDomain $inDomain -Method Perplexity -Threshold $all[9].Score).Sentences | Should -Be 10
        Set-Content "$TestDrive/one.txt" $all[0].Text
        $expected = New-LanguageModel $inDomain -WarningAction Ignore | Measure-Perplexity -Text "$TestDrive/one.txt"
        [math]::Abs($all[0].Score - $expected.PerplexityWithOov) | Should -BeLessThan 1e-6
    }

    It 'says that none passes' {
        { Select-RankedSentence $pool -InDomain $inDomain -Method Bleu -Threshold 2 } | Should -Throw -ErrorId 'EmptySelection,*'
    }

    It 'refuses two amounts' {
        { Select-RankedSentence $pool -InDomain $inDomain -Threshold 0 -Fraction 0.5 } | Should -Throw -ErrorId 'ConflictingParameters,*'
    }
}

Describe 'Streams' {
    It 'writes sentences before its input ends' {
        $read = [Collections.Generic.List[string]]::new()
        $lines = Get-Content "$pool/*.txt"
        $first = $lines | ForEach-Object { $read.Add($_); $_ } | Select-RelativeEntropySentence -InDomain $inDomain -Stream | Select-Object -First 1
        $first | Should -BeExactly $read[-1]
        $read.Count | Should -BeLessThan $lines.Count
    }

    It 'gives the same from files as from strings' {
        Select-RelativeEntropySentence $pool -InDomain $inDomain -Stream |
            Should -Be (Get-Content "$pool/*.txt" | Select-RelativeEntropySentence -InDomain $inDomain -Stream)
    }

    It 'says that the stream shared no word' {
        { 'uno dos', 'tres' | Select-RelativeEntropySentence -InDomain $inDomain -Stream } | Should -Throw -ErrorId 'NoSharedWords,*'
    }
}

Describe 'Counts as the pool' {
    It 'gives fewer counts' {
        $counts = New-NGramCount $pool -Order 3
        ($counts | Select-RelativeEntropySentence -InDomain $inDomain -HeldOut $heldOut -Fraction 0.5).NGramCount[2] | Should -BeLessThan $counts.NGramCount[2]
    }

    It 'refuses an order that the counts lack' {
        { New-NGramCount $pool -Order 1 | Select-RelativeEntropySentence -InDomain $inDomain -Order 2 } | Should -Throw -ErrorId 'OrderMismatch,*'
    }
}

Describe 'Corpus tools' {
    It 'unites independent passes' {
        $passes = 1..3 | ForEach-Object { Select-RelativeEntropySentence $pool -InDomain $inDomain -Pass 1 -Seed $_ }
        $expected = $passes | Get-CorpusSentence | ForEach-Object { "$($_.File):$($_.Line)" } | Sort-Object -Unique
        $passes | Merge-TextCorpus | Get-CorpusSentence | ForEach-Object { "$($_.File):$($_.Line)" } | Sort-Object | Should -Be $expected
    }

    It 'exports either spelling' {
        Set-Content "$TestDrive/raw.txt" 'Bees fly. They sting!', '', 'Tides rise.'
        $corpus = Import-TextCorpus "$TestDrive/raw.txt" -Normalize -Document BlankLine
        $corpus | Export-TextCorpus "$TestDrive/a.txt" -PassThru | Get-Content -Raw | Should -BeExactly "bees fly`nthey sting`ntides rise`n"
        $corpus | Export-TextCorpus "$TestDrive/a.txt" -OriginalSpelling -SeparateDocuments -PassThru | Get-Content -Raw |
            Should -BeExactly "Bees fly.`nThey sting!`n`nTides rise.`n"
        { $corpus | Export-TextCorpus "$TestDrive/a.txt" -NoClobber } | Should -Throw -ErrorId 'FileExists,*'
    }

    It 'splits by document' {
        $parts = Split-TextCorpus "$samples/background" -Count 3 -Unit Document -Shuffle
        $parts.Count | Should -Be 3
        ($parts | ForEach-Object { ($_ | Measure-TextCorpus).Documents } | Measure-Object -Sum).Sum | Should -Be 12
    }

    It 'refuses a split that cannot be made' {
        { 'a b' | Split-TextCorpus } | Should -Throw -ErrorId 'TooFewUnits,*'
        { Split-TextCorpus $pool -Fraction 0.8, 0.3 } | Should -Throw -ErrorId 'InvalidFraction,*'
    }
}

Describe 'Measure-RelativeEntropy' {
    It 'falls as a sample of the reference grows' {
        $truth = New-LanguageModel "$samples/background" -Order 2 -WarningAction Ignore
        $small, $large = 100, 10000 | ForEach-Object { $truth | Get-RandomSentence -Count $_ -Seed 1 -AsCorpus | New-LanguageModel -Order 2 -Vocabulary $truth -WarningAction Ignore } |
            Measure-RelativeEntropy -Reference $truth
        $large.RelativeEntropy | Should -BeLessThan ($small.RelativeEntropy / 2)
        $large.RelativeEntropy | Should -BeGreaterThan 0
    }
}
