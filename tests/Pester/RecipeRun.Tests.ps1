BeforeAll {
    . "$PSScriptRoot/Recipes/Support.ps1"
    $WarningPreference = 'SilentlyContinue'
    $background = New-LanguageModel "$Samples/background"
    $heard, $said = "$Samples/talks/first-pass/bees.txt", "$Samples/talks/reference/bees.txt"
}

Describe 'Invoke-LmRecipe' {
    It 'gives for every turn of a sweep what the cmdlets give by hand' {
        $rows = (Invoke-Recipe (New-Recipe $Sweep)).Rows
        $rows.Count | Should -Be 8
        foreach ($row in $rows) {
            $model = $background | Invoke-MdeAdaptation -Text "$Samples/talks/first-pass/$($row.talk).txt" -Beta $row.beta
            $row.Perplexity | Should -BeExactly ($model | Measure-Perplexity -Text "$Samples/talks/reference/$($row.talk).txt").Perplexity
        }
    }

    It 'chooses a value on some talks, applies it to another, and pools perplexity over tokens' {
        $row = (Invoke-Recipe (New-Recipe @'
steps:
  - { report: T, row: { Beta: "${best}", Tuned: "${trials.pooled | min}", Applied: "${score.Perplexity}" } }
  - { id: model, run: New-LanguageModel, with: { Corpus: background } }
  - id: trials
    sweep: { beta: { from: 0, to: 1, by: 0.25 } }
    steps:
      - { id: adapted, run: Invoke-MdeAdaptation, with: { Model: "${model}", Text: talks/first-pass/bees.txt, Beta: "${beta}" } }
      - { id: scores, foreach: { talk: [bees, tides] }, run: Measure-Perplexity, with: { Model: "${adapted}", Text: "talks/reference/${talk}.txt" } }
      - { id: pooled, value: "${scores | perplexity}" }
  - { id: best, choose: "${trials.beta}", lowest: "${trials.pooled}" }
  - { id: final, run: Invoke-MdeAdaptation, with: { Model: "${model}", Text: talks/first-pass/coffee.txt, Beta: "${best}" } }
  - { id: score, run: Measure-Perplexity, with: { Model: "${final}", Text: talks/reference/coffee.txt } }
'@)).Rows[0]
        $best = 0, 0.25, 0.5, 0.75, 1 | ForEach-Object {
            $score = $background | Invoke-MdeAdaptation -Text $heard -Beta $_ | Measure-Perplexity -Text $said, "$Samples/talks/reference/tides.txt"
            [pscustomobject]@{ Beta = $_; Perplexity = $score.Perplexity }
        } | Sort-Object Perplexity | Select-Object -First 1
        $row.Beta | Should -Be $best.Beta
        [math]::Abs($row.Tuned - $best.Perplexity) | Should -BeLessThan 1e-9
        $final = $background | Invoke-MdeAdaptation -Text "$Samples/talks/first-pass/coffee.txt" -Beta $best.Beta
        $row.Applied | Should -BeExactly ($final | Measure-Perplexity -Text "$Samples/talks/reference/coffee.txt").Perplexity
    }

    It 'feeds each iteration on the last, and stops when the gain ends' {
        $run = Invoke-Recipe (New-Recipe @'
steps:
  - { id: model, run: New-LanguageModel, with: { Corpus: background } }
  - id: loop
    repeat: 20
    while: { falls: "${score.Perplexity}", by: 0.02 }
    steps:
      - { id: adapted, run: Invoke-MdeAdaptation, with: { Model: "${previous.adapted ?? model}", Text: talks/first-pass/bees.txt } }
      - { id: score, run: Measure-Perplexity, with: { Model: "${adapted}", Text: talks/reference/bees.txt } }
      - { report: Each, row: { Iteration: "${iteration}", Perplexity: "${score.Perplexity}" } }
  - { report: Last, row: { Perplexity: "${loop.score.Perplexity | last}" } }
'@)
        $model, $expected = $background, @()
        do {
            $model = $model | Invoke-MdeAdaptation -Text $heard
            $expected += ($model | Measure-Perplexity -Text $said).Perplexity
        } while ($expected.Count -lt 2 -or $expected[-1] -lt 0.98 * $expected[-2])
        $expected.Count | Should -BeLessThan 20
        $run.Rows.Perplexity | Should -BeExactly ($expected + $expected[-1])
        $run.Ran.Count | Should -Be (1 + 2 * $expected.Count)
    }

    It 'leaves out what needs an unset parameter, and says so' {
        $recipe = New-Recipe @'
parameters: { extra: null }
steps:
  - { id: model, run: New-LanguageModel, with: { Corpus: background } }
  - { id: plain, run: Measure-Perplexity, with: { Model: "${model}", Text: talks/reference/bees.txt } }
  - { id: other, run: Measure-Perplexity, with: { Model: "${model}", Text: "${extra}/tides.txt" } }
  - { report: T, row: { Plain: "${plain.Words}", Other: "${other.Words}" } }
'@
        $run = Invoke-Recipe $recipe
        $run.Rows[0].PSObject.Properties.Name | Should -Be 'Table', 'Plain'
        $run.Warnings -like 'T: Left out*the column Other*' | Should -HaveCount 1
        Push-Location $Samples
        try { (Invoke-Recipe $recipe @{ extra = './talks/reference' }).Rows[0].Other | Should -Be (Measure-TextCorpus ./talks/reference/tides.txt).Words }
        finally { Pop-Location }
    }

    It 'shows the plan with -WhatIf and writes nothing' {
        $recipe = New-Recipe $Sweep
        $plan = Invoke-LmRecipe $recipe -OutputDirectory (Get-Beside $recipe run) -WhatIf
        $plan | Group-Object Stage | ForEach-Object Count | Should -Be 1, 8, 8
        ($plan | Where-Object Id -EQ 'talks[bees,0.25].score').After | Should -Be 'talks[bees,0.25].adapted'
        Get-Beside $recipe run | Should -Not -Exist
    }

    It 'names the step, its line and the cause when a cmdlet fails, and leaves no results' {
        $recipe = New-Recipe $Sweep
        $folder = (Invoke-Recipe $recipe).Folder
        [IO.File]::WriteAllText((Get-Beside $recipe talks/first-pass/bees.txt), '')
        { Invoke-Recipe $recipe } | Should -Throw -ExpectedMessage '*line 9: Step talks?bees,*bees.txt*'
        "$folder/results.csv" | Should -Not -Exist
    }

    It 'gives the same bytes on one thread in a culture with decimal commas' {
        $recipe, $culture = (New-Recipe $Sweep), [cultureinfo]::CurrentCulture
        $usual = Invoke-Recipe $recipe
        [cultureinfo]::CurrentCulture = 'tr-TR'
        try { (Invoke-Recipe $recipe -Into other -Option @{ ThrottleLimit = 1 }).Csv | Should -BeExactly $usual.Csv }
        finally { [cultureinfo]::CurrentCulture = $culture }
    }
}

Describe 'A run folder' {
    It 'redoes only what depends on a changed parameter or input' {
        $recipe = New-Recipe $Sweep
        $first = Invoke-Recipe $recipe
        $first.Ran.Count | Should -Be 17
        $again = Invoke-Recipe $recipe
        $again.Ran | Should -BeNullOrEmpty
        $again.Csv | Should -BeExactly $first.Csv
        $changed = (Invoke-Recipe $recipe @{ betas = 0.25, 0.5 }).Ran
        $changed | Should -HaveCount 8
        $changed -notmatch ',0\.5\]' | Should -BeNullOrEmpty
        (Get-Item (Get-Beside $recipe background/moon.txt)).LastWriteTime = '2001-01-01'
        Add-Content (Get-Beside $recipe talks/reference/tides.txt) 'the moon again'
        (Invoke-Recipe $recipe).Ran | Should -Be 'talks[tides,0.25].score', 'talks[tides,0.75].score'
    }

    It 'of the first format still gives its report and its outputs, and runs again' {
        Copy-Item -LiteralPath "$PSScriptRoot/Recipes/stored" "$TestDrive/stored" -Recurse
        $folder = "$TestDrive/stored/run-v1"
        Export-LmReport "$TestDrive/stored.html" -RunDirectory $folder
        Get-Content "$TestDrive/stored.html" -Raw | Should -Match '>2</td>\s*<td[^>]*>4</td>'
        (Import-Vocabulary "$folder/steps/5ca07ae2a5a6e25b2733c66a75f8754f/output.bin").GetWords() | Should -Be '<unk>', '<s>', '</s>', 'a', 'b', 'c'
        Import-NGramCount "$folder/steps/4167922afc9170fe6c82e364361c21cd/output.bin" | Export-NGramCount "$TestDrive/stored.txt"
        (Get-Content "$TestDrive/stored.txt") -like '* *' | Should -Be "<s> a`t2", "a b`t1", "a c`t1", "b </s>`t1", "c </s>`t1"
        $run = Invoke-Recipe "$TestDrive/stored/recipe.yaml" -Into run-v1
        $run.Rows[0].Sentences, $run.Rows[0].Words | Should -Be 2, 4
        $run.Ran | Should -BeNullOrEmpty
        $run.Warnings -like '3 steps were made by another release*' | Should -Not -BeNullOrEmpty
        Remove-Item -LiteralPath "$folder/steps" -Recurse
        (Invoke-Recipe "$TestDrive/stored/recipe.yaml" -Into run-v1).Ran.Count | Should -Be 3
    }

    It 'stays cached when it moves together with its data' {
        $recipe = New-Recipe $Sweep
        $null = Invoke-Recipe $recipe
        Copy-Item (Split-Path $recipe) "$TestDrive/moved" -Recurse
        (Invoke-Recipe "$TestDrive/moved/recipe.yaml").Ran | Should -BeNullOrEmpty
    }

    It 'records versions, parameters, seeds and input hashes, and keeps mixtures and class models exactly' {
        $recipe = New-Recipe @'
parameters: { seed: 1 }
steps:
  - { id: parts, run: Split-TextCorpus, with: { Corpus: background, Count: 2, Seed: "${seed}" } }
  - { id: words, run: New-LanguageModel, with: { Corpus: "${parts[0]}" } }
  - { id: classes, run: New-ClassModel, with: { Corpus: "${parts[1]}" } }
  - { id: mixed, run: Merge-LanguageModel, with: { Model: ["${words}", "${classes}"], TuneOn: talks/first-pass/bees.txt, HistoryDependent: true } }
  - { id: file, run: Export-LanguageModel, with: { Model: "${words}", Path: models/words.arpa } }
  - { id: score, run: Measure-Perplexity, with: { Model: "${file}", Text: talks/reference/bees.txt } }
'@
        $folder = (Invoke-Recipe $recipe @{ seed = 7 }).Folder
        $manifest = Get-Content "$folder/manifest.json" -Raw | ConvertFrom-Json
        $manifest.versions.LmAdapt | Should -Be "$((Get-Module LmAdapt).Version)"
        $manifest.parameters.seed, $manifest.steps[0].seed | Should -Be 7, 7
        $manifest.inputs | Should -HaveCount 14
        $manifest.inputs | ForEach-Object { $_.sha256 | Should -Be (Get-FileHash -LiteralPath $_.path).Hash }
        $parts = Split-TextCorpus "$Samples/background" -Count 2 -Seed 7
        $mixed = (New-LanguageModel $parts[0]), (New-ClassModel $parts[1]) | Merge-LanguageModel -TuneOn $heard -HistoryDependent
        $stored = Import-LanguageModel "$folder/$($manifest.steps[3].folder)/output.bin"
        ($stored | Measure-Perplexity -Text $said).Log10Probability | Should -BeExactly ($mixed | Measure-Perplexity -Text $said).Log10Probability
        Remove-Item "$folder/outputs/models/words.arpa"
        (Invoke-Recipe $recipe @{ seed = 7 }).Ran | Should -BeNullOrEmpty
        (Import-LanguageModel "$folder/outputs/models/words.arpa").Order | Should -Be 3
    }

    It 'redoes a step whose files are <Fault>' -ForEach @(
        @{ Fault = 'truncated'; Name = 'output.bin'; Damage = { param([byte[]] $Bytes) $Bytes[0..40] } }
        @{ Fault = 'altered'; Name = 'output.bin'; Damage = { param([byte[]] $Bytes) $Bytes[60] = $Bytes[60] -bxor 1; $Bytes } }
        @{ Fault = 'without a whole receipt'; Name = 'receipt.bin'; Damage = { param([byte[]] $Bytes) $Bytes[0..3] } }
    ) {
        $recipe = New-Recipe $Sweep
        $clean = Invoke-Recipe $recipe
        $file = "$($clean.Folder)/$((Get-Content "$($clean.Folder)/manifest.json" -Raw | ConvertFrom-Json).steps[0].folder)/$Name"
        [IO.File]::WriteAllBytes($file, (& $Damage ([IO.File]::ReadAllBytes($file))))
        $mended = Invoke-Recipe $recipe
        $mended.Ran | Should -Be 'model'
        $mended.Csv | Should -BeExactly $clean.Csv
    }

    Context 'with other processes' {
        BeforeAll {
            $recipe = New-Recipe $Sweep.Replace('[0.25, 0.75]', "[$((10..39 | ForEach-Object { "0.$_" }) -join ', ')]")
            $clean = Invoke-Recipe $recipe
            $child = { Import-Module $args[0]; $null = Invoke-LmRecipe $args[1] -OutputDirectory $args[2] }
        }

        It 'resumes to the same results after being killed at random moments' {
            $folder, $random, $finished = (Get-Beside $recipe killed), [random]::new(7), 0
            $steps = [IO.Directory]::CreateDirectory("$folder/steps")
            foreach ($attempt in 1..3) {
                $process = Start-Shell $child $ModuleFolder, $recipe, $folder
                $finished += $random.Next(1, 40)
                Wait-Until { $process.HasExited -or $steps.GetDirectories().Count -ge $finished } -Milliseconds 1
                $process.Kill()
                $process.WaitForExit()
                $finished = $steps.GetDirectories().Count
            }
            $resumed = Invoke-Recipe $recipe -Into killed
            $finished | Should -BeGreaterThan 0
            $resumed.Ran.Count | Should -Be ($clean.Ran.Count - $finished)
            $resumed.Csv | Should -BeExactly $clean.Csv
            Get-ChildItem $folder -Recurse -Force -Filter *partial | Should -BeNullOrEmpty
        }

        It 'lets a second run wait for the first' {
            $folder = Get-Beside $recipe shared
            $process = Start-Shell $child $ModuleFolder, $recipe, $folder
            Wait-Until { $process.HasExited -or (Test-Path "$folder/steps") } -Milliseconds 5
            $second = Invoke-Recipe $recipe -Into shared
            $process.WaitForExit()
            $process.ExitCode | Should -Be 0
            $second.Ran | Should -BeNullOrEmpty
            $second.Csv | Should -BeExactly $clean.Csv
        }
    }
}
