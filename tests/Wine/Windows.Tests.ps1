# What only PowerShell for Windows can show. "build.ps1 Test -Suite WineInstall" makes the packages and the other system's files first.
BeforeAll {
    $WarningPreference = 'SilentlyContinue'
    $root = Convert-Path -LiteralPath "$PSScriptRoot/../.."
    $module = Get-Module LmAdapt
    $model = New-LanguageModel "$root/samples/selection/in-domain.txt"
}

Describe 'On Windows' {
    It 'is where these tests run' {
        $IsWindows | Should -BeTrue
    }

    It 'models, counts, transcripts, results and reports have the bytes that they have on Linux' {
        & "$PSScriptRoot/Write-Outputs.ps1" $module.ModuleBase "$TestDrive/outputs"
        $expected = @(Get-ChildItem -LiteralPath "$root/out/test-results/linux-outputs" | Get-FileHash)
        $expected.Count | Should -BeGreaterThan 9
        $expected | Where-Object { $_.Hash -ne (Get-FileHash -LiteralPath "$TestDrive/outputs/$(Split-Path $_.Path -Leaf)").Hash } |
            ForEach-Object Path | Should -BeNullOrEmpty
    }

    It 'the name <_> is refused, and nothing is written' -ForEach 'model.', 'take:2.arpa', 'which?.arpa', 'con.arpa' {
        $folder = New-Item -ItemType Directory "$TestDrive/$([guid]::NewGuid())"
        { $model | Export-LanguageModel "$folder\$_" } | Should -Throw -ErrorId 'InvalidFileName,*'
        Get-ChildItem -LiteralPath $folder -Force | Should -BeNullOrEmpty
    }

    It 'a file that is held for a moment is still replaced' {
        $path = (New-Item "$TestDrive/scanned.arpa" -Value old).FullName
        $held = [IO.File]::Open($path, 'Open', 'Read', 'Read')
        $scanner = [powershell]::Create().AddScript('Start-Sleep -Milliseconds 300; $args[0].Dispose()').AddArgument($held)
        $null = $scanner.BeginInvoke()
        $model | Export-LanguageModel $path
        (Import-LanguageModel $path).Order | Should -Be 3
        $scanner.Dispose()
    }

    It 'a file that stays held is named as the cause, and the new content is kept beside it' {
        $folder = New-Item -ItemType Directory "$TestDrive/held"
        $path = (New-Item "$folder/open.arpa" -Value old).FullName
        $held = [IO.File]::Open($path, 'Open', 'ReadWrite', 'Read')
        try { { $model | Export-LanguageModel $path } | Should -Throw -ErrorId 'FileInUse,*' }
        finally { $held.Dispose() }
        [IO.File]::ReadAllText($path) | Should -Be old
        Get-ChildItem -LiteralPath $folder -Force | Where-Object Name -NE open.arpa | Move-Item -Destination $path -Force
        (Import-LanguageModel $path).Order | Should -Be 3
    }
}

Describe 'The packages for Windows' {
    It 'install, and turn a recording into better subtitles' {
        $modules = Join-Path $TestDrive modules
        foreach ($name in 'LmAdapt', 'LmAdapt.Onnx.win-x64') { Expand-Archive "$root/out/packages/$name.$($module.Version).zip" $modules }
        $arguments = '-ModulePath', $modules, '-Data', $env:LMADAPT_WINE_DATA, '-Work', "$TestDrive"
        & (Get-Process -Id $PID).Path -NoProfile -NonInteractive -File "$PSScriptRoot/Invoke-MainJob.ps1" @arguments | Out-Host
        $result = Get-Content -LiteralPath "$TestDrive/result.json" -Raw | ConvertFrom-Json
        $result.Module | Should -BeLike "$modules*"
        $result.FirstErrors / $result.Words | Should -BeLessThan 0.2
        $result.Errors | Should -BeLessThan $result.FirstErrors
        Get-Content -LiteralPath "$TestDrive/talk.srt" -Raw | Should -Match '\A1\n00:00:\d\d,\d{3} --> '
    }
}
