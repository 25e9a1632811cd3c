<#
.SYNOPSIS
Compares a folder that "build.ps1 Data" laid out with the data behind the manual's figures, which LMADAPT_DATA names.
.DESCRIPTION
Opus files differ from one run of the encoder to the next, so the clips are compared by the errors that are heard in them.
#>
param([Parameter(Mandatory)] [string] $Folder, [int] $Talks = 2)
. "$PSScriptRoot/Recording.Common.ps1"

[object[]] $files = foreach ($file in Get-ChildItem -LiteralPath $Folder -Recurse -File) {
    [string] $relative = [IO.Path]::GetRelativePath((Convert-Path -LiteralPath $Folder), $file.FullName)
    [string] $known = Join-Path $Data $relative
    [pscustomobject] @{
        Kind   = $relative -replace '[\\/][^\\/]*$' -replace '[\\/](dev|eval)' -replace '(?<=audio)[\\/].*'
        IsSame = (Get-FileHash -LiteralPath $known).Hash -eq (Get-FileHash -LiteralPath $file.FullName).Hash
    }
}
foreach ($kind in $files | Group-Object Kind) { '{0}: {1} of {2} files are the same' -f $kind.Name, @($kind.Group.IsSame -eq $true).Count, $kind.Count }

[object[]] $chapters = Get-Chapter dev -First $Talks
foreach ($root in $Data, $Folder) {
    [string[]] $audio = $chapters.Name | ForEach-Object { "$root/audiobooks/dev/audio/$_" }
    [object] $heard = Invoke-SpeechRecognition $audio -AcousticModel "$root/acoustic-model" -Model $StockModelPath
    "${root}: $(Measure-WordErrorRate $chapters.Reference $heard)"
}
