BeforeAll {
    $WarningPreference = 'SilentlyContinue'
    $samples = Convert-Path -LiteralPath "$PSScriptRoot/../../samples"
    $good = Join-Path $TestDrive good.arpa
    New-LanguageModel "$samples/selection/in-domain.txt" | Export-LanguageModel $good
    $bad, $worse = 'bad', 'worse' | ForEach-Object {
        Set-Content -LiteralPath "$TestDrive/$_.arpa" 'This is no model.'
        Join-Path $TestDrive "$_.arpa"
    }
}

Describe 'A bad item in a pipeline' {
    It 'gets an error of its own wherever it stands, and the rest go on' {
        $models = $bad, $good, $worse, $good, $bad | Import-LanguageModel -ErrorAction SilentlyContinue -ErrorVariable faults
        $models.Count | Should -Be 2
        $faults.TargetObject | Should -Be $bad, $worse, $bad
    }

    It 'ends the command under -ErrorAction Stop' {
        $seen = [Collections.Generic.List[object]]::new()
        { $bad, $good | Import-LanguageModel -ErrorAction Stop | ForEach-Object { $seen.Add($_) } } | Should -Throw
        $seen | Should -BeNullOrEmpty
    }

    It 'still throws when it is the only item, or an argument' {
        { $bad | Import-LanguageModel -ErrorAction Continue } | Should -Throw
        { Import-LanguageModel $bad -ErrorAction Continue } | Should -Throw
        { $good, $good, $good | Invoke-MdeAdaptation -Text "$TestDrive/missing.txt" -ErrorAction Continue } | Should -Throw -ErrorId 'FileNotFound,*'
    }

    It 'ends a merge, which would be another model without it' {
        { $good, $bad, $good | Merge-LanguageModel -ErrorAction Continue } | Should -Throw
    }
}
