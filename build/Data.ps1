# Lays out public data from its repositories at fixed commits. Needs git, and ffmpeg for the audiobooks.

. "$PSScriptRoot/Data/Repository.ps1"
. "$PSScriptRoot/Data/AcousticModel.ps1"
. "$PSScriptRoot/Data/Audiobooks.ps1"
. "$PSScriptRoot/Data/Calls.ps1"

# A part is made under another name first, so a folder that has its name is complete and is left alone.
function New-DataFolder([string] $Path) {
    if (-not $Path) { throw 'Name the folder for the data with -Data, or in LMADAPT_DATA.' }
    [string] $target = (New-Item -ItemType Directory -Force -Path $Path).FullName
    [Collections.Specialized.OrderedDictionary] $parts = [ordered] @{
        'acoustic-model' = ${function:Write-AcousticModel}
        'calls'          = ${function:Write-Call}
        'audiobooks'     = ${function:Write-Audiobook}
    }
    foreach ($name in $parts.Keys) {
        [string] $folder = Join-Path $target $name
        if (Test-Path -LiteralPath $folder) { Write-Host "$folder is there already."; continue }
        [string] $partial = New-EmptyFolder "$folder.partial"
        [string] $downloads = New-EmptyFolder "$folder.downloads"
        & $parts[$name] $partial $downloads
        Remove-Item -LiteralPath $downloads -Recurse -Force -ProgressAction SilentlyContinue
        Move-Item -LiteralPath $partial -Destination $folder
        Write-Host "Laid out $folder"
    }
    Write-Host "Set LMADAPT_DATA to $target. docs/data.md has the licences."
}
