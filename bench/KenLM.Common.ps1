# The pool's models in KenLM's files and in ours. KENLM_BIN names the folder of lmplz, query and build_binary.
. "$PSScriptRoot/Common.ps1"
if (-not $env:KENLM_BIN) { throw 'Set KENLM_BIN to the folder of KenLM''s programs.' }

[string] $KenLM = $env:KENLM_BIN
[string] $Folder = Get-BenchFolder
[string] $Pool = Get-PoolText

function Get-KenLMArpa {
    [string] $path = "$Folder/kenlm.arpa"
    if (-not (Test-Path -LiteralPath $path)) {
        $null = Measure-Process "$KenLM/lmplz", '-o', 3, '-S', '1G' -InputFile $Pool -OutputFile "$path.part"
        Move-Item -LiteralPath "$path.part" -Destination $path
    }
    $path
}

function Get-KenLMBinary([string] $Name, [string[]] $Option, [string] $Arpa = (Get-KenLMArpa)) {
    [string] $path = "$Folder/$Name"
    if (-not (Test-Path -LiteralPath $path)) { $null = Measure-Process (@("$KenLM/build_binary") + $Option + $Arpa + $path) }
    $path
}

function Get-OwnBinary {
    [string] $path = "$Folder/pool.lmb"
    if (-not (Test-Path -LiteralPath $path)) {
        $null = Measure-Script { New-LanguageModel $args[0] | Export-LanguageModel $args[1] } $Pool, $path
    }
    $path
}

# The median of the ratios of runs that were made in turn, and their range.
function Format-Ratio([double[]] $Ours, [double[]] $Theirs) {
    [double[]] $ratios = 0..($Ours.Count - 1) | ForEach-Object { $Ours[$_] / $Theirs[$_] } | Sort-Object
    '{0:F2} ({1:F2} to {2:F2})' -f (Get-Median $ratios), $ratios[0], $ratios[-1]
}
