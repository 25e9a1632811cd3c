# Installs what "build.ps1 Package" made, in each way that docs/installing.md gives, and uses it in a new process.
BeforeAll {
    . "$PSScriptRoot/../../build/Common.ps1"
    $packages = Join-Path $Root out/packages
    $version = "$((Get-Module LmAdapt).Version)"
    $expectedHash = & "$PSScriptRoot/MainJob.ps1" "$Root/samples" bees "$TestDrive/expected.arpa"
    $unzipped = Join-Path $TestDrive unzipped
    Expand-Archive -LiteralPath "$packages/LmAdapt.$version.zip" -DestinationPath $unzipped

    function Test-Installed([string] $ModulePath, [string[]] $Shell = (Get-PowerShellCommand)) {
        $work = New-EmptyFolder (Join-Path $TestDrive ([guid]::NewGuid()))
        $result = Invoke-Script "$PSScriptRoot/Smoke.ps1" '-ModulePath', $ModulePath, '-Work', $work -Shell $Shell | Select-Object -Last 1 | ConvertFrom-Json
        $result.Module | Should -BeLike "$ModulePath*"
        $result.Rows | Should -BeGreaterThan 0
        $result.Synopsis | Should -BeLike 'Estimates*'
        $result
    }
}

Describe 'The module' {
    It 'works when saved from a folder repository' {
        $name = "LmAdaptTest$([guid]::NewGuid().ToString('N'))"
        $saved = New-EmptyFolder (Join-Path $TestDrive saved)
        Register-PSResourceRepository -Name $name -Uri $packages -Trusted
        try { Save-PSResource -Name LmAdapt -Repository $name -Path $saved }
        finally { Unregister-PSResourceRepository -Name $name }
        (Test-Installed $saved).Hash | Should -Be $expectedHash
    }

    It 'works when built from a git URL' {
        if (-not (Get-Command git -ErrorAction Ignore) -or -not (Test-Path -LiteralPath "$Root/.git")) { Set-ItResult -Skipped -Because 'it needs git and a clone' }
        $clone = Join-Path $TestDrive clone
        git clone --quiet --depth 1 ([uri]::new($Root, [UriKind]::Absolute).AbsoluteUri) $clone
        Push-Location -LiteralPath $clone
        try { Invoke-Dotnet 'dnx', 'powershell', './build.ps1', 'Build' }
        finally { Pop-Location }
        (Test-Installed (Join-Path $clone out)).Hash | Should -Be $expectedHash
        "$clone/out/LmAdapt.Onnx.*/*onnxruntime.*" | Should -Exist
    }

    It 'works from the zip on PowerShell 7.4' {
        Build-Project tests/PowerShell74
        $result = Test-Installed $unzipped (Join-Path (Get-ProjectProperty tests/PowerShell74 TargetDir) pwsh74)
        $result.Version | Should -BeLike '7.4.*'
        $result.Hash | Should -Be $expectedHash
    }

    if ($IsWindows) {
        It 'works from the zip on Windows PowerShell 5.1' {
            $result = Test-Installed $unzipped powershell.exe
            $result.Version | Should -BeLike '5.1.*'
            $result.Hash | Should -Be $expectedHash
        }
    }

    It 'ships its licence, the notices of its libraries and the schema of recipes' {
        "$unzipped/LmAdapt/LICENSE", "$unzipped/LmAdapt/recipes/recipe.schema.json" | Should -Exist
        $notices = Get-Content -LiteralPath "$unzipped/LmAdapt/THIRD-PARTY-NOTICES.txt" -Raw
        $notices | Should -Match 'Permission is hereby granted'
        (Get-ChildItem -LiteralPath $unzipped -Recurse -Filter *.dll).BaseName | Where-Object { $_ -notlike 'LmAdapt.*' -and -not $notices.Contains($_) } | Should -BeNullOrEmpty
    }
}

Describe 'The companion' {
    BeforeAll {
        . "$Root/build/Companion.ps1"
        $companion = "LmAdapt.Onnx.$(Get-OwnPlatform)"

        function Invoke-Neural([string] $ModulePath) {
            Invoke-Script "$PSScriptRoot/Neural.ps1" '-ModulePath', $ModulePath, '-Data', $env:LMADAPT_DATA | Select-Object -Last 1
        }
    }

    BeforeEach {
        if (-not $env:LMADAPT_DATA) { Set-ItResult -Skipped -Because 'it needs the public data: set LMADAPT_DATA' }
    }

    It 'is asked for by name, and works when unpacked where the message says' {
        $modules = Join-Path $TestDrive companion
        Expand-Archive -LiteralPath "$packages/LmAdapt.$version.zip" -DestinationPath $modules
        Get-ChildItem -LiteralPath $modules -Recurse -File | Where-Object Name -Match '^(lib)?onnxruntime' | Should -BeNullOrEmpty
        Invoke-Neural $modules | Should -BeLike "CompanionMissing*Unpack $companion.$version.zip into $modules,*"
        Expand-Archive -LiteralPath "$packages/$companion.$version.zip" -DestinationPath $modules
        Invoke-Neural $modules | Should -BeLike '*a great hurry for saturday to arrive*'
    }

    It 'works when saved from a folder repository' {
        $name = "LmAdaptTest$([guid]::NewGuid().ToString('N'))"
        $saved = New-EmptyFolder (Join-Path $TestDrive savedWithCompanion)
        Register-PSResourceRepository -Name $name -Uri $packages -Trusted
        try { Save-PSResource -Name LmAdapt, $companion -Repository $name -Path $saved }
        finally { Unregister-PSResourceRepository -Name $name }
        Invoke-Neural $saved | Should -BeLike '*a great hurry for saturday to arrive*'
    }
}

# Mono ignores assembly versions and Windows PowerShell does not, so they are checked in the files.
Describe 'On .NET Framework' {
    BeforeAll {
        $folder = Join-Path $unzipped LmAdapt/net472
        $files = Get-ChildItem -LiteralPath $folder -Recurse -Filter *.dll
        $shipped = @{}
        foreach ($file in $files) { $shipped[$file.BaseName] = [Reflection.AssemblyName]::GetAssemblyName($file.FullName).Version }
        $references = foreach ($file in $files) {
            $image = [Reflection.PortableExecutable.PEReader]::new($file.OpenRead())
            $metadata = [Reflection.Metadata.PEReaderExtensions]::GetMetadataReader($image)
            $metadata.AssemblyReferences | ForEach-Object { [pscustomobject] @{ From = $file.BaseName; To = $metadata.GetAssemblyReference($_).GetAssemblyName() } }
            $image.Dispose()
        }
        $mismatched = $references | Where-Object { $shipped[$_.To.Name] -and $shipped[$_.To.Name] -ne $_.To.Version }
    }

    It 'every reference is to a shipped DLL, to the framework or to PowerShell' {
        $framework = Get-ChildItem -LiteralPath (Join-Path (Get-ProjectProperty tests/Hosted NuGetPackageRoot) microsoft.netframework.referenceassemblies.net472) -Recurse -Force -Filter *.dll
        $references.To.Name | Where-Object { $_ -notin $files.BaseName + $framework.BaseName + 'System.Management.Automation' } | Should -BeNullOrEmpty
    }

    It 'our assemblies refer to exactly the versions that are shipped' {
        $references.From | Should -Contain LmAdapt.Core
        $mismatched | Where-Object From -Like LmAdapt.* | Should -BeNullOrEmpty
    }

    It 'the module redirects every other reference to the version that is shipped' {
        $find = [LmAdapt.Runtime.Job].Assembly.GetType('LmAdapt.Compat.ShippedAssemblies').GetMethod('Find')
        foreach ($reference in $mismatched) { $find.Invoke($null, @([string] $folder, [Reflection.AssemblyName] $reference.To)) | Should -BeLike "*$($reference.To.Name).dll" }
        $find.Invoke($null, @([string] $folder, [Reflection.AssemblyName] 'System.Memory, Version=99.0.0.0')) | Should -BeNullOrEmpty
    }
}

Describe 'The library' {
    It 'builds and runs the program in its documentation' {
        . "$Root/build/HelpPage.ps1"
        $project = New-EmptyFolder (Join-Path $TestDrive program)
        Copy-Item -LiteralPath "$Root/samples" -Destination $project -Recurse
        Set-Content -LiteralPath "$project/Program.cs" (Read-MarkdownBlock "$Root/docs/library.md" | Where-Object Fence -EQ csharp).Text
        # A package folder of its own keeps this build of the library out of the user's cache.
        Set-Content -LiteralPath "$project/Program.csproj" @"
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>net10.0</TargetFramework>
    <ImplicitUsings>enable</ImplicitUsings>
    <UseAppHost>false</UseAppHost>
    <NuGetAudit>false</NuGetAudit>
    <RestoreSources>$([Security.SecurityElement]::Escape("$packages/nuget"))</RestoreSources>
    <RestorePackagesPath>packages</RestorePackagesPath>
  </PropertyGroup>
  <ItemGroup><PackageReference Include="LmAdapt.Core" Version="$version" /></ItemGroup>
</Project>
"@
        Push-Location -LiteralPath $project
        try {
            Invoke-Dotnet 'run'
            New-LanguageModel samples/background 3>$null | Invoke-MdeAdaptation samples/talks/first-pass/bees.txt | Export-LanguageModel cmdlets.arpa
            (Get-FileHash adapted.arpa).Hash | Should -Be (Get-FileHash cmdlets.arpa).Hash
        }
        finally { Pop-Location }
    }
}
