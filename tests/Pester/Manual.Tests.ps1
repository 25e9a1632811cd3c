# Runs the manual's examples that name a user's own files, a page at a time, in a folder that has files of those names.
BeforeDiscovery {
    . "$PSScriptRoot/../../build/HelpPage.ps1"
    $root = Convert-Path -LiteralPath "$PSScriptRoot/../.."
    $lacking = @('pocketsphinx_batch', 'flite', 'ffmpeg', 'gzip', 'python3' | Where-Object { -not (Get-Command $_ -ErrorAction Ignore) })
    $lacking += @(if (-not $env:LMADAPT_DATA) { 'LMADAPT_DATA' })
    $needs = if ($lacking) { " (skipped: needs $lacking)" }

    # Help.Tests.ps1 runs those that use the samples alone, and RecipeSlurm.Tests.ps1 those for a cluster.
    $guides = Get-ChildItem -LiteralPath $root, "$root/docs" -Filter *.md | Where-Object Name -NotIn tutorial.md, about_LmAdapt.md
    $pages = @(
        foreach ($page in $guides) { @{ Name = $page.Name; Blocks = Read-MarkdownBlock $page.FullName | Where-Object Fence -EQ powershell } }
        foreach ($page in Get-ChildItem -LiteralPath "$root/docs/cmdlets") {
            @{ Name = $page.Name; Blocks = Read-MarkdownBlock $page.FullName | Where-Object Fence -EQ 'powershell ownfiles' }
        }
    ) | Where-Object Blocks
}

Describe "The examples$needs" -Skip:($lacking.Count -gt 0) {
    BeforeAll {
        . "$PSScriptRoot/Support/WebServer.ps1"
        $WarningPreference = 'SilentlyContinue'
        $desk = Join-Path $TestDrive desk
        & "$PSScriptRoot/Support/New-Desk.ps1" $desk
    }

    It 'of <Name> run' -ForEach $pages {
        $ErrorActionPreference = 'Stop'
        $folder = Join-Path $TestDrive $Name
        Copy-Item -LiteralPath $desk -Destination $folder -Recurse
        Push-Location -LiteralPath $folder
        try {
            $model = $adapted = Import-LanguageModel base.arpa
            $before, $after = Import-Transcript first-pass.txt | ForEach-Object { $_, $_ }
            $results = Use-WebServer (Get-Content pool/nature.txt) {
                $mySearxng = $args[0]
                Set-Content addresses.txt "$mySearxng/page"
                $PSDefaultParameterValues = @{ 'Save-WebCorpus:Delay' = 0 }
                & ([scriptblock]::Create($Blocks.Text -join "`n")) 4>$null 6>$null
            }
            $written = Get-ChildItem -Recurse -File | Where-Object LastWriteTime -GT (Get-Item addresses.txt).LastWriteTime
        }
        finally { Pop-Location }
        $results | Out-String | Should -Not -Match '#ERR'
        @($results) + $written | Should -Not -BeNullOrEmpty
    }
}
