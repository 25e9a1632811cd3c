# What a list of terms gains on real speech, with PocketSphinx's stock model as the general one. Figures are in docs/terms.md.
#   -Set eval -Talks 14                 the table, with the built-in decoder
#   -Talks 6 -Boost 0.125, 0.5, 1, 2    the search for the default boost, on dev
#   -Talks 6 -ByFrequency               how often words of each frequency are heard right, on dev
#   -Decoder PocketSphinx               names that its dictionary lacks, on the first clips that have one
param(
    [ValidateSet('dev', 'eval')] [string] $Set = 'dev',
    [int] $Talks = 1,
    [double[]] $Boost = @(),
    [ValidateSet('BuiltIn', 'PocketSphinx')] [string] $Decoder = 'BuiltIn',
    [int] $Clips = 4,
    [switch] $ByFrequency
)
. "$PSScriptRoot/Recording.Common.ps1"

[string] $sphinx = '/usr/share/pocketsphinx/model/en-us'
[string] $folder = "$Data/audiobooks/$Set"
[LmAdapt.Models.LanguageModel] $stock = Import-LanguageModel $StockModelPath

# A thousand entries of the other chapters' notes, none of whose words is spoken in this one.
function Get-UnspokenTerm([string] $Reference) {
    [Collections.Generic.HashSet[string]] $spoken = [string[]] (-split (Get-Content $Reference -Raw))
    Get-Content "$Data/audiobooks/*/notes/*.txt" | Sort-Object -Unique |
        Where-Object { -not $spoken.Overlaps([string[]] (-split $_.ToLowerInvariant())) } | Get-Random -Count 1000 -SetSeed 1
}

function Get-Model([string] $Talk) {
    [string] $notes = "$folder/notes/$Talk.txt"
    [Collections.Specialized.OrderedDictionary] $models = [ordered]@{ 'Stock' = $stock }
    foreach ($factor in $Boost) { $models["Notes, -Boost $factor"] = $stock | Add-LanguageModelTerm $notes -Boost $factor }
    if ($Boost) { return $models }

    $models['Notes'] = $stock | Add-LanguageModelTerm $notes
    if ($Decoder -eq 'PocketSphinx') { return $models }
    $models['Key terms'] = $stock | Add-LanguageModelTerm (Get-KeyTerm "$folder/related/$Talk.txt" -Model $stock)
    $models['Unspoken terms'] = $stock | Add-LanguageModelTerm (Get-UnspokenTerm "$folder/reference/$Talk.txt")
    $models
}

function Measure-Talk([string] $Talk) {
    [string[]] $lines = Get-Content "$folder/reference/$Talk.txt"
    [string[]] $terms = Get-Content "$folder/notes/$Talk.txt"
    [hashtable] $recogniser = @{ AcousticModel = "$Data/acoustic-model" }
    if ($Decoder -eq 'PocketSphinx') {
        $recogniser = @{ Lexicon = $lexicon; WarningAction = 'SilentlyContinue' }
        $terms = @(-split "$terms".ToLowerInvariant() | Where-Object { -not $lexicon.Contains($_) })
        $lines = @($lines | Where-Object { -split $_ | Where-Object { $terms -contains $_ } } | Select-Object -First $Clips)
        if (-not $lines) { return }
    }

    [string] $reference = Join-Path (Get-BenchFolder) 'terms-reference.txt'
    $lines | Set-Content $reference
    [string[]] $audio = $lines | ForEach-Object { "$folder/audio/$Talk/$((-split $_)[0]).*" }
    [Collections.Specialized.OrderedDictionary] $models = Get-Model $Talk
    foreach ($name in $models.Keys) {
        [LmAdapt.Text.Transcript] $heard = $models[$name] | Invoke-SpeechRecognition -Audio $audio @recogniser
        [object] $result = Measure-WordErrorRate (Import-Transcript $reference -Format Kaldi) $heard -Term $terms
        [double] $right = $result.TermRecall * $result.TermWords
        [pscustomobject]@{
            Model = $name; Errors = $result.Errors; Words = $result.Words; TermWords = $result.TermWords
            Heard = $heard.Utterances | ForEach-Object { "$_" }
            TermsRight = $right; TermsHeard = $(if ($right) { $right / $result.TermPrecision } else { 0 })
        }
    }
}

function Get-Sum([object[]] $Row, [string] $Property) { ($Row | Measure-Object $Property -Sum).Sum }

# The matched-pairs test of one model's rows against another's.
function Get-PValue([object[]] $Row, [object[]] $Control) {
    if (-not $Control) { return }
    [string] $before = Join-Path (Get-BenchFolder) 'terms-control.trn'
    [string] $after = Join-Path (Get-BenchFolder) 'terms-heard.trn'
    $Control.Heard | Set-Content $before
    $Row.Heard | Set-Content $after
    '{0:G2}' -f (Compare-WordErrorRate $chapters.Reference $after -Baseline $before -SkipMissing -WarningAction Ignore).MatchedPairsP
}

function Measure-Frequency {
    [object] $said = Import-Transcript $chapters.Reference
    [object] $heard = $stock | Invoke-SpeechRecognition $chapters.Audio -AcousticModel $AcousticModel
    [string[]] $words = -split $said.Utterances.Text | Sort-Object -Unique | Where-Object { $stock.Vocabulary.Contains($_) }
    foreach ($band in $words | Group-Object { [math]::Floor(2 * $stock.GetLog10Probability($_)) / 2 } | Sort-Object { $_.Values[0] }) {
        [object] $result = Measure-WordErrorRate $said $heard -Term $band.Group
        'From log10 p = {0}: {1:P0} of {2} are heard' -f $band.Name, $result.TermRecall, $result.TermWords
    }
}

[object[]] $chapters = Get-Chapter $Set -First $Talks
if ($ByFrequency) { return Measure-Frequency }

[LmAdapt.Speech.Lexicon] $lexicon = Import-Lexicon "$sphinx/cmudict-en-us.dict"
[IDisposable] $LmAdaptSharedEncodings = New-SharedEncoding
try { [object[]] $rows = $chapters | ForEach-Object { Measure-Talk $_.Name } }
finally { $LmAdaptSharedEncodings.Dispose() }
foreach ($name in $rows.Model | Select-Object -Unique) {
    [object[]] $own = $rows | Where-Object Model -eq $name
    [pscustomobject]@{
        Model     = $name
        Errors    = Get-Sum $own Errors
        ErrorRate = '{0:P2}' -f ((Get-Sum $own Errors) / (Get-Sum $own Words))
        TermWords = Get-Sum $own TermWords
        Recall    = '{0:P1}' -f ((Get-Sum $own TermsRight) / (Get-Sum $own TermWords))
        Precision = '{0:P1}' -f ((Get-Sum $own TermsRight) / [math]::Max(1, (Get-Sum $own TermsHeard)))
        PToStock  = Get-PValue $own ($rows | Where-Object Model -eq Stock)
        PToNotes  = Get-PValue $own ($rows | Where-Object Model -eq Notes)
    }
}
