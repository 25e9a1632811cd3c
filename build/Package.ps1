# Packs the built module and the engine into out/packages.

# The manifest of each NuGet package that has a DLL in the module, with the package's folder.
function Get-ShippedPackage {
    [Collections.Generic.HashSet[string]] $unclaimed = [string[]] (Get-ChildItem -LiteralPath $BuiltModule -Recurse -Filter *.dll | Where-Object Name -NotLike LmAdapt.*).Name
    foreach ($project in 'Libraries', 'Onnx') {
        [hashtable] $assets = Get-Content -LiteralPath "$Root/artifacts/obj/LmAdapt.$project/project.assets.json" -Raw | ConvertFrom-Json -AsHashtable
        foreach ($library in $assets.libraries.Values | Where-Object type -EQ package | Sort-Object { $_.path }) {
            if (-not @($library.files -like 'lib/*.dll' | Where-Object { $unclaimed.Remove([IO.Path]::GetFileName($_)) })) { continue }
            [string] $folder = $assets.packageFolders.Keys | ForEach-Object { Join-Path $_ $library.path } | Where-Object { Test-Path -LiteralPath $_ } | Select-Object -First 1
            [xml] $manifest = Get-ChildItem -LiteralPath $folder -Filter *.nuspec | Get-Content -Raw
            [pscustomobject] @{ Folder = $folder; Metadata = $manifest.package.metadata }
        }
    }
    if ($unclaimed.Count) { throw "No package accounts for $($unclaimed -join ', '), so the notices would be incomplete." }
}

function Get-ThirdPartyNotice {
    'LmAdapt includes these libraries, unchanged. Each is under the MIT licence, whose terms follow the list.'
    foreach ($package in Get-ShippedPackage) {
        [Xml.XmlElement] $about = $package.Metadata
        # Older packages name no licence in their manifest, but hold its text.
        [string] $terms = "$($about.license.InnerText) $(Get-ChildItem -LiteralPath $package.Folder -Filter LICENSE* | Get-Content -TotalCount 1)"
        if ($terms -notmatch '^MIT |The MIT License') { throw "$($about.id) is not under the MIT licence. Add its terms to the notices." }
        ''
        "$($about.id) $($about.version), by $($about.authors)"
        @($about.copyright, $about.projectUrl) | Where-Object { $_ } | ForEach-Object { "    $_" }
    }
    [string] $licence = [IO.File]::ReadAllText("$Root/LICENSE")
    ''
    $licence.Substring($licence.IndexOf('Permission is hereby granted'))
}

# A package for a PowerShell repository, and a zip that unpacks into a module folder.
function Compress-Module([string] $Folder, [string] $Version, [string] $Destination) {
    Compress-PSResource -Path $Folder -DestinationPath $Destination -SkipModuleManifestValidate
    [IO.Compression.ZipFile]::CreateFromDirectory($Folder, "$Destination/$(Split-Path $Folder -Leaf).$Version.zip", 'Optimal', $true)
}

function New-Package([string[]] $Runtime) {
    [string] $packages = New-EmptyFolder "$Root/out/packages"
    [string] $version = Get-ProjectProperty src/LmAdapt.Core Version
    if ([IO.File]::ReadAllText("$BuiltModule/LmAdapt.psd1") -notmatch "ModuleVersion += '$version'") { throw "module/LmAdapt.psd1 must have the version in Directory.Build.props, $version." }
    [IO.File]::WriteAllLines("$BuiltModule/THIRD-PARTY-NOTICES.txt", [string[]] (Get-ThirdPartyNotice))
    Compress-Module $BuiltModule $version $packages
    if (-not $Runtime) { $Runtime = $CompanionLibraries.Keys | Sort-Object }
    foreach ($platform in $Runtime) { Compress-Module (Build-Companion $platform "$Root/artifacts/companions") $version $packages }
    foreach ($project in 'Core', 'Libraries') { Invoke-Dotnet 'pack', "$Root/src/LmAdapt.$project", '--output', "$packages/nuget", '--verbosity', 'quiet' }
    Get-ChildItem -LiteralPath $packages -Recurse -File | ForEach-Object { "Packed $($_.FullName)" }
}
