BeforeAll {
    $WarningPreference = 'SilentlyContinue'
    $samples = "$PSScriptRoot/../../samples"
    $tagger = New-PosTagger "$samples/tagged/talk.txt"
    $speech = Import-TextCorpus "$samples/background"
    $prose = Import-TextCorpus "$samples/pool" -Document BlankLine
}

Describe 'Taggers' {
    It 'tags piped sentences with a tagger that was saved' {
        $file = $tagger | Export-PosTagger "$TestDrive/a[1].tagger" -PassThru
        foreach ($each in $file.FullName, ($file | Import-PosTagger)) {
            ("workers don't live long" | Add-PosTag -Tagger $each | Get-CorpusSentence).Text | Should -BeExactly "workers/NNS don't/VBP+RB live/VB long/RB"
        }
    }

    It 'leaves tagged text as it is' {
        ('the/X bees/Y' | Add-PosTag -Tagger $tagger | Get-CorpusSentence).Text | Should -BeExactly 'the/X bees/Y'
    }

    It 'measures both forms' {
        ($tagger | Measure-PosTagger "$samples/tagged/talk.txt" | ConvertTo-Csv | ConvertFrom-Csv).Form | Should -Be 'Written', 'Spoken'
    }

    It 'names the line of malformed CoNLL-U' {
        Set-Content "$TestDrive/bad.conllu" "1`ta`t_`tX`tX`t_`t_`t_`t_`t_", '2 b'
        { New-PosTagger "$TestDrive/bad.conllu" } | Should -Throw -ErrorId 'MalformedConllu,*' -ExpectedMessage '*bad.conllu, line 2:*'
    }
}

Describe 'Add-StyleWeight' {
    It 'prefers speech to prose, tagger or not' {
        $mixed = $prose, (Import-TextCorpus "$samples/talks/reference")
        foreach ($options in @{ ClassCount = 10; FrequentWordCount = 50 }, @{ Tagger = $tagger; FrequentWordCount = 50 }) {
            $sentences = $mixed | Add-StyleWeight -Target $speech @options | Get-CorpusSentence
            $spoken = $sentences | Where-Object File -Like '*talks*reference*' | Measure-Object Weight -Average
            $spoken.Average | Should -BeGreaterThan ($sentences | Measure-Object Weight -Average).Average
        }
    }

    It 'gives a proper model with <_>' -ForEach 'SentencePerWord', 'DocumentPosterior', 'SentenceWordRoot' {
        $prose | Add-StyleWeight -Target $speech -Formula $_ -EstimatePrior | New-LanguageModel | Test-LanguageModel | Should -BeTrue
    }

    It 'tunes the prior to the best of its choices' {
        $heldOut = "$samples/talks/reference"
        $own = $speech | New-LanguageModel
        $best = 0.03, 0.1, 0.3, 0.5, 0.7, 0.9 | Sort-Object {
            $weighted = $prose | Add-StyleWeight -Target $speech -Prior $_ | New-LanguageModel
            ($own, $weighted | Merge-LanguageModel -TuneOn $heldOut | Measure-Perplexity $heldOut).Perplexity
        } | Select-Object -First 1
        ($prose | Add-StyleWeight -Target $speech -TuneOn $heldOut).Prior | Should -Be $best
    }

    It 'reads weights from a file, and drops a sentence of weight 0' {
        Set-Content "$TestDrive/weights.txt" '0.5', '0'
        $model = 'red fox', 'blue owl' | Add-StyleWeight -WeightPath "$TestDrive/weights.txt" | New-LanguageModel
        $model.Vocabulary.Contains('fox'), $model.Vocabulary.Contains('owl') | Should -Be $true, $false
    }

    It 'names the line of a bad weight' {
        Set-Content "$TestDrive/weights.txt" '0.5', '0,5'
        { 'a', 'b' | Add-StyleWeight -WeightPath "$TestDrive/weights.txt" } | Should -Throw -ErrorId 'InvalidWeight,*' -ExpectedMessage '*line 2:*'
    }
}

Describe 'New-ClassModel' {
    It 'mixes with a word model, and the mixture survives both formats' {
        $words = $speech | New-LanguageModel
        $text = "$samples/talks/reference"
        $mixture = $words, ($speech | New-ClassModel -ClassCount 20) | Merge-LanguageModel -TuneOn "$samples/selection/held-out.txt"
        $mixture | Export-LanguageModel "$TestDrive/mixture.lmb"
        $mixture | Export-LanguageModel "$TestDrive/mixture.arpa"
        $plain, $mixed, $stored = ($words, $mixture, "$TestDrive/mixture.lmb" | Measure-Perplexity $text).Perplexity
        $mixed | Should -BeLessThan $plain
        $stored | Should -Be $mixed
        "$TestDrive/mixture.arpa" | Test-LanguageModel | Should -BeTrue
    }

    It 'exports over the n-grams of another model' {
        $other = $prose | New-LanguageModel
        $speech | New-ClassModel -ClassCount 20 -NGramsOf $other | Export-LanguageModel "$TestDrive/classes.arpa"
        "$((Import-LanguageModel "$TestDrive/classes.arpa").NGramCount)" | Should -Be "$($other.NGramCount)"
    }
}

Describe 'Bad input' {
    It 'gives <Id> for <Script>' -ForEach @(
        @{ Id = 'MissingTag'; Script = { $speech | New-PosTagger } }
        @{ Id = 'TaggerNeeded'; Script = { $speech | Add-PosTag } }
        @{ Id = 'WrongFileKind'; Script = { Import-PosTagger "$samples/tagged/talk.txt" } }
        @{ Id = 'InvalidWeight'; Script = { 'a', 'b' | Add-StyleWeight -Weight 1, -1 } }
        @{ Id = 'InvalidWeight'; Script = { 'a' | Add-StyleWeight -Weight ([double]::NaN) } }
        @{ Id = 'WeightCountMismatch'; Script = { 'a', 'b', 'c' | Add-StyleWeight -Weight 1, 1 } }
        @{ Id = 'EmptyText'; Script = { 'a' | Add-StyleWeight -Weight 0 | New-LanguageModel } }
        @{ Id = 'InvalidPrior'; Script = { $prose | Add-StyleWeight -Target $speech -Prior 1 } }
        @{ Id = 'ConflictingOptions'; Script = { $prose | Add-StyleWeight -Target $speech -EstimatePrior -TuneOn $speech } }
        @{ Id = 'UnsupportedWeights'; Script = { $prose | Add-StyleWeight -Target $speech -Formula SentenceRatio | New-LanguageModel } }
    ) {
        $Script | Should -Throw -ErrorId "$Id,*"
    }
}
