# Runs the test suites. Each leaves a report in out/test-results, from which the totals are read.

[string] $Reports = Join-Path $Root out/test-results

function Invoke-Xunit([string] $Name, [string] $Project, [string] $Framework, [string] $Filter) {
    [string] $report = Join-Path $Reports "$Name.trx"
    if (Test-Path -LiteralPath $report) { Remove-Item -LiteralPath $report }
    & dotnet test (Join-Path $Root $Project) --framework $Framework --verbosity quiet --logger "trx;LogFileName=$report" --logger 'console;verbosity=minimal' @(
        if ($Filter) { '--filter', $Filter }) | Out-Host
    [bool] $succeeded = $LASTEXITCODE -eq 0
    [object[]] $results = @(if (Test-Path -LiteralPath $report) { (Select-Xml -LiteralPath $report -XPath "//*[local-name()='UnitTestResult']").Node })
    [int] $failed = @($results | Where-Object outcome -NotIn Passed, NotExecuted).Count
    [pscustomobject] @{
        Passed  = @($results | Where-Object outcome -EQ Passed).Count
        # A build that fails or a host that crashes reports no failed test.
        Failed  = [math]::Max($failed, [int] (-not $succeeded))
        Skipped = @($results | Where-Object outcome -EQ NotExecuted | ForEach-Object { "$($_.testName): $($_.Output.ErrorInfo.Message)$($_.Output.StdOut)" })
    }
}

function Get-PesterManifest {
    Invoke-Dotnet 'restore', "$Root/tests/Hosted", '--verbosity', 'quiet'
    Join-Path (Get-ProjectProperty tests/Hosted NuGetPackageRoot) pester/6.2.0/tools/Pester.psd1
}

function Invoke-PesterFolder([string] $Name, [string] $Filter, [string] $Culture) {
    [string] $report = Join-Path $Reports "$Name.json"
    [string[]] $arguments = '-Pester', (Get-PesterManifest), '-Folder', "$Root/tests/$Name", '-Culture', $Culture, '-Report', $report
    Invoke-Script "$Root/build/Start-Pester.ps1" ($arguments + @(if ($Filter) { '-Filter', $Filter })) | Out-Host
    Get-Content -LiteralPath $report -Raw | ConvertFrom-Json
}

function Invoke-Suite([string] $Name, [string] $Filter, [string] $Culture, [string[]] $Runtime) {
    Write-Host "`n== $Name tests"
    switch ($Name) {
        'Unit' { Invoke-Xunit Unit tests/Unit net10.0 $Filter }
        'Hosted' { Invoke-Xunit Hosted tests/Hosted net10.0 $Filter }
        'Pester' { Invoke-PesterFolder Pester $Filter $Culture }
        'Install' { New-Package $Runtime | Out-Host; Invoke-PesterFolder Install $Filter $Culture }
        'Framework' {
            # A method's accuracy on the public data is the same on every runtime, and takes Mono minutes to measure.
            if (-not $Filter) { $Filter = 'Category!=Accuracy' }
            if ($IsWindows -or (Get-Command mono -ErrorAction Ignore)) { Invoke-Xunit Framework tests/Unit net472 $Filter }
            else { [pscustomobject] @{ Passed = 0; Failed = 0; Skipped = @('The engine on net472: Needs the program mono.') } }
        }
        { $_ -in 'WineUnit', 'WinePester', 'WineInstall' } { Invoke-WineSuite $Name $Filter $Culture }
        default { throw "There is no test suite '$Name'. Choose from: Unit, Hosted, Pester, Framework, Install, WineUnit, WinePester, WineInstall." }
    }
}

# Gives whether all is well. In CI everything that a test needs is meant to be there, so a skip is a failure.
function Invoke-Test([string[]] $Suite, [string] $Filter, [string] $Culture, [string[]] $Runtime) {
    $null = [IO.Directory]::CreateDirectory($Reports)
    if ($env:LMADAPT_DATA -and (Test-Path -LiteralPath $env:LMADAPT_DATA)) { $env:LMADAPT_DATA = Convert-Path -LiteralPath $env:LMADAPT_DATA }
    [object[]] $results = foreach ($name in $Suite) { Invoke-Suite $name $Filter $Culture $Runtime }
    [int] $passed, [int] $failed = ($results | Measure-Object Passed, Failed -Sum).Sum
    [string[]] $skipped = @($results | ForEach-Object Skipped)
    foreach ($test in $skipped) { Write-Host "Skipped $test" }
    if ($env:CI -eq 'true' -and $env:LMADAPT_ALLOW_SKIPS -ne 'true') { $failed, $skipped = ($failed + $skipped.Count), @() }
    Write-Host "`n$passed passed, $failed failed$(if ($skipped) { ", $($skipped.Count) skipped" })"
    $failed -eq 0 -and $passed + $skipped.Count -gt 0
}
