BeforeDiscovery {
    [string] $script:english = '/usr/share/pocketsphinx/model/en-us/cmudict-en-us.dict'
    [bool] $script:lacksSphinx = -not ((Test-Path $english) -and (Get-Command pocketsphinx_batch, flite -ErrorAction Ignore).Count -ge 2)
}

BeforeAll {
    Import-Module "$PSScriptRoot/../../out/LmAdapt"
    [string] $samples = (Resolve-Path "$PSScriptRoot/../../samples").Path
    [hashtable] $quiet = @{ WarningAction = 'SilentlyContinue' }
    $model = New-LanguageModel "$samples/background" @quiet

    function Get-NewWord([object] $Model, [object] $From) { $Model.Vocabulary.GetWords() | Where-Object { -not $From.Vocabulary.Contains($_) } }
}

Describe 'Add-LanguageModelTerm' {
    BeforeAll {
        'Nosema', 'Apis carnica' | Set-Content TestDrive:/names.txt
        'Name,Team', 'Nosema,a', 'Apis carnica,b' | Set-Content TestDrive:/names.csv
    }

    It 'takes <Kind>' -ForEach @(
        @{ Kind = 'a path'; Term = { "$TestDrive/names.txt" } }
        @{ Kind = 'a file'; Term = { Get-Item TestDrive:/names.txt } }
        @{ Kind = 'lines'; Term = { Get-Content TestDrive:/names.txt } }
        @{ Kind = 'one string with commas'; Term = { 'Nosema, Apis carnica' } }
        @{ Kind = 'a table'; Term = { "$TestDrive/names.csv" } }
        @{ Kind = 'records'; Term = { Import-Csv TestDrive:/names.csv } }
    ) {
        $raised = $model | Add-LanguageModelTerm -Term (& $Term) @quiet
        Get-NewWord $raised $model | Should -Be 'apis', 'carnica', 'nosema'
        $raised | Test-LanguageModel | Should -BeTrue
    }

    It 'raises a term further with -Boost' {
        $low, $high = 1, 10 | ForEach-Object { ($model | Add-LanguageModelTerm Nosema -Boost $_).GetLog10Probability('nosema') }
        $high - $low | Should -BeGreaterThan 0.8
    }

    It 'tells a missing file from a term with a dot or a slash' {
        { $model | Add-LanguageModelTerm nowhere.txt } | Should -Throw -ErrorId 'FileNotFound,*'
        { $model | Add-LanguageModelTerm '# nothing' } | Should -Throw -ErrorId 'NoTerms,*'
        Get-NewWord ($model | Add-LanguageModelTerm 'Vue.js', 'Nosema/Apis', 'Dune: Arrakis') $model | Should -Contain 'vue'
    }
}

Describe 'Add-LanguageModelWord' {
    It 'reads a list that it is given as a word' {
        'nosema 3', 'carnica 1', 'apis 1' | Set-Content TestDrive:/products.txt
        Get-NewWord ($model | Add-LanguageModelWord "$TestDrive/products.txt", 'bombus, osmia') $model |
            Should -Be 'apis', 'bombus', 'carnica', 'nosema', 'osmia'
        { $model | Add-LanguageModelWord nowhere.txt } | Should -Throw -ErrorId 'FileNotFound,*'
    }

    It 'points out a word in another case than the model' {
        $null = $model | Add-LanguageModelWord Nosema -WarningVariable warned @quiet
        "$warned" | Should -BeLike '*Add-LanguageModelTerm*'
    }
}

Describe 'Get-KeyTerm' {
    It 'gives terms that a phrase list, a table and a model take' {
        $terms = 'We met Ana Okonkwo at the hive.', 'It was Ana Okonkwo who saw the Nosema.' | Get-KeyTerm -Model $model -First 2
        $terms.Term | Should -BeExactly 'Ana Okonkwo', 'Nosema'
        $terms | Export-PhraseList TestDrive:/azure.json -Format Azure
        (Get-Content TestDrive:/azure.json -Raw | ConvertFrom-Json).phraseList.phrases | Should -BeExactly $terms.Term
        $terms | Export-Csv TestDrive:/terms.csv -NoTypeInformation
        foreach ($given in $terms, "$TestDrive/terms.csv", "$TestDrive/azure.json") {
            Get-NewWord ($model | Add-LanguageModelTerm $given) $model | Should -Be 'ana', 'nosema', 'okonkwo'
        }
    }

    It 'writes nothing under -WhatIf' {
        'Nosema' | Export-PhraseList TestDrive:/never.txt -Format NeMo -WhatIf
        'TestDrive:/never.txt' | Should -Not -Exist
    }
}

Describe 'Get-Pronunciation' {
    BeforeAll {
        'bo B O', 'ma M A', 'bama B A M A', 'mobo M O B O' | Set-Content TestDrive:/tiny.dict
        New-PronunciationModel TestDrive:/tiny.dict @quiet | Export-PronunciationModel TestDrive:/tiny.g2p
    }

    It 'goes on after a word that it cannot say, and its cure works' {
        $said = 'xyz', 'mabo' | Get-Pronunciation -PronunciationModel TestDrive:/tiny.g2p -ErrorVariable failed -ErrorAction SilentlyContinue
        $said.Phones | Should -Be 'M A B O'
        $failed[0].FullyQualifiedErrorId | Should -BeLike 'NoPronunciation,*'
        Get-Pronunciation 'xyz => boma' TestDrive:/tiny.g2p | Export-Lexicon TestDrive:/more.dict
        Get-Content TestDrive:/more.dict | Should -Be 'xyz B O M A'
    }

    It 'completes the lexicon of a model for Kaldi' {
        $small = 'bo mabo' | New-LanguageModel @quiet
        Export-Lexicon TestDrive:/lexicon.txt -Lexicon TestDrive:/tiny.dict -Format Kaldi -Vocabulary $small -PronunciationModel TestDrive:/tiny.g2p @quiet
        Get-Content TestDrive:/lexicon.txt | Should -BeExactly '<unk> SPN', 'bo B O', 'mabo M A B O'
    }

    It 'lets PocketSphinx recognise a name that its dictionary lacks (needs pocketsphinx and flite)' -Skip:$lacksSphinx {
        [string[]] $entries = [IO.File]::ReadAllLines('/usr/share/pocketsphinx/model/en-us/cmudict-en-us.dict')
        [Collections.Generic.List[string]] $part = @($entries -match '^(we|met|today|saw|the|queen) ')
        for ([int] $i = 0; $i -lt $entries.Count; $i += 10) { $part.Add($entries[$i]) }
        [IO.File]::WriteAllLines("$TestDrive/part.dict", $part)
        flite -voice slt -t 'we met Brandolini today' -o "$TestDrive/clip.wav"

        $named = 'we met the queen today', 'we saw the queen' | New-LanguageModel @quiet | Add-LanguageModelTerm Brandolini, Hexworth
        $heard = $named | Invoke-SpeechRecognition -Audio "$TestDrive/clip.wav" -Lexicon "$TestDrive/part.dict" -WarningVariable warned @quiet
        $heard.Utterances[0].Text | Should -Be 'we met brandolini today'
        "$warned" | Should -BeLike '*were guessed*brandolini*'
    }
}
