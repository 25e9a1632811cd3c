BeforeAll {
    Import-Module "$PSScriptRoot/../../out/LmAdapt"
    $samples = (Resolve-Path "$PSScriptRoot/../../samples").Path
    $scores = "$samples/ctc/scores"
    $tokens = "$samples/ctc/tokens.json"
    $said = 'the queen lays her eggs in the spring', 'the bees bring nectar to the hive'
    $heard = 'the queen lais her eggs in the sprung', 'the beas bring nectar to the hife'
    $model = $said | New-LanguageModel -Smoothing WittenBell
}

Describe 'Invoke-CtcDecoding' {
    It 'gives what was heard without a model, and what was said with one' {
        (Invoke-CtcDecoding -Emission $scores -Token $tokens).Utterances.Text | Should -Be $heard
        ($model | Invoke-CtcDecoding -Emission $scores -Token $tokens).Utterances.Text | Should -Be $said
        ($model | Invoke-CtcDecoding $scores $tokens -LmFactor 0).Utterances.Text | Should -Be $heard
    }

    It 'takes a model as a file, and gives a transcript for each piped model' {
        $model | Export-LanguageModel TestDrive:/said.arpa
        (Invoke-CtcDecoding $scores $tokens -Model TestDrive:/said.arpa).Utterances.Text | Should -Be $said
        $mixture = $model, (New-LanguageModel "$samples/background" -WarningAction SilentlyContinue) | Merge-LanguageModel
        $results = $model, $mixture | Invoke-CtcDecoding $scores $tokens
        $results[1].Utterances.Text | Should -Be $said
    }

    It 'takes the tokens as a list, with an empty string for the blank' {
        $list = @('', ' ') + [string[]] "abcdefghijklmnopqrstuvwxyz'".ToCharArray()
        (Invoke-CtcDecoding $scores -Token $list).Utterances.Text | Should -Be $heard
    }

    It 'gives times only when it knows the length of a frame' {
        $word = @((Invoke-CtcDecoding "$scores/bees-0001.csv" $tokens).Utterances[0].GetWords())[1]
        $word.Start | Should -BeNullOrEmpty
        $word.Confidence | Should -BeGreaterThan 0.9
        @((Invoke-CtcDecoding "$scores/bees-0001.csv" $tokens -FrameDuration 0.02).Utterances[0].GetWords())[1].Start | Should -Be 0.16
    }

    It 'writes lattices and lists that can be rescored, unless -WhatIf' {
        $null = Invoke-CtcDecoding $scores $tokens -LatticeDirectory TestDrive:/lattices -WhatIf
        'TestDrive:/lattices' | Should -Not -Exist
        $null = Invoke-CtcDecoding $scores $tokens -LatticeDirectory TestDrive:/lattices
        ($model | Invoke-LatticeRescoring TestDrive:/lattices).Utterances.Text | Should -Be $said
        $null = Invoke-CtcDecoding $scores $tokens -LatticeDirectory TestDrive:/lists -NBest 3
        (Get-Content TestDrive:/lists/bees-0001.nbest).Count | Should -Be 3
    }

    It 'reports a bad file and goes on' {
        Set-Content TestDrive:/bad.csv '1,2,3'
        $result = Invoke-CtcDecoding TestDrive:/bad.csv, $scores $tokens -ErrorVariable failures -ErrorAction SilentlyContinue
        $result.Utterances.Text | Should -Be $heard
        $failures.FullyQualifiedErrorId | Should -BeLike 'TokenMismatch*'
        { Invoke-CtcDecoding TestDrive:/bad.csv $tokens } | Should -Throw -ErrorId 'TokenMismatch*'
    }
}
