BeforeAll {
    $samples = Convert-Path -LiteralPath "$PSScriptRoot/../../samples"
    $files = Convert-Path -LiteralPath "$PSScriptRoot/../Unit/Formats/Samples"
    $WarningPreference = 'SilentlyContinue'
    $model = New-LanguageModel "$samples/background"
    $talk = "$samples/raw/talk.srt"
    $reference = "$samples/talks/reference/bees.txt"

    function Get-Hash([string] $Path) { (Get-FileHash -LiteralPath $Path).Hash }
}

Describe 'The model that a recogniser came with' {
    It 'is adapted and given back like the original: <_>' -ForEach 'KenLMTrie', 'KenLMProbing', 'Sphinx', 'PyCtcDecode' {
        $model | Export-LanguageModel "TestDrive:/stock-$_" -Format $_
        $adapted = Invoke-LmAdaptation -Model "TestDrive:/stock-$_" -Text $talk -WarningVariable warnings
        $warnings | Should -Not -Match 'sum to 1'
        $written = $adapted | Export-LanguageModel "TestDrive:/adapted-$_" -Like "TestDrive:/stock-$_" -PassThru
        $expected, $actual = Measure-Perplexity -Model $adapted, $written -Text $reference
        [math]::Abs($actual.Perplexity / $expected.Perplexity - 1) | Should -BeLessThan 1e-4
    }

    It 'takes the options of build_binary' {
        Export-LanguageModel TestDrive:/a.bin -Model "$files/order4.arpa" -Format KenLMTrie -PointerBits 22
        Get-Hash "$TestDrive/a.bin" | Should -Be (Get-Hash "$files/order4.a")
    }

    It 'gets its words from -Vocabulary if it was built without them' {
        { Import-LanguageModel "$files/order3.trie-v" } | Should -Throw -ErrorId 'VocabularyNeeded,*'
        foreach ($words in "$files/text.txt", (New-Vocabulary "$files/text.txt")) {
            Import-LanguageModel "$files/order3.trie-v" -Vocabulary $words | Export-LanguageModel TestDrive:/back.arpa
            Get-Hash "$TestDrive/back.arpa" | Should -Be (Get-Hash "$files/order3.arpa")
        }
    }

    It 'is not written under -WhatIf' {
        $model | Export-LanguageModel TestDrive:/none -Format PyCtcDecode -WhatIf
        'TestDrive:/none' | Should -Not -Exist
    }

    It 'is never a binary under the name of an ARPA file by accident' {
        { $model | Export-LanguageModel TestDrive:/q.arpa -QuantizeBits 8 } | Should -Throw -ErrorId 'InvalidQuantization,*'
        'TestDrive:/q.arpa' | Should -Not -Exist
        ($model | Export-LanguageModel TestDrive:/q.lmb -QuantizeBits 8 -PassThru).Length | Should -BeGreaterThan 0
    }
}

Describe 'Pruning' {
    It 'names -MaxSize when -MaxNGram is given <_>' -ForEach 20MB, 4KB {
        $null = $model | Compress-LanguageModel -MaxNGram $_ -WarningVariable warnings
        $warnings | Should -Match '-MaxSize'
    }

    It 'fits a file like the original to -MaxSize' {
        $pruned = $model | Compress-LanguageModel -MaxSize 15KB -Like "$files/order3.qa"
        $size = ($pruned | Export-LanguageModel TestDrive:/small.bin -Like "$files/order3.qa" -PassThru).Length
        $size | Should -BeLessOrEqual 15KB
        $size | Should -BeGreaterThan 14KB
    }

    It 'gives models whose names tell them apart' {
        $models = $model, ($model | Compress-LanguageModel -MaxNGram 2000), ($model | Compress-LanguageModel -Threshold 1e-4)
        @($models.Name | Select-Object -Unique) | Should -HaveCount 3
    }
}

Describe 'Perplexity after adaptation' {
    BeforeAll { Invoke-LmAdaptation -Model $model -Text $talk -Pool "$samples/pool" | Export-LanguageModel TestDrive:/talk.arpa }

    It 'is compared on the tokens that both models know' {
        $before, $after = Measure-Perplexity -Model $model, TestDrive:/talk.arpa -Text $reference -WarningVariable warnings
        "$warnings" | Should -Match 'SharedPerplexity'
        $named = Measure-Perplexity -Model TestDrive:/talk.arpa -Text $reference -Vocabulary $model
        $after.SharedPerplexity | Should -Be $named.Perplexity
        $after.SharedPerplexity | Should -BeLessThan $before.SharedPerplexity
    }

    It 'is called into question on the text that was adapted to' {
        $null = Measure-Perplexity -Model TestDrive:/talk.arpa -Text (Import-TextCorpus $talk -Normalize) -WarningVariable warnings
        "$warnings" | Should -Match 'seen this text'
    }
}
