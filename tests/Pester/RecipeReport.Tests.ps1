BeforeAll {
    . "$PSScriptRoot/Recipes/Support.ps1"
    $hostile = '</td><script>document.title = "run"</script><img src=x>&amp;^{2}'
    $run = Invoke-Recipe -Parameter @{ word = $hostile } -Recipe (New-Recipe @'
title: Title <b>
parameters: { word: x }
steps:
  - { report: T, row: { Model: base, Beta: 0, Perplexity: 200 } }
  - { report: T, row: { Model: "${word}", Beta: 0.5, Perplexity: 150 } }
  - { report: T, row: { Model: "worse\x01", Beta: 1, Perplexity: 220 } }
  - { id: numbers, value: [11, 12, 150] }
  - { report: H, rows: "${numbers | histogram}" }
tables:
  T:
    title: ${word}
    paper: { keys: Beta, columns: Perplexity, rows: [[0, 400], [0.5, 360]] }
    charts: [{ x: Beta, y: [Perplexity, PerplexityGain] }, { kind: bar, x: Model, y: PerplexityGain }]
  H:
    charts: [{ kind: histogram, x: From, y: Count }]
'@)
    $page = Join-Path $TestDrive 'report.html'
    $run.Rows | Export-LmReport $page
}

Describe 'Export-LmReport' {
    It "sets the paper's gain beside ours in the rows" {
        $row = $run.Rows[1]
        $row.PerplexityGain, $row.PaperPerplexity, [math]::Round($row.PaperPerplexityGain, 9) | Should -Be 0.25, 360, 0.1
        ($run.Rows | Where-Object Table -EQ H | ForEach-Object { $_.Count }) | Should -Be 2, 1
        ($run.Rows | ConvertTo-Json | ConvertFrom-Json)[1].Model | Should -BeExactly $hostile
    }

    It 'writes the same page from the folder as from the rows' {
        $file = Export-LmReport (Join-Path $TestDrive 'again.html') -RunDirectory $run.Folder -PassThru
        (Get-FileHash $file).Hash | Should -Be (Get-FileHash $page).Hash
    }

    It 'refuses a folder without a finished run' {
        { Export-LmReport (Join-Path $TestDrive 'none.html') -RunDirectory $TestDrive } | Should -Throw -ErrorId 'RunNotFinished,*'
    }

    It 'shows tables, charts and hostile text as text in Chromium (needs chromium)' -Skip:(-not (Get-Command chromium -ErrorAction Ignore)) {
        # The page forbids scripts, so a second page frames it and reads what the browser made of it.
        $probe = Join-Path $TestDrive 'probe.html'
        Set-Content -LiteralPath $probe @'
<pre id="out"></pre><iframe src="report.html" width="1300" height="900" onload="
const page = this.contentDocument, all = selector => [...page.querySelectorAll(selector)];
const ids = all('[id]').map(element => element.id);
out.textContent = encodeURIComponent(JSON.stringify({
  title: page.title, heading: all('h1')[0].textContent, active: all('script, img, link, b, [src]').length,
  cells: [...all('tbody tr')[1].cells].map(cell => cell.textContent), losses: all('.loss').map(cell => cell.textContent),
  charts: all('svg').filter(chart => chart.getBBox().width > 400 && chart.getBoundingClientRect().height > 100).length,
  labels: all('svg text').map(label => label.textContent), repeatedIds: ids.length - new Set(ids).size,
  overflows: page.documentElement.scrollWidth > page.documentElement.clientWidth }))"></iframe>
'@
        $flags = '--headless', '--disable-gpu', '--disable-quic', '--no-first-run', '--disable-background-networking', '--disable-component-update',
        '--disable-sync', '--host-resolver-rules=MAP * ~NOTFOUND', '--allow-file-access-from-files', "--user-data-dir=$TestDrive/browser"
        if ([Environment]::UserName -eq 'root') { $flags += '--no-sandbox' }
        $dom = (& chromium @flags --dump-dom "file://$probe" 2>$null) -join ''
        $seen = [uri]::UnescapeDataString([regex]::Match($dom, '<pre id="out">(.*?)</pre>').Groups[1].Value) | ConvertFrom-Json
        $seen.title, $seen.heading | Should -BeExactly 'recipe', 'Title <b>'
        $seen.cells | Should -BeExactly $hostile, '0.5', '150.00', '25.0%', '360.00', '10.0%'
        $seen.losses | Should -Be '-10.0%'
        $seen.charts, $seen.active, $seen.repeatedIds, $seen.overflows | Should -Be 4, 0, 0, $false
        $seen.labels -like '</td><script>*' | Should -HaveCount 1
        $seen.labels | Should -Contain 'paper'
    }
}
