BeforeAll {
    $WarningPreference = 'SilentlyContinue'
    $samples = Convert-Path -LiteralPath "$PSScriptRoot/../../samples"
    $mainJob = Convert-Path -LiteralPath "$PSScriptRoot/../Install/MainJob.ps1"
    $talks = 'bees', 'bridges', 'coffee', 'tides'

    function Use-Culture([cultureinfo] $Culture, [scriptblock] $Script) {
        $thread, $default = [cultureinfo]::CurrentCulture, [cultureinfo]::DefaultThreadCurrentCulture
        [cultureinfo]::CurrentCulture = [cultureinfo]::DefaultThreadCurrentCulture = $Culture
        try { & $Script }
        finally { [cultureinfo]::CurrentCulture, [cultureinfo]::DefaultThreadCurrentCulture = $thread, $default }
    }

    $expected = Use-Culture ([cultureinfo]::InvariantCulture) { $talks | ForEach-Object { & $mainJob $samples $_ "$TestDrive/$_.arpa" } }
}

Describe 'The main job' {
    It 'gives the same bytes under <_>' -ForEach 'tr-TR', 'de-DE', 'sv-SE' {
        Use-Culture $_ {
            (0.5).ToString() | Should -Be '0,5'
            & $mainJob $samples bees "$TestDrive/culture.arpa" | Should -Be $expected[0]
        }
    }

    It 'gives the same bytes in parallel runspaces that share one model' {
        $model = New-LanguageModel "$samples/background"
        $manifest = Join-Path (Get-Module LmAdapt).ModuleBase LmAdapt.psd1
        $folder = $TestDrive
        $hashes = 0..7 | ForEach-Object -ThrottleLimit 4 -Parallel {
            Import-Module $using:manifest
            "$_ $(& $using:mainJob $using:samples ($using:talks)[$_ % 4] "$using:folder/parallel$_.arpa" $using:model)"
        }
        $hashes | Sort-Object | Should -Be (0..7 | ForEach-Object { "$_ $($expected[$_ % 4])" })
    }

    It 'works on a PowerShell drive, with backslashes, in a folder with brackets, a space and an accent' {
        $folder = [IO.Directory]::CreateDirectory((Join-Path $TestDrive "caf$([char] 0xE9) [1]")).FullName
        Copy-Item -LiteralPath $samples -Destination "$TestDrive/copy" -Recurse
        [IO.Directory]::Move("$TestDrive/copy", "$folder/samples")
        $null = New-PSDrive Talks FileSystem $TestDrive
        & $mainJob "Talks:\$(Split-Path $folder -Leaf)\samples" bees 'Talks:\drive.arpa' | Should -Be $expected[0]
        Push-Location -LiteralPath $folder
        try { & $mainJob '.\samples' bees '..\relative.arpa' | Should -Be $expected[0] }
        finally { Pop-Location }
    }

    # On a network share, PowerShell gives its location in this form.
    It 'takes paths that name their provider' {
        & $mainJob "Microsoft.PowerShell.Core\FileSystem::$samples" bees "FileSystem::$TestDrive/provider.arpa" | Should -Be $expected[0]
    }
}

Describe 'A large binary model' {
    It 'can be written over its own file, and outlives it' {
        $path = Join-Path $TestDrive large.lmb
        New-LanguageModel "$samples/pool" -Order 1 | Get-RandomSentence 40000 -Seed 1 -AsCorpus | New-LanguageModel -Order 25 | Export-LanguageModel $path
        (Get-Item -LiteralPath $path).Length | Should -BeGreaterThan 32MB
        $model = Import-LanguageModel $path
        $before = ($model | Measure-Perplexity -Text "$samples/talks/reference/bees.txt").Perplexity
        $model | Export-LanguageModel $path
        Copy-Item -LiteralPath "$samples/talks/reference/bees.txt" $path
        Remove-Item -LiteralPath $path
        ($model | Measure-Perplexity -Text "$samples/talks/reference/bees.txt").Perplexity | Should -BeExactly $before
    }
}
