BeforeAll {
    Import-Module "$PSScriptRoot/../../out/LmAdapt"

    function New-Sample([string] $Name, [string[]] $Lines) {
        [string] $path = Join-Path $TestDrive $Name
        Set-Content -LiteralPath $path -Value $Lines
        $path
    }

    [string] $said = New-Sample said.trn 'we sow peas in may (t-1)', 'ada grows kale (t-2)'
}

Describe 'Transcripts' {
    It 'reads the other piped files when one is bad' {
        [string] $bad = New-Sample bad.ctm 'not a timed word'
        [LmAdapt.Text.Transcript] $read = Get-Item $bad, $said | Import-Transcript -ErrorAction SilentlyContinue -ErrorVariable failures
        $read.WordCount | Should -Be 8
        $failures.FullyQualifiedErrorId | Should -BeLike 'InvalidTranscript*'
    }

    It 'takes either text of a manifest, by role or by name' {
        [string] $manifest = New-Sample manifest.json '{"audio_filepath": "a.wav", "text": "we sow peas now", "pred_text": "we so peas now"}'
        (Measure-WordErrorRate $manifest $manifest).WordErrorRate | Should -Be 0.25
        (Import-Transcript $manifest -Column text).Utterances.Text | Should -Be 'we sow peas now'
        (Import-TextCorpus $manifest | Get-CorpusSentence -WarningAction SilentlyContinue -WarningVariable warned).Text | Should -Be 'we so peas now'
        "$warned" | Should -BeLike '*Import-TextCorpus -Column*'
        (Import-TextCorpus $manifest -Column text | Get-CorpusSentence).Text | Should -Be 'we sow peas now'
    }

    It 'reads its own utterances back from Export-Csv' {
        [LmAdapt.Text.Transcript] $timed = Import-Transcript (New-Sample a.stm 'call A ann 0.5 1.5 we sow, then rest', 'call A bo 2.0 3.25 in may')
        $timed.Utterances | Export-Csv TestDrive:/a.csv -NoTypeInformation
        (Import-Transcript TestDrive:/a.csv).Utterances | ForEach-Object { $_.Id, $_.Speaker, $_.End, $_.Text } |
            Should -Be 'call-0001', 'ann', 1.5, 'we sow, then rest', 'call-0002', 'bo', 3.25, 'in may'
    }

    It 'writes nothing into a folder if -NoClobber stops one file' {
        $null = New-Item TestDrive:/kept/b.txt -Force
        { New-Sample two.trn 'x (a-1)', 'y (b-1)' | Get-Item | Export-Transcript TestDrive:/kept -NoClobber -ErrorAction Stop } | Should -Throw '*exists*'
        (Get-ChildItem TestDrive:/kept).Name | Should -Be 'b.txt'
    }
}

Describe 'Error rates' {
    It 'shows recall and precision for a file of terms' {
        [string] $terms = New-Sample names.txt 'Ada', 'kale'
        [LmAdapt.Speech.TermErrorResult] $result = 'we sow peas in may', 'aid grows kale' | Measure-WordErrorRate $said -Term $terms
        $result.TermRecall, $result.TermPrecision, $result.TermErrorRate, $result.OtherErrorRate | Should -Be 0.5, 1, 0.5, 0
        $result | Out-String -Width 120 | Should -BeLike '*TermRecall*'
    }

    It 'counts characters' {
        [LmAdapt.Speech.CharacterErrorResult] $result = 'we so peas in may', 'ada grows kale' | Measure-WordErrorRate $said -Unit Character
        $result.Deletions, $result.Characters | Should -Be 1, 26
    }

    It 'shows the baseline, and tells systems of one name apart' {
        [LmAdapt.Speech.WordErrorComparison[]] $rows = Compare-WordErrorRate $said -Baseline $said -Hypothesis $said, $said -WarningAction SilentlyContinue
        $rows.Hypothesis | Should -Be 'said.trn (2)', 'said.trn (3)'
        $rows | Out-String -Width 120 | Should -BeLike '*Baseline*BaselineWordErrorRate*'
    }
}
