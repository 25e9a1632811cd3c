# Runs tests in PowerShell for Windows, under Wine.

[string] $WineProgram = '/usr/lib/wine/wine64'
[string] $WindowsRuntime = '10.0.12'
# Outside the checkout, since it links to the root folder, which tools that search the checkout would follow.
[string] $WinePrefix = Join-Path $HOME .cache/lmadapt-wine

function ConvertTo-WinePath([string] $Path) {
    'Z:' + $Path.Replace('/', '\')
}

# Without a terminal pwsh.exe runs nothing, so "script" gives it one. Its output goes round that terminal, which would garble it.
function Invoke-Wine([string[]] $Command, [string[]] $Variable = @()) {
    [string[]] $settings = @(
        "WINEPREFIX=$WinePrefix", 'WINEDEBUG=-all', 'WINEDLLOVERRIDES=mshtml=', 'LC_ALL=C.UTF-8', 'SHELL=/bin/bash', 'DOTNET_ROOT=C:\dotnet'
        # Under Wine, the runtime dies at a collection unless this is off.
        'DOTNET_EnableWriteXorExecute=0'
    )
    [string[]] $unset = 'PSModulePath', 'LMADAPT_DATA', 'LMADAPT_KALDI', 'LMADAPT_LIBVOSK' | ForEach-Object { '-u', $_ }
    [string] $line = (@($WineProgram) + $Command | ForEach-Object { "'$($_.Replace("'", "'\''"))'" }) -join ' '
    [string] $launch = 'script --quiet --command "stty cols 200; $0 2>&1 | cat >&3" /dev/null 3>&1 >/dev/null </dev/null'
    & env @unset @settings @Variable bash -c $launch $line | Out-Host
}

# The Windows runtime comes as NuGet packs, and the PowerShell tool already holds its Windows build.
function Initialize-Wine {
    [string] $drive = Join-Path $WinePrefix drive_c
    if (Test-Path -LiteralPath "$drive/pwsh/pwsh.exe") { return }
    $null = [IO.Directory]::CreateDirectory($WinePrefix)
    Invoke-Wine 'winecfg', '-v', 'win10' -Variable 'WINEDLLOVERRIDES=mscoree=;mshtml='
    Invoke-Dotnet 'restore', "$Root/tests/Wine", '--verbosity', 'quiet', "-p:WindowsRuntime=$WindowsRuntime"
    [string] $packages = Get-ProjectProperty tests/Wine NuGetPackageRoot
    foreach ($framework in 'Microsoft.NETCore.App', 'Microsoft.WindowsDesktop.App') {
        [string] $pack = Join-Path $packages "$($framework.ToLowerInvariant()).runtime.win-x64/$WindowsRuntime/runtimes/win-x64"
        Copy-Item -Path "$pack/native/*", "$pack/lib/net10.0/*" -Destination (New-EmptyFolder "$drive/dotnet/shared/$framework/$WindowsRuntime")
    }
    Copy-Item -LiteralPath "$drive/dotnet/shared/Microsoft.NETCore.App/$WindowsRuntime/hostfxr.dll" -Destination (
        New-EmptyFolder "$drive/dotnet/host/fxr/$WindowsRuntime")
    Copy-Item -LiteralPath "$PSHOME/../win" -Destination "$drive/pwsh" -Recurse
}

# A run that leaves no report, or passes no test, has failed. Skipped tests need Linux programs or the data, and ran on Linux.
function Invoke-WineRun([string] $Name, [string[]] $Command, [string[]] $Variable = @()) {
    [string] $report = Join-Path $Reports "Wine$Name.json"
    Remove-Item -LiteralPath $report -ErrorAction Ignore
    Write-Host "`n-- $Name tests under Wine"
    Invoke-Wine ($Command -replace '^<report>$', (ConvertTo-WinePath $report)) $Variable
    [object] $totals = if (Test-Path -LiteralPath $report) { Get-Content -LiteralPath $report -Raw | ConvertFrom-Json }
    if (-not $totals.Passed) {
        Write-Host "No $Name test passed under Wine."
        return [pscustomobject] @{ Passed = 0; Failed = [math]::Max(1, [int] $totals.Failed); Skipped = @() }
    }
    Write-Host "$($totals.Passed) $Name tests passed under Wine. $(@($totals.Skipped).Count) are for Linux alone."
    [pscustomobject] @{ Passed = $totals.Passed; Failed = $totals.Failed; Skipped = @() }
}

function Get-WinePesterCommand([string] $Folder, [string] $Filter, [string] $Culture) {
    'C:\pwsh\pwsh.exe', '-NoProfile', '-NonInteractive', '-File', (ConvertTo-WinePath "$Root/build/Start-Pester.ps1")
    '-Pester', (ConvertTo-WinePath (Get-PesterManifest)), '-Folder', (ConvertTo-WinePath "$Root/tests/$Folder")
    '-Culture', $Culture, '-Report', '<report>'
    if ($Filter) { '-Filter', $Filter }
}

function Invoke-WineSuite([string] $Name, [string] $Filter, [string] $Culture) {
    if (-not (Test-Path -LiteralPath $WineProgram)) {
        return [pscustomobject] @{ Passed = 0; Failed = 0; Skipped = @("${Name}: Needs the program wine64.") }
    }
    Initialize-Wine
    switch ($Name) {
        'WineUnit' {
            Build-Project tests/Wine
            [string] $runner = Join-Path (Get-ProjectProperty tests/Wine TargetDir) LmAdapt.Tests.Wine.exe
            Invoke-WineRun Unit (@((ConvertTo-WinePath $runner), '<report>') + @($Filter | Where-Object { $_ }))
        }
        'WinePester' {
            $null = Build-Companion win-x64
            Invoke-WineRun Pester (Get-WinePesterCommand Pester $Filter $Culture)
        }
        'WineInstall' {
            if (-not $env:LMADAPT_DATA) {
                return [pscustomobject] @{ Passed = 0; Failed = 0; Skipped = @("${Name}: Needs the public data: set LMADAPT_DATA.") }
            }
            if (-not (Test-Path -Path "$Root/out/packages/*win-x64*.zip")) { New-Package win-x64 | Out-Host }
            Invoke-Script "$Root/tests/Wine/Write-Outputs.ps1" '-Module', $BuiltModule, '-Folder', (New-EmptyFolder "$Reports/linux-outputs") | Out-Host
            Invoke-WineRun Install (Get-WinePesterCommand Wine $Filter $Culture) "LMADAPT_WINE_DATA=$(ConvertTo-WinePath $env:LMADAPT_DATA)"
        }
    }
}
