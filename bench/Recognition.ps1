# Word error rates of the adaptation methods on the synthesised lectures and on a real voice. Every setting is tuned on lectures/dev.
# Decodes take about 20 CPU minutes and are kept with the audio: delete the transcripts there to repeat them.
param([ValidateSet('eval', 'speech')] [string[]] $Set = @('eval', 'speech'))
. "$PSScriptRoot/Speech.Common.ps1"

$corpus = Import-TextCorpus "$Data/lectures/background"
$background = $corpus | New-LanguageModel -Order 3

function Get-SecondPass {
    param([string] $Name, [psobject] $Pass)
    Get-Decoded "$Name-mde" {
        foreach ($talk in $Pass.Heard.Talks) {
            $background | Invoke-MdeAdaptation $Pass.Heard.GetTalk($talk) | Invoke-SpeechRecognition (Join-Path $Pass.Audio "$talk-*.wav")
        }
    }
}

$dev = Get-FirstPass dev
$tuned = Measure-Lattice $dev.Lattices -Reference $dev.Reference -Model $background
$weights = @{ LmFactor = $tuned.LmFactor; InsertionPenalty = $tuned.InsertionPenalty }
"LM factor $($tuned.LmFactor), insertion penalty $($tuned.InsertionPenalty)"

# The arguments of Invoke-TranscriptAdaptation with what dev gives for them, so that tuning runs once and not for each talk.
function Get-Setting {
    param([hashtable] $Argument)
    $model = $background | Invoke-TranscriptAdaptation $dev.Heard.GetTalk($dev.Heard.Talks[0]) -TuneOn $dev.Reference -TuneFirstPass $dev.Heard @Argument
    Write-Host "$(@($Argument.Keys) -join ', '): weights $($model.Weight.ForEach({ $_.ToString('F3') })), threshold $($model.Threshold)"
    if ($model.Threshold) { $Argument.Threshold = $model.Threshold }
    $Argument + @{ Weight = @($model.Weight | Select-Object -Skip 1) }
}

$linear = Get-Setting @{}
$complementary = Get-Setting @{ Complementary = $true }
$selection = Get-Setting @{ Corpus = $corpus; SelectionOnly = $true }
$both = Get-Setting @{ Corpus = $corpus }
$cache = $background | New-CacheModel -TuneOn $dev.Reference
$online = $background | New-CacheModel -Method Mde -TuneOn $dev.Reference
"Cache weights $($cache.CacheWeight) and $($online.CacheWeight)"
$fourGram = $corpus | New-LanguageModel -Order 4

# Each block gives the model for one talk, from its first pass $heard and its $lattices.
$methods = [ordered]@{
    'Background'                          = { $background }
    'Background as a 4-gram'              = { $fourGram }
    'MDE'                                 = { $background | Invoke-MdeAdaptation $heard }
    'MDE on posterior counts'             = { $background | Invoke-MdeAdaptation ($background | Invoke-LatticeRescoring $lattices -Posterior @weights) }
    'Iterative scaling, 20 steps'         = { $background | Invoke-MdeAdaptation $heard -Iteration 20 }
    'Fill-up'                             = { $background, (New-LanguageModel $heard -MinCount 1, 2 -WarningAction Ignore) | Merge-LanguageModel -Method FillUp }
    'First-pass model'                    = { $background | Invoke-TranscriptAdaptation $heard @linear }
    'First-pass model, no references'     = { $background | Invoke-TranscriptAdaptation $heard }
    'First-pass model, halves swapped'    = { $swapped | Where-Object Talk -EQ $talk }
    'First-pass model, complementary'     = { $background | Invoke-TranscriptAdaptation $heard @complementary }
    'Utterance selection'                 = { $background | Invoke-TranscriptAdaptation $heard @selection }
    'First-pass model and selection'      = { $background | Invoke-TranscriptAdaptation $heard @both }
    'Cache model, unsupervised'           = { $cache }
    'Online MDE, unsupervised'            = { $online }
}

function Get-Row {
    param([string] $Method, [string] $By, [object] $Baseline, [object[]] $Hypothesis)
    $file = Join-Path (Get-BenchFolder) 'hypothesis.trn'
    $Hypothesis | Export-Transcript $file
    $result = Compare-WordErrorRate -Reference $pass.Reference -Baseline $Baseline -Hypothesis $file
    [pscustomobject]@{ Set = $name; Method = $Method; By = $By; Errors = $result.Errors; WordErrorRate = '{0:P2}' -f $result.WordErrorRate; P = '{0:G2}' -f $result.MatchedPairsP }
}

$rows = foreach ($name in $Set) {
    $pass = Get-FirstPass $name
    $pass.Lattices = Import-Lattice $pass.Lattices
    $second = Get-SecondPass $name $pass
    Get-Row 'Background' decoding $pass.Heard $pass.Heard
    Get-Row 'MDE' decoding $pass.Heard $second
    $baseline = $background | Invoke-LatticeRescoring $pass.Lattices @weights
    $swapped = if ($pass.Heard.Talks.Count -gt 1) { $background | Invoke-TranscriptAdaptation $pass.Heard -Reference $pass.Reference }
    foreach ($method in $methods.Keys) {
        $rescored = foreach ($talk in $pass.Heard.Talks) {
            $heard = $pass.Heard.GetTalk($talk)
            $lattices = $pass.Lattices | Where-Object Id -Like "$talk-*"
            & $methods[$method] | Invoke-LatticeRescoring $lattices @weights
        }
        if ($rescored) { Get-Row $method rescoring $baseline $rescored }
    }
    Get-Row 'Cache model, supervised' rescoring $baseline ($cache | Invoke-OnlineAdaptation -Lattice $pass.Lattices -Reference $pass.Reference @weights)
    Get-Row 'Online MDE, supervised' rescoring $baseline ($online | Invoke-OnlineAdaptation -Lattice $pass.Lattices -Reference $pass.Reference @weights)
    $voters = $pass.Heard, ($fourGram | Invoke-LatticeRescoring $pass.Lattices @weights), ($online | Invoke-LatticeRescoring $pass.Lattices @weights)
    Get-Row 'ROVER of the first pass, 4-gram and online MDE' voting $baseline ($voters | Merge-Transcript)
    $oracle = Measure-Lattice $pass.Lattices -Reference $pass.Reference
    [pscustomobject]@{ Set = $name; Method = 'Oracle'; By = ''; Errors = $oracle.OracleErrors; WordErrorRate = '{0:P2}' -f $oracle.OracleErrorRate; P = '' }
}
$rows | Format-Table -AutoSize | Out-String -Width 160
