BeforeAll {
    Import-Module "$PSScriptRoot/../../out/LmAdapt"
    $samples = (Resolve-Path "$PSScriptRoot/../../samples").Path
    $model = New-LanguageModel "$samples/background" -WarningAction SilentlyContinue
    $bees = "$samples/talks/first-pass/bees.txt"

    function Get-Size([object] $Model) { ($Model.NGramCount | Measure-Object -Sum).Sum }
}

Describe 'Invoke-LmAdaptation' {
    It 'exports a proper model that fits the talk better, and accounts for it' {
        $adapted = Invoke-LmAdaptation -Model $model -Text $bees -Pool "$samples/pool" -Corpus "$samples/background"
        $adapted | Export-LanguageModel "$TestDrive/talk.arpa"
        Test-LanguageModel -Model "$TestDrive/talk.arpa" | Should -BeTrue
        $before, $after = $model, "$TestDrive/talk.arpa" | Measure-Perplexity -Text "$samples/talks/reference/bees.txt" -Vocabulary $model
        $after.Perplexity | Should -BeLessThan $before.Perplexity
        $adapted.Account.Documents[0].Name | Should -BeLike 'nature.txt:*'
        $adapted.Account.AddedWords.Count | Should -Be ($adapted.Vocabulary.Count - $model.Vocabulary.Count)
        $adapted.Account | Out-String | Should -Match '(?s)Held-out perplexity \d+\.\d.*Words added'
        ($adapted | ConvertTo-Json -Depth 4 | ConvertFrom-Json).Account.Steps[0].Name | Should -Be 'Background'
        $adapted | Export-LanguageModel "$TestDrive/talk.lmb"
        (Import-LanguageModel "$TestDrive/talk.lmb").Account.Summary | Should -Be $adapted.Account.Summary
    }

    It 'takes texts, sentences or a model from the pipeline' {
        $files = Get-ChildItem "$samples/talks/first-pass"
        $each = $files | Invoke-LmAdaptation -Model $model -WarningAction SilentlyContinue
        $each.Name | Should -Be $files.Name
        ($model | Invoke-LmAdaptation -Text $bees).Account.Gain | Should -Be $each[0].Account.Gain
        ($model, $files[0] | Invoke-LmAdaptation).Account.Gain | Should -Be $each[0].Account.Gain
        (Get-Content $bees | Invoke-LmAdaptation -Model $model).Account.Gain | Should -Be $each[0].Account.Gain
        { $files | Invoke-LmAdaptation } | Should -Throw -ErrorId 'ModelExpected,*'
    }

    It 'gives the same from a pool, its index and the saved index' {
        ($index = New-PoolIndex "$samples/pool") | Export-PoolIndex "$TestDrive/pool.lmb"
        $pools = "$samples/pool", $index, "$TestDrive/pool.lmb", (Import-PoolIndex "$TestDrive/pool.lmb")
        $pools | ForEach-Object { (Invoke-LmAdaptation -Model $model -Text $bees -Pool $_).Account.Summary } | Select-Object -Unique | Should -HaveCount 1
        { Import-PoolIndex $bees } | Should -Throw -ErrorId 'WrongFileKind,*'
    }

    It 'matches subtitles to the model' {
        $adapted = Invoke-LmAdaptation -Model $model -Text "$samples/raw/talk.srt" -Pool "$samples/pool"
        $adapted.Account.Steps.Name | Should -Contain 'Spelling'
        $adapted.Account.AddedWords -cmatch '[A-Z.,?]|-->' | Should -BeNullOrEmpty
    }

    It 'reads confidences from a CTM file' {
        $at = 0
        -split (Get-Content $bees) | ForEach-Object { "bees 1 $($at++; $at) 1 $_ 0.8" } | Set-Content "$TestDrive/bees.ctm"
        (Invoke-LmAdaptation -Model $model -Text "$TestDrive/bees.ctm").Account.Steps.Name | Should -Contain 'Confidences'
    }

    It 'keeps the confidences of a file in a folder, and of JSON Lines' {
        $null = New-Item -ItemType Directory "$TestDrive/heard"
        $at = 0
        -split (Get-Content $bees) | ForEach-Object { "bees 1 $($at++; $at) 1 $_ 0.$(5 + $at % 5)" } | Set-Content "$TestDrive/heard/bees.ctm"
        Import-Transcript "$TestDrive/heard/bees.ctm" | Export-Transcript "$TestDrive/bees.jsonl"
        $accounts = 'heard/bees.ctm', 'heard', 'bees.jsonl' | ForEach-Object { (Invoke-LmAdaptation -Model $model -Text "$TestDrive/$_").Account }
        $accounts | ForEach-Object { $_.Steps.Name | Should -Contain 'Confidences' }
        $accounts.Perplexity | Select-Object -Unique | Should -HaveCount 1
    }

    It 'gives written text beside a transcript a model of its own' {
        $adapted = Invoke-LmAdaptation -Model $model -Text (Import-Transcript $bees), "$samples/pool/nature.txt" -Target SameSpeech
        $adapted.Account.Steps.Name | Should -Contain 'Notes'
        $adapted.Name | Should -Be 'bees.txt'
    }

    It 'raises terms, alone or beside a text' {
        $model | Export-LanguageModel "$TestDrive/base.arpa"
        $models = @(
            Invoke-LmAdaptation -Model $model -Term 'Varroa', 'Langstroth hive'
            $model | Invoke-LmAdaptation -Term 'Varroa', 'Langstroth hive'
            Get-Item "$TestDrive/base.arpa" | Invoke-LmAdaptation -Term 'Varroa', 'Langstroth hive'
            Invoke-LmAdaptation -Model $model -Term 'Varroa', 'Langstroth hive' -Text $bees
            'too few words' | Invoke-LmAdaptation -Model $model -Term 'Varroa', 'Langstroth hive' -WarningAction SilentlyContinue
        )
        $models | Should -HaveCount 5
        foreach ($adapted in $models) {
            $adapted.Account.IsAdapted | Should -BeTrue
            $adapted.Account.AddedWords | Should -Contain 'varroa'
            $adapted.GetLog10Probability('hive', 'langstroth') | Should -BeGreaterThan -1
            $adapted | Test-LanguageModel | Should -BeTrue
        }
        { Invoke-LmAdaptation -Model $model } | Should -Throw -ErrorId 'TextExpected,*'
    }

    It 'shows the gain when the model goes on to be exported' {
        $shown = & { Invoke-LmAdaptation -Model $model -Text $bees | Export-LanguageModel "$TestDrive/shown.arpa" } 6>&1
        "$shown" | Should -Match 'Held-out perplexity .* a gain of \d+\.\d%'
        $verbose = & { $null = Invoke-LmAdaptation -Model $model -Text $bees -Verbose } 4>&1
        "$verbose" | Should -Match 'Held-out perplexity'
    }

    It 'writes the account to CSV as words' {
        $adapted = Invoke-LmAdaptation -Model $model -Text $bees -Pool "$samples/pool"
        $row = $adapted.Account | ConvertTo-Csv | ConvertFrom-Csv
        $row.AddedWords | Should -BeLike "$($adapted.Account.AddedWords[0]), *"
        $row.Steps | Should -BeLike 'Background 0.*'
        "$row" | Should -Not -Match 'System\.'
    }

    It 'uses an index as it is once New-PoolIndex has had the model' {
        Get-Content "$samples/pool/nature.txt" | ForEach-Object { $_.ToUpperInvariant() } | Set-Content "$TestDrive/upper.txt"
        $quiet = @{ Model = $model; Text = $bees; WarningAction = 'SilentlyContinue' }
        $slow = Invoke-LmAdaptation @quiet -Pool (New-PoolIndex "$TestDrive/upper.txt") -WarningVariable before
        $fast = Invoke-LmAdaptation @quiet -Pool (New-PoolIndex "$TestDrive/upper.txt" -Model $model) -WarningVariable after
        "$before" | Should -BeLike '*built again*-Model*'
        $after | Should -BeNullOrEmpty
        $fast.Account.Summary | Should -Be $slow.Account.Summary
    }

    It 'names the words of the text that the lexicon lacks, and takes none such from the pool' {
        Set-Content "$TestDrive/few.dict" 'the DH AH'
        $account = (Invoke-LmAdaptation -Model $model -Text $bees -Pool "$samples/pool" -Lexicon "$TestDrive/few.dict").Account
        $new = -split (Get-Content $bees) | Where-Object { -not $model.Vocabulary.Contains($_) } | Sort-Object -Unique
        $account.MissingFromLexicon | Sort-Object | Should -Be $new
    }

    It 'meets -MaxNGram, and leaves out what -Skip names' {
        $small = Invoke-LmAdaptation -Model $model -Text $bees -Pool "$samples/pool" -MaxNGram 1000 -Skip ClassModel
        Get-Size $small | Should -Be 1000
        $small.Account.Steps.Name | Should -Not -Contain 'Classes'
        { Invoke-LmAdaptation -Model $model -Text $bees -MaxNGram 10 } | Should -Throw -ErrorId 'SizeBelowVocabulary,*'
    }

    It 'gives back the background for <Why>' -ForEach @(
        @{ Why = 'too few'; Text = 'bees make honey' }
        @{ Why = 'another language'; Text = 'die bienen fliegen im sommer von einer wiese zur anderen und sammeln dort den nektar aus dem sie in ihrem stock den honig machen' }
    ) {
        $same = $Text | Invoke-LmAdaptation -Model $model -Pool "$samples/pool" -WarningVariable warned -WarningAction SilentlyContinue
        "$warned" | Should -BeLike "*$Why*"
        $same.Account.IsAdapted | Should -BeFalse
        ($same | Measure-Perplexity -Text $bees).Log10Probability | Should -Be ($model | Measure-Perplexity -Text $bees).Log10Probability
    }
}

Describe 'Pruning and editing words' {
    It 'prunes to a size or a threshold' {
        Get-Size ($model | Compress-LanguageModel -MaxNGram 900) | Should -Be 900
        Get-Size ($model | Compress-LanguageModel -Threshold 1e-3) | Should -BeLessThan (Get-Size $model)
    }

    It 'adds words' {
        ($model | Add-LanguageModelWord varroa, propolis -Probability 0.001).GetLog10Probability('varroa') | Should -Be -3
        { $model | Add-LanguageModelWord varroa, propolis -Probability 0.6 } | Should -Throw -ErrorId 'InvalidProbability,*'
    }

    It 'keeps the words of a lexicon' {
        Set-Content "$TestDrive/two.dict" 'the DH AH', 'the(2) DH IY', 'bees B IY Z'
        ($model | Limit-LanguageModel "$TestDrive/two.dict").Vocabulary.GetWords() | Should -Be '<unk>', '<s>', '</s>', 'bees', 'the'
        Set-Content "$TestDrive/upper.dict" 'THE DH AH'
        { $model | Limit-LanguageModel "$TestDrive/upper.dict" } | Should -Throw -ErrorId 'NoCommonWords,*'
    }
}
