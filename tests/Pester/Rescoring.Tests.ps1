BeforeAll {
    Import-Module "$PSScriptRoot/../../out/LmAdapt"
    $samples = (Resolve-Path "$PSScriptRoot/../../samples").Path
    $model = New-LanguageModel "$samples/background" -WarningAction SilentlyContinue
    $bees = "$samples/lattices/bees"
    $said = "$samples/lattices/reference.trn"
    $heard = "$samples/talks/first-pass"
    $reference = "$samples/talks/reference"
    $topic = New-LanguageModel "$reference/bees.txt" -WarningAction SilentlyContinue
}

Describe 'Lattices' {
    It 'gives the first pass by acoustics alone, and the reference with a model of it' {
        ($model | Invoke-LatticeRescoring $bees -LmFactor 0).Utterances.Text | Should -Be (Get-Content "$heard/bees.txt" -TotalCount 5)
        ($topic | Invoke-LatticeRescoring $bees).Utterances.Text | Should -Be (Get-Content "$reference/bees.txt" -TotalCount 5)
    }

    It "gives transcripts that keep the lattice's times as CTM and subtitles" {
        $best = $topic | Invoke-LatticeRescoring "$bees/bees-0001.slf"
        $best | Export-Transcript TestDrive:/best.ctm
        Get-Content TestDrive:/best.ctm | Should -Be 'bees-0001 1 0.00 0.42 good 1.000', 'bees-0001 1 0.42 0.41 morning 1.000', 'bees-0001 1 0.83 0.42 everyone 1.000'
        $best | Export-Transcript TestDrive:/best.srt
        (Get-Content TestDrive:/best.srt)[1] | Should -Be '00:00:00,000 --> 00:00:01,250'
    }

    It 'takes lattices, files or models from the pipeline' {
        $expected = (Invoke-LatticeRescoring -Model $topic -Lattice $bees).Utterances.Text
        (Import-Lattice $bees | Invoke-LatticeRescoring -Model $topic).Utterances.Text | Should -Be $expected
        (Get-ChildItem $bees | Invoke-LatticeRescoring -Model $topic).Utterances.Text | Should -Be $expected
        ($model, $topic | Invoke-LatticeRescoring "$bees/*.slf")[1].Utterances.Text | Should -Be $expected
    }

    It 'uses the LM scores of piped lists when there is no model' {
        Set-Content TestDrive:/one.nbest '-1 -9 1 cheap', '-2 -1 1 likely'
        Set-Content TestDrive:/two.nbest '-1 -1 2 [noise] only'
        (Import-Lattice TestDrive:/*.nbest -Ignore '[NOISE]' | Invoke-LatticeRescoring).Utterances.Text | Should -Be 'likely', 'only'
    }

    It 'reports weights that reproduce their error rate' {
        $result = $model | Measure-Lattice $bees -Reference $said | ConvertTo-Json | ConvertFrom-Json
        $result.OracleErrors | Should -Be 0
        $given = $model | Invoke-LatticeRescoring $bees -LmFactor $result.LmFactor -InsertionPenalty $result.InsertionPenalty
        ($given | Measure-WordErrorRate -Reference $said).WordErrorRate | Should -Be $result.WordErrorRate
        ($model | Invoke-LatticeRescoring $bees -TuneOn $said -TuneLattice $bees).Utterances.Text | Should -Be $given.Utterances.Text
    }

    It 'adapts to posterior counts' {
        $adapted = $model | Invoke-MdeAdaptation ($model | Invoke-LatticeRescoring $bees -Posterior)
        $adapted.GetLog10Probability('hive', 'the') | Should -BeGreaterThan $model.GetLog10Probability('hive', 'the')
    }

    It 'warns of a model in another case' {
        $upper = (Get-Content "$reference/bees.txt").ToUpperInvariant() | New-LanguageModel -WarningAction SilentlyContinue
        $null = $upper | Invoke-LatticeRescoring $bees -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike '*100%*case*'
    }
}

Describe 'Adaptation to a speaker' {
    It 'gives each talk a model, with one weight for each half' {
        $models = $model | Invoke-TranscriptAdaptation $heard -Reference $reference
        $models.Talk | Should -Be 'bees', 'bridges', 'coffee', 'tides'
        $others = $model | Invoke-TranscriptAdaptation "$heard/bees.txt" -TuneOn "$reference/[ct]*" -TuneFirstPass "$heard/[ct]*"
        $models[0].Weight | Should -Be $others.Weight
        $models[1].Weight | Should -Be $others.Weight
    }

    It 'exports a proper model with every part' {
        $adapted = $model | Invoke-TranscriptAdaptation "$heard/bees.txt" -Corpus "$samples/background" -Complementary
        $adapted.Weight.Count | Should -Be 3
        $adapted.Threshold | Should -BeGreaterThan 1
        $adapted | Export-LanguageModel TestDrive:/adapted.arpa
        Test-LanguageModel -Model TestDrive:/adapted.arpa | Should -BeTrue
    }

    It 'keeps the last model''s n-grams in fill-up, and mixes filled-up models in complementary back-off' {
        $filled = $model, $topic | Merge-LanguageModel -Method FillUp
        $filled.GetLog10Probability('queen', 'the') | Should -Be $topic.GetLog10Probability('queen', 'the')
        $mixed = $model, $topic | Merge-LanguageModel -Method Complementary -Weight 0, 1
        $mixed.GetLog10Probability('bridge', 'the') - $filled.GetLog10Probability('bridge', 'the') | ForEach-Object { [math]::Abs($_) } | Should -BeLessThan 1e-9
    }

    It 'moves further with more iterations' {
        $once, $often = 1, 50 | ForEach-Object { ($model | Invoke-MdeAdaptation "$heard/bees.txt" -Iteration $_).GetLog10Probability('honey') }
        $often | Should -BeGreaterThan $once
    }

    It 'scores online as the cache model does, and worse from a first pass with errors' {
        $cached = $model | New-CacheModel -Method Mde | Measure-Perplexity $reference
        ($model | Invoke-OnlineAdaptation $reference).Perplexity | Should -Be $cached.Perplexity
        ($model | Invoke-OnlineAdaptation $reference -FirstPass $heard).Perplexity | Should -BeGreaterThan $cached.Perplexity
        ($model | Invoke-OnlineAdaptation -Lattice $bees -Reference $said).Utterances.Count | Should -Be 5
    }
}

Describe 'Refusals' {
    It 'gives <Id> for <Run>' -ForEach @(
        @{ Id = 'NoLmScores'; Run = { Invoke-LatticeRescoring $bees } }
        @{ Id = 'DuplicateUtterance'; Run = { $model | Invoke-LatticeRescoring $bees, $bees } }
        @{ Id = 'InvalidLattice'; Run = { Import-Lattice $heard } }
        @{ Id = 'MissingUtterance'; Run = { Measure-Lattice $bees -Reference "$reference/tides.txt" } }
        @{ Id = 'UnmatchedTalk'; Run = { $model | Invoke-TranscriptAdaptation $heard -Reference "$reference/b*" } }
        @{ Id = 'TooFewTalks'; Run = { $model | Invoke-TranscriptAdaptation "$heard/bees.txt" -Reference "$reference/bees.txt" } }
        @{ Id = 'CorpusRequired'; Run = { $model | Invoke-TranscriptAdaptation $heard -SelectionOnly } }
        @{ Id = 'InvalidWeights'; Run = { $model | Invoke-TranscriptAdaptation $heard -Weight 0.9, 0.1 } }
        @{ Id = 'ConflictingOptions'; Run = { $model, $topic | Merge-LanguageModel -Method FillUp -Weight 0.5, 0.5 } }
        @{ Id = 'ConflictingOptions'; Run = { $model | Invoke-MdeAdaptation $heard -Iteration 2 -Normalization Accelerated } }
        @{ Id = 'NestedCache'; Run = { $model | New-CacheModel | New-CacheModel } }
        @{ Id = 'NotStatic'; Run = { $model | New-CacheModel | Export-LanguageModel TestDrive:/cache.arpa } }
    ) {
        $Run | Should -Throw -ErrorId "$Id,*"
    }
}
