BeforeAll {
    Import-Module "$PSScriptRoot/../../out/LmAdapt"
    $kaldi = (Resolve-Path "$PSScriptRoot/../Unit/Formats/Kaldi/Samples").Path
    $vosk = (New-Item -ItemType Directory "$TestDrive/vosk-model/graph").Parent.FullName
    Copy-Item "$kaldi/Gr.fst" "$vosk/graph"
    Set-Content "$vosk/graph/HCLr.fst" 'the lexicon'
    $lang = (New-Item -ItemType Directory "$TestDrive/lang").FullName
    Copy-Item "$kaldi/G.fst", "$kaldi/words.txt" $lang
    $notes = "$TestDrive/notes.txt"
    Set-Content $notes (@('We plant peas.', 'Today we plant peas.', 'We plant okra.', 'We keep peas.') * 10)
}

Describe 'Vosk' {
    It 'adapts a model folder, and names the words that it cannot take' {
        Invoke-LmAdaptation -Model $vosk -Text $notes -WarningAction Ignore -InformationAction Ignore |
            Export-LanguageModel TestDrive:/adapted -Like $vosk -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike '*left out*: okra.'
        Get-Content TestDrive:/adapted/graph/HCLr.fst | Should -Be 'the lexicon'
        (Get-FileHash "$vosk/graph/Gr.fst").Hash | Should -Be (Get-FileHash "$kaldi/Gr.fst").Hash

        $old, $new = Import-LanguageModel $vosk, TestDrive:/adapted
        $new.GetLog10Probability('peas', 'we', 'plant') | Should -BeGreaterThan $old.GetLog10Probability('peas', 'we', 'plant')
        ($new | Test-LanguageModel) | Should -BeTrue
    }

    It 'takes -Format Vosk beside -Like, and writes nothing under -WhatIf' {
        Import-LanguageModel $vosk | Export-LanguageModel TestDrive:/planned -Like $vosk -Format Vosk -WhatIf
        'TestDrive:/planned' | Should -Not -Exist
    }

    It 'refuses to write into the original' {
        { Export-LanguageModel -Model $vosk -Path "$vosk/graph/Gr.fst" -Like $vosk } | Should -Throw -ErrorId 'WouldAlterOriginal,*'
    }
}

Describe 'Kaldi' {
    It 'asks for the words of a lone G.fst, and takes them' {
        Copy-Item "$kaldi/G.fst" TestDrive:/alone.fst
        { Import-LanguageModel TestDrive:/alone.fst } | Should -Throw -ErrorId 'VocabularyNeeded,*'
        (Import-LanguageModel TestDrive:/alone.fst -Vocabulary "$kaldi/words.txt").Order | Should -Be 3
    }

    It 'asks for the old model of its lattices, and rescores with it' {
        $peas = New-LanguageModel (Import-TextCorpus $notes -Normalize) -WarningAction Ignore
        $unsubtracted = Import-Lattice "$kaldi/lattices.ark" -Vocabulary $lang
        (Invoke-LatticeRescoring $unsubtracted).Utterances.Text | Should -Be 'we plant beans'
        { Invoke-LatticeRescoring $unsubtracted -Model $peas -WarningAction Ignore } | Should -Throw -ErrorId 'FirstPassModelNeeded,*'
        $lattices = Import-Lattice "$kaldi/lattices.ark" -FirstPassModel $lang
        (Invoke-LatticeRescoring $lattices -Model $peas -WarningAction Ignore).Utterances.Text | Should -Be 'we plant peas'
    }
}

Describe 'Token models' {
    It 'go from text to a file and back' {
        Set-Content TestDrive:/vocab.json '{"<pad>": 0, "<unk>": 1, "|": 2, "b": 3, "e": 60, "s": 732}'
        $tokens = 'bees see', 'see bees' | ConvertTo-TokenCorpus -Tokenizer TestDrive:/vocab.json -Spelling NeMo
        $tokens | Export-TextCorpus TestDrive:/tokens.txt
        $tokens | New-LanguageModel -Order 6 -WarningAction Ignore | Export-LanguageModel TestDrive:/tokens.arpa
        $model = Import-LanguageModel TestDrive:/tokens.arpa
        $model.Vocabulary.GetWords() | Select-Object -Skip 3 | ForEach-Object { [int][char]$_ } | Should -Be 102, 103, 160, 832
        $result = Measure-Perplexity -Model $model -Text (Import-TextCorpus TestDrive:/tokens.txt -Verbatim) -WarningAction Ignore
        $result.Perplexity | Should -Be (Measure-Perplexity -Model $model -Text $tokens -WarningAction Ignore).Perplexity
        $result.Words | Should -Be 16
    }

    It 'are adapted without any token being respelt' {
        Set-Content TestDrive:/vocab.json '{"<unk>": 1, "|": 23, "a": 60, "b": 92, "c": 124, "d": 71, "e": 732}'
        $general = 'aa bb', 'ab ba' | ConvertTo-TokenCorpus -Tokenizer TestDrive:/vocab.json -Spelling NeMo | New-LanguageModel -WarningAction Ignore
        $topic = @('cab dab', 'bad ace') * 20 | ConvertTo-TokenCorpus -Tokenizer TestDrive:/vocab.json -Spelling NeMo
        $adapted = Invoke-LmAdaptation -Model $general -Text $topic -WarningAction Ignore -InformationAction Ignore
        $adapted.Vocabulary.GetWords() | Select-Object -Skip 3 | ForEach-Object { [int][char]$_ } | Should -Be 123, 160, 171, 192, 224, 832
    }
}
