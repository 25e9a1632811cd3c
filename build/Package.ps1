# Packs the built module and the engine into out/packages.

# Each NuGet package that has DLLs in the module: its folder, its manifest and those DLLs.
function Get-ShippedPackage {
    [string[]] $shipped = (Get-ChildItem -LiteralPath $BuiltModule -Recurse -Filter *.dll | Where-Object Name -NotLike LmAdapt.*).Name
    [Collections.Generic.HashSet[string]] $unclaimed = $shipped
    foreach ($project in 'Libraries', 'Onnx') {
        [hashtable] $assets = [IO.File]::ReadAllText("$Root/artifacts/obj/LmAdapt.$project/project.assets.json") | ConvertFrom-Json -AsHashtable
        foreach ($library in $assets.libraries.Values | Where-Object type -EQ package | Sort-Object { $_.path }) {
            [string[]] $files = @($library.files -like 'lib/*.dll' | Split-Path -Leaf | Where-Object { $unclaimed.Remove($_) })
            if (-not $files) { continue }
            [string] $folder = $assets.packageFolders.Keys | ForEach-Object { Join-Path $_ $library.path } |
                Where-Object { Test-Path -LiteralPath $_ } | Select-Object -First 1
            [xml] $manifest = Get-ChildItem -LiteralPath $folder -Filter *.nuspec | Get-Content -Raw
            [pscustomobject] @{ Folder = $folder; Metadata = $manifest.package.metadata; Files = $files }
        }
    }
    if ($unclaimed.Count) { throw "No package accounts for $($unclaimed -join ', '), so the notices would be incomplete." }
}

# The terms of the standard licences that packages name without holding their text.
function Get-StandardLicence {
    [string] $own = [IO.File]::ReadAllText("$Root/LICENSE")
    [hashtable] $terms = @{ MIT = $own.Substring($own.IndexOf('Permission is hereby granted')) }
    foreach ($file in Get-ChildItem -LiteralPath "$Root/build/Licences") { $terms[$file.BaseName] = [IO.File]::ReadAllText($file.FullName) }
    $terms
}

function Get-ThirdPartyNotice {
    [hashtable] $standard = Get-StandardLicence
    'LmAdapt includes these libraries, unchanged. The terms of the licences that are only named follow the list.'
    foreach ($package in Get-ShippedPackage) {
        [Xml.XmlElement] $about = $package.Metadata
        ''
        "$($about.id) $($about.version), by $($about.authors)"
        @(($package.Files -join ', '), $about.copyright, $about.projectUrl) | Where-Object { $_ } | ForEach-Object { "    $_" }

        [string] $named = $about.license.InnerText -split ' OR ' | Where-Object { $standard.ContainsKey($_) } | Select-Object -First 1
        [string[]] $ownTerms = Get-ChildItem -LiteralPath $package.Folder -Filter LICENSE* | Get-Content
        if ($named) { "    Licence: $named" }
        elseif ($ownTerms) { $ownTerms | ForEach-Object { "    $_" } }
        else { throw "The terms of $($about.id) are not known. Add its licence to build/Licences." }
    }
    foreach ($name in $standard.Keys | Sort-Object) { '', "The licence $name", '', $standard[$name] }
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
