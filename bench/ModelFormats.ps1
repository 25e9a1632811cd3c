# KenLM's binaries of the pool's model: written beside build_binary, opened beside the ARPA file, and listed.
# KENLM_BIN names the folder of build_binary.
param(
    [int] $Order = 3,
    # The shares of the pool's lines to build models from. Several show how the times grow.
    [double[]] $Share = 1,
    # Leaves build_binary out, which takes most of the time.
    [switch] $NoPeer
)
. "$PSScriptRoot/Common.ps1"
if (-not $NoPeer -and -not $env:KENLM_BIN) { throw 'Set KENLM_BIN to the folder of KenLM''s programs.' }
$folder = (New-Item -ItemType Directory -Force -Path (Join-Path (Get-BenchFolder) 'formats')).FullName
$arpa = "$folder/model.arpa"

# Each of these runs in a new process, and prints the milliseconds of the step that it is named after.
$writing = {
    $model = Import-LanguageModel $args[0]
    $clock = [Diagnostics.Stopwatch]::StartNew()
    $model | Export-LanguageModel $args[1] -Format $args[2]
    $clock.ElapsedMilliseconds
}
$opening = {
    $clock = [Diagnostics.Stopwatch]::StartNew()
    $null = Import-LanguageModel $args[0]
    $clock.ElapsedMilliseconds
}
$listing = {
    $clock = [Diagnostics.Stopwatch]::StartNew()
    $model = (Import-LanguageModel $args[0]).ToBackoff([LmAdapt.Runtime.Job]::new())
    $clock.ElapsedMilliseconds
    $model | Export-LanguageModel $args[1]
}

function Get-StepTime([psobject] $Run) { [math]::Round([int] $Run.Output / 1000, 2) }

function Test-SameFile([string] $First, [string] $Second) { (Get-FileHash -LiteralPath $First).Hash -eq (Get-FileHash -LiteralPath $Second).Hash }

# Writes the ARPA file, and gives its counts.
function Initialize-Model([double] $Part) {
    $pool = Get-PoolText
    $lines = [long] (-split (& wc -l $pool))[0]
    $null = Measure-Process 'head', '-n', ([long] ($lines * $Part)) -InputFile $pool -OutputFile "$folder/text.txt"
    $building = {
        $model = New-LanguageModel $args[0] -Order $args[1]
        $model | Export-LanguageModel $args[2]
        $model.NGramCount -join ' / '
    }
    (Measure-Script $building "$folder/text.txt", $Order, $arpa).Output
}

function Measure-Writing([string] $Kind, [System.Collections.Specialized.OrderedDictionary] $Row) {
    $ours = Measure-Script $writing $arpa, "$folder/ours.$Kind", "KenLM$Kind"
    $Row["$Kind, seconds to write"] = Get-StepTime $ours
    $Row["$Kind, seconds of the whole process from ARPA"] = $ours.Wall
    if ($NoPeer) { return }
    $theirs = Measure-Process "$env:KENLM_BIN/build_binary", $Kind.ToLowerInvariant(), $arpa, "$folder/theirs"
    $Row["$Kind, seconds of build_binary"] = $theirs.Wall
    $Row["$Kind, ratio of writing / of the whole process"] = '{0:F2} / {1:F2}' -f ((Get-StepTime $ours) / $theirs.Wall), ($ours.Wall / $theirs.Wall)
    $Row["$Kind, same bytes"] = Test-SameFile "$folder/ours.$Kind" "$folder/theirs"
}

try {
    foreach ($part in $Share) {
        $row = [ordered] @{ 'Share of the pool' = $part; 'N-grams' = Initialize-Model $part }
        Measure-Writing 'Trie' $row
        Measure-Writing 'Probing' $row
        foreach ($file in 'model.arpa', 'ours.Trie', 'ours.Probing') {
            $row["Seconds to open $file"] = Get-StepTime (Measure-Script $opening "$folder/$file")
        }
        $listed = Measure-Script $listing "$folder/ours.Probing", "$folder/listed.arpa"
        $row['Seconds to list'] = Get-StepTime $listed
        $row['Megabytes to list'] = [int] $listed.Memory
        $row['Listing equals the ARPA file'] = Test-SameFile $arpa "$folder/listed.arpa"
        [pscustomobject] $row | Format-List
    }
}
finally { Remove-Item -LiteralPath $folder -Recurse }
