BeforeAll {
    . "$PSScriptRoot/../../build/Common.ps1"
    . "$PSScriptRoot/../../build/Data.ps1"
}

Describe 'Laying out the public data' {
    It 'ends a sentence of a call at a stop or a new speaker, and keeps numbers and apostrophes whole' {
        $rows = 'token|speaker|ts|endTs|punctuation|case', 'Sales|0||||UC', 'rose|0|||,|LC', '1,200.5%|0|||.|LC', "We$([char] 0x2019)re|0||||UC",
        '<inaudible>|0||||LC', 'on-line|0||||LC', 'Thanks|1|||?|UC', '<laugh>|1|||.|LC', 'Bye|1||||UC'
        ConvertFrom-TokenRow ($rows -join "`r`n") | Should -Be 'sales rose 1,200.5', "we're on line", 'thanks', 'bye'
    }

    It 'takes whole sentences from either end, within a share of the words' {
        $sentences = 'a b c', 'd e', 'f', 'g h', 'i j'
        Select-LeadingShare $sentences 0.5 | Should -Be 'a b c', 'd e'
        Select-TrailingShare $sentences 0.45 | Should -Be 'g h', 'i j'
    }

    It "cuts a book's paragraphs by their numbers, which captions and stars do not count in" {
        $book = "Title`r`n`r`nOne _long_`r`n  line.`r`n`r`n[Illustration: a bee]`r`n`r`n* * *`r`n `r`nTwo.`r`n`r`nThree.`r`n`r`nFour."
        Select-Range (ConvertTo-Paragraph $book) '2-3 5-5' | Should -Be 'One long line.', 'Two.', 'Four.'
    }

    It "reads and writes the protocol buffer guide's example" {
        [byte[]] $bytes = 0x08, 0x96, 0x01, 0x12, 0x02, 0x68, 0x69
        $fields = Read-Message $bytes
        $fields.Number | Should -Be 1, 2
        $fields[0].Value | Should -Be 150
        "$(Write-Message $fields)" | Should -Be "$bytes"
    }

    It 'connects a Reshape to what was padded, and leaves other nodes alone' {
        function New-Field([int] $Number, [object] $Value) {
            if ($Value -is [string]) { $Value = [Text.Encoding]::UTF8.GetBytes($Value) }
            [pscustomobject] @{ Number = $Number; Value = $Value }
        }
        function New-Node([string] $From, [string] $Name) { New-Field 1 (Write-Message (New-Field 1 $From), (New-Field 3 $Name)) }
        $graph = (New-Node x /Slice), (New-Node y /downsample_1/Slice), (New-Node y /downsample_1/Concat_1),
        (New-Node padded /downsample_1/Reshape_1), (New-Field 13 shape), (New-Field 5 weights)
        $expected = (New-Node x /Slice), (New-Node y /downsample_1/Reshape_1), (New-Field 5 weights)
        "$(Write-Message (Remove-Padding $graph))" | Should -Be "$(Write-Message $expected)"
    }

    It 'leaves a part alone that is there already' {
        $null = 'acoustic-model', 'calls', 'audiobooks' | ForEach-Object { New-Item -ItemType File -Force "$TestDrive/data/$_/mine.txt" }
        New-DataFolder "$TestDrive/data" 6>$null
        (Get-ChildItem "$TestDrive/data" -Recurse -File).Name | Should -Be mine.txt, mine.txt, mine.txt
    }
}
