<#
.SYNOPSIS
Word errors of recognising, adapting and recognising again on the audiobooks, each row beside its unadapted control.
.DESCRIPTION
Every row starts from the stock Sphinx model and uses default settings. The steps of Invoke-AdaptiveRecognition are taken one
by one here, so that all rows share one run of the encoder; the tests check that this gives the same words.
The default is a quick look. "-Set eval -Row Pool, Related, Both" gives the table in docs/recording.md. With -Folder, the
transcripts are kept there, and a later run decodes only those that are missing.
#>
param(
    [ValidateSet('dev', 'eval')] [string] $Set = 'dev',
    [ValidateSet('Pool', 'Related', 'Both', 'Notes')] [string[]] $Row = @('Related', 'Notes'),
    [int] $First = [int]::MaxValue,
    [string] $Folder
)
. "$PSScriptRoot/Recording.Common.ps1"

# A control knows all the general text that its row knows, but nothing of the chapter.
[hashtable] $controls = @{ Pool = 'StockAndPool'; Both = 'StockAndPool'; Related = 'Stock'; Notes = 'Stock' }
[string[]] $systems = @('Stock') + $controls[$Row] + $Row | Select-Object -Unique
[double] $significant = 0.05

[object[]] $chapters = Get-Chapter $Set -First $First
[LmAdapt.Models.LanguageModel] $stock = Import-LanguageModel $StockModelPath
[LmAdapt.Text.Corpus] $pool = Import-TextCorpus (Join-Path $Data 'pool')
[LmAdapt.Models.LanguageModel] $stockAndPool = $null
[hashtable] $common = @{ Model = $stock; Target = 'SameSpeech' }

# A command that stays open, so that its inputs share its work although they come one at a time.
function Open-Pipeline([scriptblock] $Command) {
    [Management.Automation.SteppablePipeline] $pipeline = $Command.GetSteppablePipeline()
    $pipeline.Begin($true)
    $pipeline
}

[Management.Automation.SteppablePipeline] $poolAdapter = Open-Pipeline { Invoke-LmAdaptation @common -Pool $pool }

function Get-Model([string] $System, [object] $Chapter, [LmAdapt.Text.Transcript] $FirstPass) {
    switch ($System) {
        'Stock' { $stock }
        'StockAndPool' {
            if (-not $stockAndPool) { $script:stockAndPool = $stock, ($pool | New-LanguageModel) | Merge-LanguageModel -Weight 0.7, 0.3 }
            $stockAndPool
        }
        'Pool' { $poolAdapter.Process($FirstPass) }
        'Related' { Invoke-LmAdaptation $FirstPass @common -Pool $Chapter.Related }
        'Both' { $poolAdapter.Process(@($FirstPass, $Chapter.Related)) }
        'Notes' { Invoke-LmAdaptation $FirstPass @common -Term $Chapter.Notes }
    }
}

function Get-TranscriptPath([string] $System, [object] $Chapter) { Join-Path $Folder "$System/$($Chapter.Name).jsonl" }

function Save-Transcript([object] $Chapter) {
    [Management.Automation.SteppablePipeline] $decoder = Open-Pipeline { Invoke-SpeechRecognition $Chapter.Audio -AcousticModel $AcousticModel }
    try {
        [LmAdapt.Text.Transcript] $firstPass = $null
        foreach ($system in $systems) {
            [string] $path = Get-TranscriptPath $system $Chapter
            if (-not (Test-Path -LiteralPath $path)) { $decoder.Process((Get-Model $system $Chapter $firstPass)) | Export-Transcript $path }
            if ($system -eq 'Stock') { $firstPass = Import-Transcript $path }
        }
    }
    finally { $decoder.Dispose() }
}

function Compare-System([object[]] $Chapter, [string] $System, [string] $Baseline) {
    [string[]] $before = $Chapter | ForEach-Object { Get-TranscriptPath $Baseline $_ }
    [string[]] $after = $Chapter | ForEach-Object { Get-TranscriptPath $System $_ }
    [LmAdapt.Text.Transcript] $reference = Import-Transcript $Chapter.Reference
    [pscustomobject] @{
        Before = Import-Transcript $before | Measure-WordErrorRate $reference
        After  = Import-Transcript $after | Measure-WordErrorRate $reference
        P      = (Compare-WordErrorRate $reference (Import-Transcript $after) -Baseline (Import-Transcript $before)).MatchedPairsP
    }
}

if (-not $Folder) { $Folder = Join-Path (Get-BenchFolder) "audiobooks-$([guid]::NewGuid())" }
$null = $systems | ForEach-Object { New-Item -ItemType Directory -Force -Path (Join-Path $Folder $_) }
foreach ($chapter in $chapters) { Save-Transcript $chapter }

[object[]] $table = foreach ($system in $Row) {
    [object] $all = Compare-System $chapters $system $controls[$system]
    [object[]] $worse = @($chapters | ForEach-Object { Compare-System $_ $system 'Stock' } | Where-Object { $_.After.Errors -gt $_.Before.Errors })
    [pscustomobject] @{
        Row                = $system
        Errors             = $all.After.Errors
        Rate               = '{0:P2}' -f $all.After.WordErrorRate
        Control            = $controls[$system]
        ControlErrors      = $all.Before.Errors
        ControlRate        = '{0:P2}' -f $all.Before.WordErrorRate
        MatchedPairsP      = '{0:G2}' -f $all.P
        WorseThanFirstPass = $worse.Count
        Significantly      = @($worse | Where-Object P -LT $significant).Count
    }
}
$table | Format-Table | Out-String -Width 160
