BeforeAll {
    $WarningPreference = 'SilentlyContinue'
    $samples = Convert-Path -LiteralPath "$PSScriptRoot/../../samples"

    # The rows of the section that has this heading, with a bar between cells.
    function Get-Row([string] $Page, [string] $Heading) {
        $section = [regex]::Match([IO.File]::ReadAllText($Page), "(?s)<h2>$Heading</h2>.*?</section>").Value
        [regex]::Matches($section, '<tr>(<td.*)</tr>') | ForEach-Object { $_.Groups[1].Value -replace '</td><td[^>]*>', '|' -replace '<[^>]+>' }
    }
}

Describe 'A report on a comparison' {
    BeforeAll {
        Set-Content "$TestDrive/said.trn" 'one day the keeper opened the hive and saw the queen (bees-1)', 'the tide turns at noon (tides-1)'
        Set-Content "$TestDrive/old.trn" 'one day the key per opened the hive and saw the queen (bees-1)', 'the tide turns at noon (tides-1)'
        Set-Content "$TestDrive/new.trn" 'one day the keeper opened the hive and saw the queen (bees-1)', 'the <b>x turns at noon (tides-1)'
        $page = "$TestDrive/compared.html"
        Compare-WordErrorRate "$TestDrive/said.trn" "$TestDrive/new.trn" -Baseline "$TestDrive/old.trn" | Export-LmReport $page
    }

    It 'gives the errors by talk' {
        Get-Row $page 'By talk' | Should -Be 'bees|11|18.2%|0.0%|100.0%', 'tides|5|0.0%|20.0%|'
    }

    It 'names the words that rose and fell' {
        Get-Row $page 'Words that rose' | Should -Be 'keeper|1|0|1'
        Get-Row $page 'Words that fell' | Should -Be 'tide|1|1|0'
    }

    It 'shows each changed passage in its context, as text' {
        Get-Row $page Mended | Should -Be 'bees-1|one day the keeper opened the hive|one day the key per opened the hive|one day the keeper opened the hive'
        Get-Row $page Broken | Should -Be 'tides-1|the tide turns at noon|the tide turns at noon|the &lt;b&gt;x turns at noon'
    }
}

Describe 'A report on adapted models' {
    It 'has a row and a bar for each talk, and the new words' {
        $talks = Get-ChildItem -LiteralPath "$samples/talks/first-pass"
        $adapted = $talks | Invoke-LmAdaptation -Model (New-LanguageModel "$samples/background") -Pool "$samples/pool"
        $adapted | Export-LmReport "$TestDrive/adapted.html"
        (Get-Row "$TestDrive/adapted.html" 'By talk') -replace '[.|].*' | Should -Be $talks.BaseName
        @(Get-Row "$TestDrive/adapted.html" 'New words')[0] | Should -Match $adapted[0].Account.AddedWords[0]
        [IO.File]::ReadAllText("$TestDrive/adapted.html") | Should -Match '<svg'
    }
}
