BeforeDiscovery {
    # The daemons listen on the address of the host's name, so that must be loopback.
    $usable = $IsLinux -and (Test-Path /usr/sbin/slurmctld) -and (Test-Path /usr/sbin/munged) -and ((& getent hosts ([Environment]::MachineName)) -match '^(127\.|::1\s)')
}

Describe 'Invoke-LmRecipe -Engine Slurm (needs slurm-wlm, munge and a host name on loopback)' -Skip:(-not $usable) {
    BeforeAll {
        . "$PSScriptRoot/Recipes/Support.ps1"
        . "$PSScriptRoot/Recipes/Cluster.ps1"
        $cluster = Start-Cluster
        $slurm = @{ Engine = 'Slurm'; MaxTask = 2 }
        $child = {
            Import-Module $args[0]
            try { $null = Invoke-LmRecipe $args[1] -OutputDirectory $args[2] -Engine Slurm -MaxTask 1 -Partition $args[3] }
            catch { exit $(if ($_.FullyQualifiedErrorId -like 'SlurmJobFailed,*') { 9 } else { 1 }) }
        }
        $recipe = New-Recipe $Sweep
        $local = Invoke-Recipe $recipe -Into local
    }

    AfterAll { if ($cluster) { Stop-Cluster $cluster } }

    It 'gives the bytes of a local run, as dependent arrays with the settings, whatever the folder is called' {
        $odd = New-Recipe $Sweep -Folder "it's `$(touch made) ``touch made`` %j; e"
        $run = Invoke-Recipe $odd -Option ($slurm + @{ Partition = 'other'; Memory = 500MB; Time = '0:10:00' })
        $run.Csv | Should -BeExactly $local.Csv
        $outputs = $run, $local | ForEach-Object { ([IO.File]::ReadAllText("$($_.Folder)/manifest.json") | ConvertFrom-Json).steps.output -join ' ' }
        $outputs[0] | Should -BeExactly $outputs[1]
        $run.Ran | Should -BeNullOrEmpty
        & squeue --noheader --array --states=all '--format=%P %m %l %T' | Should -Be (@('other 500M 10:00 COMPLETED') * 5)
        & squeue --noheader --states=all --format=%N | Sort-Object -Unique | Should -Be n1, n2
        [IO.Directory]::GetFiles($TestDrive, 'made', 'AllDirectories') | Should -BeNullOrEmpty
        (Invoke-Recipe $odd -Option $slurm).Details -like 'Submitted*' | Should -BeNullOrEmpty
    }

    It 'reports a job cancelled while it runs, and resumes' {
        $process = Start-Shell $child $ModuleFolder, $recipe, (Get-Beside $recipe cancelled), usual
        Wait-Until { $process.HasExited -or (Test-Path (Get-Beside $recipe 'cancelled/slurm/*/1-0.log')) } -Milliseconds 20
        & scancel --me
        $process.WaitForExit()
        $process.ExitCode | Should -Be 9
        Get-Beside $recipe cancelled/results.csv | Should -Not -Exist
        (Invoke-Recipe $recipe -Into cancelled -Option @{ Engine = 'Slurm'; MaxTask = 1 }).Csv | Should -BeExactly $local.Csv
    }

    It 'cancels the jobs of a killed run, reports a failed job with its cause, and resumes on the other engine' {
        $broken = New-Recipe $Sweep
        $process = Start-Shell $child $ModuleFolder, $broken, (Get-Beside $broken run), closed
        Wait-Until { $process.HasExited -or @(& squeue --noheader --partition=closed).Count -eq 3 }
        $process.Kill()
        $process.WaitForExit()
        [IO.File]::WriteAllText((Get-Beside $broken talks/first-pass/tides.txt), '')
        { Invoke-Recipe $broken -Option $slurm } | Should -Throw -ErrorId 'SlurmJobFailed,*' -ExpectedMessage '*FAILED*line 9*tides.txt*'
        & squeue --noheader --all '--states=pending,running' | Should -BeNullOrEmpty
        Copy-Item "$Samples/talks/first-pass/tides.txt" (Get-Beside $broken talks/first-pass)
        $resumed = Invoke-Recipe $broken
        $resumed.Ran -like '*.adapted' | Should -Be 'talks[tides,0.25].adapted', 'talks[tides,0.75].adapted'
        $resumed.Csv | Should -BeExactly $local.Csv
    }

    It "runs the manual's examples" {
        . "$PSScriptRoot/../../build/HelpPage.ps1"
        $examples = 'recipes.md', 'cmdlets/Invoke-LmRecipe.md' | ForEach-Object { Read-MarkdownBlock "$PSScriptRoot/../../docs/$_" } |
            Where-Object Fence -EQ 'powershell slurm'
        $examples | Should -HaveCount 2
        $PSDefaultParameterValues = @{ 'Invoke-LmRecipe:MaxTask' = 1; 'Invoke-LmRecipe:WarningAction' = 'SilentlyContinue' }
        Push-Location -LiteralPath (New-Item -ItemType Directory "$TestDrive/manual")
        try {
            Copy-Item -LiteralPath "$Samples/pool" -Destination pool -Recurse
            foreach ($example in $examples) { & ([scriptblock]::Create($example.Text)) | Should -Not -BeNullOrEmpty }
        }
        finally { Pop-Location }
    }

    It "passes on Slurm's refusal, and runs with a partition that exists" {
        { Invoke-Recipe $recipe -Into refused -Option ($slurm + @{ Partition = 'missing' }) } | Should -Throw -ErrorId 'SlurmRefused,*' -ExpectedMessage '*partition*'
        (Invoke-Recipe $recipe -Into refused -Option @{ Engine = 'Slurm'; MaxTask = 1; Partition = 'usual' }).Csv | Should -BeExactly $local.Csv
    }
}
