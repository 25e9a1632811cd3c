# Lays out the companion packages, each of which holds ONNX Runtime's native library for one platform.

[hashtable] $CompanionLibraries = @{
    'win-x64'     = 'onnxruntime.dll'
    'win-arm64'   = 'onnxruntime.dll'
    'linux-x64'   = 'libonnxruntime.so'
    'linux-arm64' = 'libonnxruntime.so'
    'osx-arm64'   = 'libonnxruntime.dylib'
}

# This machine's platform, or nothing if ONNX Runtime has no build for it.
function Get-OwnPlatform {
    [string] $system = if ($IsWindows) { 'win' } elseif ($IsLinux) { 'linux' } else { 'osx' }
    "$system-$([Runtime.InteropServices.RuntimeInformation]::ProcessArchitecture)".ToLowerInvariant() |
        Where-Object { $CompanionLibraries.ContainsKey($_) }
}

# The folder into which restoring LmAdapt.Onnx has unpacked ONNX Runtime's native files.
function Get-OnnxRuntimePackage {
    [string] $version = ([xml] [IO.File]::ReadAllText("$Root/src/LmAdapt.Onnx/LmAdapt.Onnx.csproj")).Project.PropertyGroup.OnnxRuntimeVersion
    [hashtable] $assets = [IO.File]::ReadAllText("$Root/artifacts/obj/LmAdapt.Onnx/project.assets.json") | ConvertFrom-Json -AsHashtable
    $assets.packageFolders.Keys | ForEach-Object { Join-Path $_ "microsoft.ml.onnxruntime/$version" } |
        Where-Object { Test-Path -LiteralPath $_ } | Select-Object -First 1
}

# Writes one platform's companion as a module without commands, so that PowerShell can install it. Gives its folder.
function Build-Companion([string] $Platform, [string] $Parent = (Split-Path $BuiltModule)) {
    if (-not $CompanionLibraries.ContainsKey($Platform)) {
        throw "There is no companion for '$Platform'. Choose from: $(($CompanionLibraries.Keys | Sort-Object) -join ', ')."
    }
    [string] $name = "LmAdapt.Onnx.$Platform"
    [string] $folder = New-EmptyFolder (Join-Path $Parent $name)
    [string] $package = Get-OnnxRuntimePackage
    Copy-Item -LiteralPath "$package/runtimes/$Platform/native/$($CompanionLibraries[$Platform])" -Destination $folder
    Copy-Item -LiteralPath "$package/LICENSE", "$package/ThirdPartyNotices.txt" -Destination $folder

    [string] $version = ([xml] [IO.File]::ReadAllText("$Root/Directory.Build.props")).Project.PropertyGroup.Version
    [guid] $id = [guid]::new([byte[]] [Security.Cryptography.SHA256]::HashData([Text.Encoding]::UTF8.GetBytes($name))[0..15])
    [IO.File]::WriteAllText("$folder/$name.psd1", @"
@{
    ModuleVersion     = '$version'
    GUID              = '$id'
    Author            = 'The LmAdapt authors'
    Description       = 'ONNX Runtime $(Split-Path $package -Leaf) for $Platform, with which LmAdapt runs neural acoustic models.'
    FunctionsToExport = @()
    CmdletsToExport   = @()
    AliasesToExport   = @()
}

"@)
    $folder
}
