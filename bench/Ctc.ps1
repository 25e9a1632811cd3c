<#
.SYNOPSIS
Invoke-CtcDecoding beside pyctcdecode and Flashlight: seconds on one thread and word errors, with the same beam, weights and trigram.
.DESCRIPTION
The scores are invented for sentences of audiobooks/eval, by Peers/ctc-scores.py. The trigram is of the lectures' background.
Loading it is left out on every side. Needs numpy. A peer runs if its variable is set:
PYCTCDECODE     a PYTHONPATH on which python3 finds pyctcdecode and KenLM's module;
FLASHLIGHT_CTC  the program that Peers/flashlight-ctc.cpp gives, built against flashlight/text and KenLM.
#>
param([int] $Sentences = 60, [int] $Beam = 100, [int] $Runs = 3, [string] $Python = '/usr/bin/python3')
. "$PSScriptRoot/Common.ps1"

[string] $folder = (New-Item -ItemType Directory -Force -Path (Join-Path (Get-BenchFolder) "ctc-$Sentences")).FullName
& $Python "$PSScriptRoot/Peers/ctc-scores.py" $folder $Sentences @((Get-ChildItem "$Data/audiobooks/eval/reference" | Sort-Object Name).FullName)
[string[]] $scores = (Get-ChildItem "$folder/*.npy").FullName
[string] $arpa = Join-Path (Get-BenchFolder) 'ctc-lectures.arpa'
if (-not (Test-Path -LiteralPath $arpa)) { New-LanguageModel "$Data/lectures/background" | Export-LanguageModel $arpa }
[object] $model = Import-LanguageModel $arpa
Set-Content -LiteralPath "$folder/words.txt" @($model.Vocabulary.GetWords())

# Each decoder gives lines of "id words", and then its seconds.
function Invoke-Ours([object] $Model) {
    [Diagnostics.Stopwatch] $watch = [Diagnostics.Stopwatch]::StartNew()
    [object] $heard = Invoke-CtcDecoding $scores "$folder/tokens.json" -Model $Model -Beam $Beam -ThrottleLimit 1
    [double] $seconds = $watch.Elapsed.TotalSeconds
    $heard.Utterances | ForEach-Object { "$($_.Id) $($_.Text)" }
    "$seconds"
}

[Collections.Specialized.OrderedDictionary] $decoders = [ordered] @{ 'LmAdapt' = { Invoke-Ours $model }; 'LmAdapt, no model' = { Invoke-Ours $null } }
if ($env:PYCTCDECODE) {
    $env:PYTHONPATH = $env:PYCTCDECODE
    $decoders['pyctcdecode'] = { (Measure-Process (@($Python, "$PSScriptRoot/Peers/pyctcdecode-ctc.py", $arpa, $Beam) + $scores)).Output }
}
if ($env:FLASHLIGHT_CTC) {
    $decoders['Flashlight'] = { (Measure-Process (@($env:FLASHLIGHT_CTC, $arpa, "$folder/words.txt", $Beam) + $scores)).Output }
}

Set-Content -LiteralPath "$folder/said.trn" ((Get-Content -LiteralPath "$folder/reference.txt") -replace '^(\S+) ?(.*)', '$2 ($1)')
$decoders.Keys | ForEach-Object {
    [double[]] $seconds = foreach ($run in 1..$Runs) {
        [string[]] $output = & $decoders[$_]
        $output[-1]
    }
    Set-Content -LiteralPath "$folder/heard.trn" (@($output | Select-Object -SkipLast 1) -replace '^(\S+) ?(.*)', '$2 ($1)')
    [object] $result = Measure-WordErrorRate "$folder/said.trn" "$folder/heard.trn"
    [pscustomobject] @{ Decoder = $_; Seconds = [math]::Round((Get-Median $seconds), 3); Errors = $result.Errors; Words = $result.Words }
} | Format-Table
