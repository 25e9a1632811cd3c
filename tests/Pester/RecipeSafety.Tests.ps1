BeforeAll {
    . "$PSScriptRoot/Recipes/Support.ps1"
    $WarningPreference = 'SilentlyContinue'
    $orders = @'
steps:
  - id: each
    foreach: { order: [1, 2, 3] }
    steps:
      - { id: model, run: New-LanguageModel, with: { Corpus: background, Order: "${order}" } }
      - { id: file, run: Export-LanguageModel, with: { Model: "${model}", Path: "model${order}.arpa" } }
      - { id: score, run: Measure-Perplexity, with: { Model: "${model}", Text: talks/reference/bees.txt } }
      - { report: Orders, row: { Name: "order-${order}", Perplexity: "${score.Perplexity}" } }
tables:
  Orders: { title: By order }
'@
}

Describe 'A run folder' {
    It "is never made of a folder that holds the user's <_>" -ForEach '.work/draft.txt', 'manifest.json', 'results.csv', 'outputs/model1.arpa' {
        $recipe = New-Recipe $orders
        $own = New-Item -Force -Path (Get-Beside $recipe "project/$_") -Value mine
        { Invoke-Recipe $recipe -Into project } | Should -Throw -ErrorId 'NotARunFolder,*'
        [IO.File]::ReadAllText($own.FullName) | Should -Be mine
        (Invoke-Recipe $recipe -Into project/run).Rows.Count | Should -Be 3
    }

    It 'redoes a step whose file has a flipped bit and its old time' {
        $recipe = New-Recipe $orders
        $folder = (Invoke-Recipe $recipe).Folder
        $stored = Get-ChildItem -LiteralPath "$folder/steps" -Recurse -Filter model2.arpa
        $time, $bytes = $stored.LastWriteTimeUtc, [IO.File]::ReadAllBytes($stored.FullName)
        $whole = (Get-FileHash -LiteralPath $stored.FullName).Hash
        $bytes[200] = $bytes[200] -bxor 1
        [IO.File]::WriteAllBytes($stored.FullName, $bytes)
        [IO.File]::SetLastWriteTimeUtc($stored.FullName, $time)
        Remove-Item -LiteralPath "$folder/outputs/model2.arpa"
        (Invoke-Recipe $recipe).Ran | Should -Be 'each[2].file'
        (Get-FileHash -LiteralPath "$folder/outputs/model2.arpa").Hash | Should -Be $whole
    }

    It 'gives a finished run again while a spreadsheet has its results open' {
        $recipe = New-Recipe $orders
        $folder = (Invoke-Recipe $recipe).Folder
        $open = [IO.File]::Open("$folder/results.csv", 'Open', 'ReadWrite', 'Read')
        try {
            @(Invoke-LmRecipe $recipe -OutputDirectory $folder).Count | Should -Be 3
            if ($IsWindows) {
                [IO.File]::WriteAllText($recipe, $orders.Replace('[1, 2, 3]', '[4]'))
                { Invoke-LmRecipe $recipe -OutputDirectory $folder } | Should -Throw -ErrorId 'FileInUse,*'
                "$folder/results.bin" | Should -Exist
            }
        }
        finally { $open.Dispose() }
        (Invoke-Recipe $recipe).Rows | Should -Not -BeNullOrEmpty
    }
}

Describe "A recipe's tables" {
    BeforeAll { $run = Invoke-Recipe (New-Recipe $orders) }

    It 'must be ones that a step reports to' {
        $problem = Test-LmRecipe (New-Recipe $orders.Replace('  Orders: {', '  Ordres: {')) -Detailed
        $problem.Line, $problem.Message | Should -Be 10, "No step reports to a table 'Ordres'. Did you mean 'Orders'?"
    }

    It 'are shown in columns under their names' {
        $lines = ($run.Rows | Out-String -Width 120) -split '\r?\n' -match '\S'
        $lines[1] | Should -Match '^Name +Perplexity +Gain'
        $lines[3] | Should -Match '^order-1 +[\d.]+ +0\.0%'
    }

    It 'are reported with only the rows that were piped in' {
        $run.Rows | Where-Object Name -NE order-2 | Export-LmReport "$TestDrive/part.html"
        [regex]::Matches([IO.File]::ReadAllText("$TestDrive/part.html"), 'order-\d').Value | Should -Be order-1, order-3
        $run.Rows | Export-LmReport "$TestDrive/rows.html"
        Export-LmReport "$TestDrive/folder.html" $run.Folder
        [IO.File]::ReadAllText("$TestDrive/rows.html") | Should -BeExactly ([IO.File]::ReadAllText("$TestDrive/folder.html"))
    }

    It "say so when a paper is replayed on the toy samples" {
        Invoke-LmRecipe kneser -OutputDirectory "$TestDrive/toy" | Export-LmReport "$TestDrive/toy.html"
        [IO.File]::ReadAllText("$TestDrive/toy.html") | Should -Match 'toy samples'
    }
}

Describe "Slurm's settings (needs sh)" -Skip:$IsWindows {
    BeforeAll {
        # Stand-ins that note what they are asked. The queue is hidden by a filter, as the real one is, and otherwise pends once.
        $bin = (New-Item -ItemType Directory "$TestDrive/bin").FullName
        $programs = @{
            sbatch  = 'echo "$@" >>"$here/submitted"; echo 7'
            scancel = 'true'
            squeue  = '[ -n "$SQUEUE_PARTITION" ] && exit; if mkdir "$here/looked" 2>/dev/null; then echo 7_0 PENDING QOSMaxJobs; else echo 7_0 FAILED None; fi'
        }
        foreach ($name in $programs.Keys) {
            [IO.File]::WriteAllText("$bin/$name", "#!/bin/sh`nhere=`$(dirname `"`$0`")`n$($programs[$name])`n")
            & chmod +x "$bin/$name"
        }
        $path, $env:PATH = $env:PATH, "${bin}:$env:PATH"
        $recipe = New-Recipe 'steps: [{ run: New-LanguageModel, with: { Corpus: background } }]'
    }

    BeforeEach { Remove-Item -Recurse -ErrorAction Ignore "$bin/submitted", "$bin/looked" }

    AfterAll { $env:PATH, $env:SQUEUE_PARTITION = $path, $null }

    It 'asks for <Minutes> minutes when -Time is <Time>' -ForEach @(
        @{ Time = '24:00:00'; Minutes = 1440 }
        @{ Time = '1-00:00:00'; Minutes = 1440 }
        @{ Time = '2-12'; Minutes = 3600 }
        @{ Time = '30:00'; Minutes = 30 }
        @{ Time = 90; Minutes = 90 }
        @{ Time = '1.02:00:00'; Minutes = 1560 }
        @{ Time = [timespan]::FromDays(3); Minutes = 4320 }
    ) {
        { Invoke-Recipe $recipe -Option @{ Engine = 'Slurm'; Time = $Time } } | Should -Throw -ErrorId 'SlurmJobFailed,*'
        Get-Content "$bin/submitted" | Should -Match "--time=$Minutes "
    }

    It "sees its jobs despite the user's filters, and says why they wait" {
        $env:SQUEUE_PARTITION = 'elsewhere'
        $said = [Collections.Generic.List[string]]::new()
        { Invoke-LmRecipe $recipe -OutputDirectory (Get-Beside $recipe run) -Engine Slurm -Verbose 4>&1 | ForEach-Object { $said.Add("$_") } } |
            Should -Throw -ExpectedMessage '*1 FAILED*'
        $said | Should -Contain 'Tasks are pending: QOSMaxJobs'
    }
}
