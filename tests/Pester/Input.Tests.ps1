BeforeAll {
    $samples = Convert-Path -LiteralPath "$PSScriptRoot/../../samples"

    function Get-Text {
        param([Parameter(ValueFromPipeline)] [object] $Corpus)
        process { ($Corpus | Get-CorpusSentence).Text -join '|' }
    }
}

Describe 'Import-TextCorpus' {
    It 'makes one corpus of piped files, whatever their names' {
        $folder = New-Item -ItemType Directory "TestDrive:/caf$([char]0xE9) talks"
        Set-Content -LiteralPath "$folder/talk[1].txt" 'red fox'
        Set-Content -LiteralPath "$folder/talk1.txt" 'blue owl' -Encoding Unicode
        Import-TextCorpus "$folder/talk[1].txt" | Get-Text | Should -Be 'red fox'
        Import-TextCorpus "$folder/*.txt" | Get-Text | Should -Be 'blue owl|red fox'
        @(Get-ChildItem $folder | Import-TextCorpus).Count | Should -Be 1
    }

    It 'takes the encoding as <Encoding>' -ForEach @(@{ Encoding = 'windows-1252' }, @{ Encoding = 1252 }, @{ Encoding = [Text.Encoding]::GetEncoding(28591) }) {
        [IO.File]::WriteAllBytes("$TestDrive/legacy.txt", [byte[]](99, 97, 102, 0xE9))
        { Import-TextCorpus TestDrive:/legacy.txt | Get-Text } | Should -Throw -ErrorId 'InvalidEncoding,*'
        Import-TextCorpus TestDrive:/legacy.txt -Encoding $Encoding | Get-Text | Should -Be "caf$([char]0xE9)"
    }

    It 'completes encodings and refuses unknown ones' {
        $line = 'Import-TextCorpus x -Encoding shi'
        (TabExpansion2 $line $line.Length).CompletionMatches.CompletionText | Should -Be 'shift_jis'
        { Import-TextCorpus $samples -Encoding klingon } | Should -Throw '*no known encoding*'
    }

    It 'normalises when asked to spell numbers' {
        Set-Content TestDrive:/a.txt 'first It cost $2.', 'second Thanks!'
        Import-TextCorpus TestDrive:/a.txt -SpellNumbers -Format Kaldi | Get-Text | Should -BeExactly 'it cost two dollars|thanks'
    }

    It 'names a missing or an empty file' {
        $null = New-Item TestDrive:/empty.txt
        { Import-TextCorpus TestDrive:/missing.txt } | Should -Throw -ErrorId 'FileNotFound,*'
        { Import-TextCorpus TestDrive:/empty.txt } | Should -Throw -ErrorId 'EmptyText,*'
    }

    It 'is recommended when written text meets a lower-case model' {
        $null = New-LanguageModel "$samples/background" | Measure-Perplexity -Text "$samples/raw/notes.txt" -WarningVariable warned -WarningAction SilentlyContinue
        "$warned" | Should -Match '-Normalize would recover \d'
    }
}

Describe 'Web text' {
    BeforeAll {
        if (-not ('LmAdapt.Tests.Web.LoopbackServer' -as [type])) { Add-Type -Path "$PSScriptRoot/../Unit/Web/LoopbackServer.cs" }
        $server = [LmAdapt.Tests.Web.LoopbackServer]::new()
        $page = $server.Page('/bees', 'text/html', '<p>The bees fly out. The bees fly out. Xq zzv wqk.<p>We keep the hive warm.')
        $null = $server.Page('/search', 'application/json', "{`"results`": [{`"url`": `"$page`"}]}")
        $model = New-LanguageModel "$samples/background"
    }

    AfterAll { $server.Dispose() }

    It 'goes from in-domain text to a clean pool' {
        $terms = Get-QueryTerm "$samples/talks/reference/bees.txt" -Background $model -First 2
        $terms.Count | Should -Be 2
        ($terms | Save-WebCorpus TestDrive:/found -SearchUri $server.Address -Delay 0).Status | Should -Be 'Saved'
        $server.Requests[0].Target | Should -Match ([uri]::EscapeDataString($terms[0].Term))
        Import-TextCorpus TestDrive:/found -Normalize | Select-CleanText -Model $model -MaxUnknownRate 0.5 | Get-Text | Should -Be 'the bees fly out|we keep the hive warm'
    }

    It 'takes piped strings as terms when there is a service' {
        ('honey' | Save-WebCorpus TestDrive:/strings -SearchUri "$($server.Address)/search" -Delay 0).Uri | Should -Be $page
    }

    It 'warns of a bad address, goes on, and gives rows for a spreadsheet' {
        $rows = "$($server.Address)/gone", '', $page | Save-WebCorpus TestDrive:/given -Delay 0 -Contact 'the lab' -WarningVariable warned -WarningAction SilentlyContinue |
            ConvertTo-Csv | ConvertFrom-Csv
        $rows.Status | Should -Be 'Skipped', 'Saved'
        $warned.Count | Should -Be 1
        $server.Requests[-1].Headers | Should -Match 'LmAdapt/\S+ \(the lab\)'
    }

    It 'asks and writes nothing under -WhatIf' {
        $before = $server.Requests.Count
        Save-WebCorpus TestDrive:/never -Uri $page -WhatIf
        $server.Requests.Count | Should -Be $before
        'TestDrive:/never' | Should -Not -Exist
    }

    It 'has no default search service' {
        (Get-Command Save-WebCorpus).Parameters['SearchUri'].ParameterSets['Search'].IsMandatory | Should -BeTrue
        { Save-WebCorpus TestDrive:/x -Term bees -SearchUri 'no address' } | Should -Throw -ErrorId 'InvalidUri,*'
    }

    It 'says so when cleaning leaves nothing' {
        { 'xq zzv' | Select-CleanText -InDomain "$samples/background" } | Should -Throw -ErrorId 'EmptySelection,*'
    }
}

Describe 'Tables, records and counts' {
    BeforeAll {
        [object[]] $records = @(
            [pscustomobject]@{ Id = 1; Question = 'what do we do'; Answer = 'we plant beans' }
            [pscustomobject]@{ Id = 2; Question = 'when do they grow'; Answer = 'they grow in may' })
        [string] $answers = 'we plant beans|they grow in may'
    }

    It 'reads an unclear table once the cure in its error is followed' {
        $records | Export-Csv TestDrive:/a.csv -NoTypeInformation
        $failure = { New-LanguageModel TestDrive:/a.csv } | Should -Throw -ErrorId 'NoTextColumn,*' -PassThru
        "$failure" | Should -Match "Import-TextCorpus -Column 'Question'"
        Import-TextCorpus TestDrive:/a.csv -Column answer | Get-Text | Should -Be $answers
    }

    It 'takes records down the pipeline and as an argument' {
        $records | Import-TextCorpus -Column Answer | Get-Text | Should -Be $answers
        ($records | Select-Object Id, Answer | Get-CorpusSentence).Text -join '|' | Should -Be $answers
        (@{ text = 'we plant beans'; n = 1 } | Measure-TextCorpus).Words | Should -Be 3
        $model = New-LanguageModel "$samples/background"
        ($model | Measure-Perplexity -Text ($records | Select-Object Answer) -WarningAction SilentlyContinue).Words | Should -Be 7
        { $records | Measure-TextCorpus } | Should -Throw -ErrorId 'NoTextColumn,*'
    }

    It 'takes a record with a path for that file, and names the properties of any other' {
        Set-Content TestDrive:/a.txt 'red fox'
        Get-Item TestDrive:/a.txt | Select-Object FullName, Length | Import-TextCorpus | Get-Text | Should -Be 'red fox'
        { Measure-Perplexity -Model $records[0] -Text TestDrive:/a.txt } | Should -Throw '*record with the properties Id, Question, Answer*'
    }

    It 'builds the same model from a <Format> file of counts as from the counts' -ForEach @{ Format = 'Srilm' }, @{ Format = 'Binary' }, @{ Format = 'Google' } {
        $counts = New-NGramCount "$samples/background" -Order 2
        $counts | Export-NGramCount "TestDrive:/$Format" -Format $Format
        $counts | New-LanguageModel | Export-LanguageModel TestDrive:/expected.arpa
        New-LanguageModel "TestDrive:/$Format" | Export-LanguageModel TestDrive:/actual.arpa
        (Get-FileHash "$TestDrive/actual.arpa").Hash | Should -Be (Get-FileHash "$TestDrive/expected.arpa").Hash
    }

    It 'keeps tokens with -Verbatim, which cannot be normalised' {
        [string] $tokens = "a $([char]0xA0) $([char]0x340) $([char]0x300)"
        [IO.File]::WriteAllText("$TestDrive/tokens.txt", $tokens)
        (Import-TextCorpus TestDrive:/tokens.txt -Verbatim | Get-Text).Equals($tokens) | Should -BeTrue
        { Import-TextCorpus TestDrive:/tokens.txt -Verbatim -Normalize } | Should -Throw -ErrorId 'ConflictingParameters,*'
    }

    It 'reads the other files when one of those piped in is no text' {
        $folder = New-Item -ItemType Directory TestDrive:/mixed
        Set-Content "$folder/notes.md" 'We use [twine](https://example.org) daily.'
        [IO.File]::WriteAllBytes("$folder/old.doc", [byte[]](0xD0, 0xCF, 0x11, 0xE0, 0, 0))
        $sentences = Get-ChildItem $folder | Get-CorpusSentence -WarningVariable warned -WarningAction SilentlyContinue
        $sentences.Text | Should -Be 'We use twine daily.'
        "$warned" | Should -Match 'old\.doc.*\.docx'
    }
}
