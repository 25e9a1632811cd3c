# What the faults and their cures work with. All texts are model-written.
. "$PSScriptRoot/../Recipes/Support.ps1"
. "$PSScriptRoot/../Support/Files.ps1"
. "$PSScriptRoot/../Support/WebServer.ps1"

$kaldi = Convert-Path -LiteralPath "$PSScriptRoot/../../Unit/Formats/Kaldi/Samples"
$kenlm = Convert-Path -LiteralPath "$PSScriptRoot/../../Unit/Formats/Samples"
$background = "$Samples/background"
$talk = "$Samples/talks/reference/bees.txt"
$inDomain = "$Samples/selection/in-domain.txt"
$pool = "$Samples/pool"
$scores = "$Samples/ctc/scores"
$tokens = "$Samples/ctc/tokens.json"
$documents = "$env:LMADAPT_DATA/formats/documents"
$acoustic = "$env:LMADAPT_DATA/acoustic-model"
$speech = "$env:LMADAPT_DATA/audiobooks/dev/audio/1088-134318/1088-134318-0000.opus"
$model = New-LanguageModel $background -WarningAction SilentlyContinue
$garden = 'we plant peas', 'we keep bees', 'today we plant beans' | New-LanguageModel -Smoothing WittenBell
$arpa = '\data\', 'ngram 1=3', '', '\1-grams:', '-99 <s>', '-0.3 </s>', '-0.3 peas', '', '\end\'
$slf = 'VERSION=1.0', 'N=3 L=2', 'I=0 t=0', 'I=1 t=1', 'I=2 t=2', 'J=0 S=0 E=1 W=we a=-1', 'J=1 S=1 E=2 W=plant a=-1'
$step = '{ id: size, run: Measure-TextCorpus, with: { Corpus: a.txt } }'

# An error from a method or a parameter is wrapped in one of PowerShell's.
function Get-ErrorId([Management.Automation.ErrorRecord] $Record) {
    for ($cause = $Record.Exception; $cause; $cause = $cause.InnerException) {
        if ($cause -is [LmAdapt.Runtime.LmAdaptException]) { return $cause.Id }
    }
    $Record.FullyQualifiedErrorId -replace ',.*'
}

function Edit-File([string] $Path, [string] $Old, [string] $New) {
    [IO.File]::WriteAllText("$PWD/$Path", [IO.File]::ReadAllText("$PWD/$Path").Replace($Old, $New))
}

function Copy-Changed([string] $Source, [string] $Path, [scriptblock] $Change) {
    $bytes = [IO.File]::ReadAllBytes((Convert-Path -LiteralPath $Source))
    & $Change $bytes
    [IO.File]::WriteAllBytes("$PWD/$Path", $bytes)
}

function Copy-Cut([string] $Source, [string] $Path, [int] $Length) {
    [IO.File]::WriteAllBytes("$PWD/$Path", [IO.File]::ReadAllBytes((Convert-Path -LiteralPath $Source))[0..($Length - 1)])
}

function Get-Text([object] $Corpus) { (Get-CorpusSentence $Corpus).Text -join '|' }

function Write-Speech([string] $Path, [string] $Text = 'we plant peas') { flite -voice slt -t $Text -o "$PWD/$Path" }

function Copy-AcousticModel { Copy-Item -LiteralPath $acoustic am -Recurse }

function Test-Heard([object] $Transcript) { $Transcript.Utterances[0].Text -like 'chapter twelve*' }

# Writes r.yaml with these steps, beside a.txt, and runs it.
function Invoke-Step([string[]] $Text, [hashtable] $Option = @{}) {
    Write-File a.txt 'we plant peas'
    Write-File r.yaml "steps: [$($Text -join ', ')]"
    Invoke-LmRecipe ./r.yaml -OutputDirectory run @Option
}

function Invoke-Edited([string] $Old, [string] $New) {
    Edit-File r.yaml $Old $New
    Invoke-LmRecipe ./r.yaml -OutputDirectory run
}

function Invoke-WithVariable([string] $Name, [string] $Value, [scriptblock] $Action) {
    $earlier = [Environment]::GetEnvironmentVariable($Name)
    Set-Item "env:$Name" $Value
    try { & $Action }
    finally { if ($earlier) { Set-Item "env:$Name" $earlier } else { Remove-Item "env:$Name" } }
}

# Runs a command in a new PowerShell, for faults that last as long as the process, and throws its error here.
function Invoke-Apart([string] $Command) {
    $script = "Import-Module `$args[0]; Set-Location -LiteralPath `$args[1]
        `$said = try { `$null = $Command; 'Done' } catch { `$_.FullyQualifiedErrorId }
        Set-Content said.txt `$said"
    (Start-Shell ([scriptblock]::Create($script)) $ModuleFolder, $PWD.ProviderPath).WaitForExit()
    $said = Get-Content said.txt
    if ($said -ne 'Done') { throw $said }
    $true
}
