# Reads the Markdown pages in docs/cmdlets. The help's compiler and the tests of its examples share this reader.

# The top-level blocks of a Markdown file, each with its heading level (or 0), its fence's label (or $null) and its text.
function Read-MarkdownBlock([string] $Path) {
    [string] $source = [IO.File]::ReadAllText($Path).Replace("`r`n", "`n")
    foreach ($block in (ConvertFrom-Markdown -InputObject $source).Tokens) {
        [string] $kind = $block.GetType().Name
        if ($kind -eq 'LinkReferenceDefinitionGroup') { continue }
        [string] $text = $source.Substring($block.Span.Start, $block.Span.Length).Trim()
        switch ($kind) {
            'HeadingBlock' { [pscustomobject] @{ Level = $block.Level; Fence = $null; Text = ConvertTo-PlainText $text.TrimStart('#', ' ') } }
            'FencedCodeBlock' { [pscustomobject] @{ Level = 0; Fence = "$($block.Info) $($block.Arguments)".Trim(); Text = $block.Lines.ToString() } }
            'Table' { [pscustomobject] @{ Level = 0; Fence = $null; Text = ConvertTo-PlainText (ConvertTo-RowList $text) } }
            default { [pscustomobject] @{ Level = 0; Fence = $null; Text = ConvertTo-PlainText ($text -replace '\n(?!\s*([-*]|\d+\.) )\s*', ' ') } }
        }
    }
}

# A console wraps long lines, which would break a table's columns.
function ConvertTo-RowList([string] $Table) {
    [string[]] $rows = $Table -split '\n' | Select-Object -Skip 2 | ForEach-Object {
        [string[]] $cells = $_.Trim().Trim('|') -split '(?<!\\)\|' | ForEach-Object { $_.Trim().Replace('\|', '|') }
        "- $($cells[0]): $(($cells | Select-Object -Skip 1) -join '; ')"
    }
    $rows -join "`n"
}

function ConvertTo-PlainText([string] $Markdown) {
    $Markdown -replace '\[([^\]]+)\]\([^)]+\)', '$1' -replace '\*\*(\S.*?)\*\*', '$1' -replace '`'
}

# A page has a title, a synopsis, and the sections Description, Parameters and Examples; the last two have a subheading for each entry.
function Read-HelpPage([string] $Path) {
    [pscustomobject] $page = [pscustomobject] @{ Name = ''; Synopsis = @(); Description = @(); Parameters = @{}; Examples = @() }
    [string] $section = 'Synopsis'
    [string] $parameter = ''
    foreach ($block in Read-MarkdownBlock $Path) {
        if ($block.Level -eq 1) { $page.Name = $block.Text }
        elseif ($block.Level -eq 2) {
            $section = $block.Text
            if ($section -notin 'Description', 'Parameters', 'Examples') { $page.Description += "${section}:"; $section = 'Description' }
        }
        elseif ($section -eq 'Parameters') {
            if ($block.Level) { $parameter = $block.Text.TrimStart('-') } else { $page.Parameters[$parameter] += @($block.Text) }
        }
        elseif ($section -ne 'Examples') { $page.$section += $block.Text }
        elseif ($block.Level) { $page.Examples += [pscustomobject] @{ Title = $block.Text; Code = ''; Remarks = @(); IsTested = $false } }
        elseif (-not $page.Examples) { throw "${Path}: An example needs a heading." }
        elseif ($block.Fence -like 'powershell*') {
            $page.Examples[-1].Code = "$($page.Examples[-1].Code)`n$($block.Text)".Trim()
            $page.Examples[-1].IsTested = $block.Fence -eq 'powershell'
        }
        else { $page.Examples[-1].Remarks += $block.Text }
    }
    $page
}
