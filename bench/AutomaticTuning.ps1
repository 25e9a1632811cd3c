<#
.SYNOPSIS
Word errors of a second pass over audiobooks/dev as the constants of Invoke-LmAdaptation vary.
.DESCRIPTION
Each row changes the defaults in one way. A change is 'Name=Value' for a constant of AutoSettings, 'Source.Name=Value' for one of
a source, 'Skip=Step' or 'MaxNGram=Number'; join several with ';'. The default is a quick look at two chapters.
.EXAMPLE
./bench/AutomaticTuning.ps1 -First 6 -Change Skip=SoundAlikes, Beta=1, 'Documents.Odds=3.5;Documents.Bonus=0.3'
.EXAMPLE
./bench/AutomaticTuning.ps1 -First 6 -Source Pool -Change MaxNGram=100000000
#>
param(
    [ValidateSet('Related', 'Pool', 'Both')] [string] $Source = 'Related',
    [string[]] $Change = @('Skip=SoundAlikes', 'Beta=0.5', 'LetterPrice=1.2', 'Documents.Odds=1', 'Documents.Pull=0.5', 'ByHistory=True'),
    [int] $First = 2
)
. "$PSScriptRoot/Recording.Common.ps1"

# The constants are not for users to set, so they are reached by reflection.
[Reflection.BindingFlags] $hidden = 'NonPublic, Instance'
[type] $settingsType = [LmAdapt.Adaptation.AutoAdapter].Assembly.GetType('LmAdapt.Adaptation.AutoSettings')
[LmAdapt.Runtime.Job] $job = [LmAdapt.Runtime.Job]::new()
[LmAdapt.Models.LanguageModel] $stock = Import-LanguageModel $StockModelPath
[LmAdapt.Adaptation.PoolIndex] $index = if ($Source -ne 'Related') { New-PoolIndex (Join-Path $Data 'pool') }

# A copy of a record with one value changed, which may lie in a record within it.
function Copy-Record([object] $Record, [string[]] $Path, [string] $Value) {
    [object] $copy = $Record.GetType().GetMethod('<Clone>$').Invoke($Record, @())
    [Reflection.PropertyInfo] $property = $Record.GetType().GetProperty($Path[0])
    if ($Path.Count -gt 1) { $property.SetValue($copy, (Copy-Record $property.GetValue($Record) $Path[1] $Value)) }
    else { $property.SetValue($copy, [Convert]::ChangeType($Value, $property.PropertyType, [cultureinfo]::InvariantCulture)) }
    $copy
}

function Get-Option([string] $Changes, [object] $Chapter) {
    [LmAdapt.Adaptation.AutoOptions] $options = [LmAdapt.Adaptation.AutoOptions]::new()
    $options.Target = 'SameSpeech'
    if ($index) { $options.Index = $index } else { $options.Pool = Import-TextCorpus $Chapter.Related }
    [object] $settings = $settingsType.GetProperty('SameSpeech').GetValue($null)
    foreach ($pair in $Changes -split ';' -match '=') {
        [string] $name, [string] $value = $pair -split '='
        switch ($name) {
            'Skip' { $options.Skip = [LmAdapt.Adaptation.AdaptationMethod[]] $value }
            'MaxNGram' { $options.MaxNGram = [long] $value }
            default { $settings = Copy-Record $settings ($name -split '\.') $value }
        }
    }
    $options.GetType().GetProperty('Settings', $hidden).SetValue($options, $settings)
    $options
}

function Get-AdaptedModel([string] $Changes, [object] $Chapter, [LmAdapt.Text.Transcript] $FirstPass) {
    [LmAdapt.Adaptation.AutoAdapter] $adapter = [LmAdapt.Adaptation.AutoAdapter]::new($stock, (Get-Option $Changes $Chapter), $job)
    if ($Source -ne 'Both') { return $adapter.Adapt($FirstPass, $job) }

    # A file of the first pass, with its confidences, makes the other file its notes.
    [string] $heard = Join-Path (Get-BenchFolder) "first-pass-$PID.jsonl"
    $FirstPass | Export-Transcript $heard
    $adapter.Adapt([LmAdapt.Text.Corpus] (Import-TextCorpus $heard, $Chapter.Related), $job)
}

function Get-FixedMixture([object] $Chapter) {
    [LmAdapt.Models.LanguageModel] $related = Import-TextCorpus $Chapter.Related -Normalize -SpellNumbers | New-LanguageModel
    $stock, $related | Merge-LanguageModel -Weight 0.6, 0.4
}

function Measure-Row([string] $Row, [LmAdapt.Text.Transcript] $Heard, [object] $Chapter) {
    [pscustomobject] @{ Row = $Row; Errors = ($Heard | Measure-WordErrorRate $Chapter.Reference).Errors }
}

# One command decodes all of a chapter's models, so the encoder runs once.
function Measure-Chapter([object] $Chapter) {
    [scriptblock] $command = { Invoke-SpeechRecognition $Chapter.Audio -AcousticModel $AcousticModel }
    [Management.Automation.SteppablePipeline] $decoder = $command.GetSteppablePipeline()
    try {
        $decoder.Begin($true)
        [LmAdapt.Text.Transcript] $firstPass = $decoder.Process($stock)[0]
        Measure-Row 'First pass' $firstPass $Chapter
        if ($Source -eq 'Related') { Measure-Row 'Fixed 60:40 mixture' $decoder.Process((Get-FixedMixture $Chapter))[0] $Chapter }
        foreach ($row in @('Defaults') + $Change) {
            Measure-Row $row $decoder.Process((Get-AdaptedModel $row $Chapter $firstPass))[0] $Chapter
        }
    }
    finally { $decoder.Dispose() }
}

[object[]] $results = Get-Chapter dev -First $First | ForEach-Object { Measure-Chapter $_ }
foreach ($row in $results.Row | Select-Object -Unique) {
    [int[]] $errors = ($results | Where-Object Row -EQ $row).Errors
    '{0,-44} {1,4} errors ({2})' -f $row, ($errors | Measure-Object -Sum).Sum, ($errors -join ', ')
}
