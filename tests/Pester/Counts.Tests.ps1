BeforeAll {
    $samples = Convert-Path -LiteralPath "$PSScriptRoot/../../samples"
    $WarningPreference = 'SilentlyContinue'
    New-LanguageModel "$samples/background" | Export-LanguageModel TestDrive:/direct.arpa
    $expected = (Get-FileHash TestDrive:/direct.arpa).Hash
}

Describe 'The count cmdlets' {
    It 'give the model of the text by way of <Name>' -ForEach @(
        @{ Name = 'counts.txt'; Options = @{} }
        @{ Name = 'counts.gz'; Options = @{} }
        @{ Name = 'counts.lmb'; Options = @{} }
        @{ Name = 'web'; Options = @{ Format = 'Google' } }
    ) {
        New-NGramCount "$samples/background" -MemoryLimit 1GB | Export-NGramCount "TestDrive:/$Name" @Options
        Import-NGramCount "TestDrive:/$Name" | New-LanguageModel | Export-LanguageModel TestDrive:/counted.arpa
        (Get-FileHash TestDrive:/counted.arpa).Hash | Should -Be $expected
    }

    It 'add up shards, as objects and as files' {
        $first, $others = Get-ChildItem -LiteralPath "$samples/background" | ForEach-Object { New-NGramCount $_ }
        $first | Export-NGramCount TestDrive:/first.txt
        @('TestDrive:/first.txt') + $others | Merge-NGramCount | New-LanguageModel | Export-LanguageModel TestDrive:/merged.arpa
        (Get-FileHash TestDrive:/merged.arpa).Hash | Should -Be $expected
    }

    It 'count words outside a vocabulary as unknown' {
        'red fox', 'red owl' | New-NGramCount -Order 1 -Vocabulary ('red' | New-Vocabulary) | Export-NGramCount TestDrive:/unigrams.txt
        Get-Content TestDrive:/unigrams.txt | Should -Be "</s>`t2", "<s>`t2", "<unk>`t2", "red`t2"
    }

    It 'treat a folder of counts as they treat a file' {
        $counts = 'red fox' | New-NGramCount
        $counts | Export-NGramCount TestDrive:/kept -Format Google -PassThru | Should -BeOfType ([IO.DirectoryInfo])
        { $counts | Export-NGramCount TestDrive:/kept -Format Google -NoClobber } | Should -Throw -ErrorId 'FileExists,*'
    }

    It 'name what is wrong' {
        { Import-NGramCount "$samples/background" } | Should -Throw -ErrorId 'InvalidCountFile,*' -ExpectedMessage '*line 1*New-NGramCount*'
        { Import-NGramCount TestDrive:/direct.arpa } | Should -Throw -ErrorId 'InvalidCountFile,*' -ExpectedMessage '*Import-LanguageModel*'
        { 2, 3 | ForEach-Object { 'red fox' | New-NGramCount -Order $_ } | Merge-NGramCount } | Should -Throw -ErrorId 'OrderMismatch,*'
        { Merge-NGramCount 7 } | Should -Throw -ErrorId 'WrongInputType,*'
    }
}
