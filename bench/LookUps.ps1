<#
.SYNOPSIS
Single look-ups on one thread, in a beam search's order, beside KenLM's trie and its probing tables.
.DESCRIPTION
LookUps/BeamTrace.cs records a search through selection/test.txt with the pool's trigram, and each side repeats it in a new process.
Opening the model is left out. Our time includes making the index that speeds up its look-ups.
KENLM_LOOKUPS names the program that Peers/kenlm-lookups.cpp gives, built against KenLM.
#>
param([int] $Rounds = 5)
. "$PSScriptRoot/KenLM.Common.ps1"
if (-not $env:KENLM_LOOKUPS) { throw 'Set KENLM_LOOKUPS to the program that bench/Peers/kenlm-lookups.cpp gives.' }

$null = dotnet build "$PSScriptRoot/LookUps"
[string[]] $program = 'dotnet', "$PSScriptRoot/../artifacts/bin/LmAdapt.Bench.LookUps/release/LmAdapt.Bench.LookUps.dll"
[string] $trace = (New-Item -ItemType Directory -Force -Path "$Folder/look-ups").FullName
if (-not (Test-Path -LiteralPath "$trace/steps.bin")) {
    $null = Measure-Process ($program + 'Record' + (Get-OwnBinary) + $trace + "$Data/selection/test.txt")
}

[Collections.Specialized.OrderedDictionary] $sides = [ordered] @{
    LmAdapt = $program + 'Replay' + (Get-OwnBinary)
    Trie    = $env:KENLM_LOOKUPS, (Get-KenLMBinary kenlm.trie trie)
    Probing = $env:KENLM_LOOKUPS, (Get-KenLMBinary kenlm.probing probing)
}
[object[]] $runs = foreach ($round in 1..$Rounds) {
    foreach ($side in $sides.Keys) {
        [double] $seconds, [double] $count, [double] $sum = -split (Measure-Process ($sides[$side] + $trace)).Output
        [pscustomobject] @{ Side = $side; Nanoseconds = 1e9 * $seconds / $count; LookUps = $count; MeanScore = $sum / $count }
    }
}

[double[]] $ours = ($runs | Where-Object Side -EQ LmAdapt).Nanoseconds
foreach ($side in $sides.Keys) {
    [object[]] $own = $runs | Where-Object Side -EQ $side
    '{0,-8} {1:F0} ns for each of {2:N0} look-ups, mean score {3:F6}; our time over this: {4}' -f
    $side, (Get-Median $own.Nanoseconds), $own[0].LookUps, $own[0].MeanScore, (Format-Ratio $ours $own.Nanoseconds)
}
