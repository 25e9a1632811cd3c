# What pronunciation variants in the language model do: to perplexity in Japanese, and to word error rate on a real reader.
# The second part decodes six minutes of audio twice, and needs pocketsphinx and sox.
. "$PSScriptRoot/Speech.Common.ps1"
$WarningPreference = 'SilentlyContinue'

function Get-PlainWord {
    param([Parameter(Mandatory, ValueFromPipeline)] [string] $Text)
    process { $Text -replace '(?<=\S)\{[^{}\s]+\}' }
}

# The perplexity of words together with their readings, on the tokens whose reading the training text has.
function Measure-Reading {
    $train, $test = 'dev', 'test' | ForEach-Object { Add-PronunciationVariant -Path (Join-Path $Data "tagged/ja-gsd/$_.conllu") }
    $lexicon = $train | New-Lexicon
    $tokens = $train | New-LanguageModel | Measure-Perplexity -Text $test -Per Word
    Set-Content -LiteralPath ($plain = Join-Path (Get-BenchFolder) 'ja-test.txt') ($test.Utterances.Text | Get-PlainWord)
    $words = $train.Utterances.Text | Get-PlainWord | New-LanguageModel | Measure-Perplexity -Text $plain -Per Word
    $scores = for ($i = 0; $i -lt $tokens.Count; $i++) {
        if ($tokens[$i].Oov) { continue }
        $readings = $lexicon.GetPronunciations($words[$i].Word)
        $spoken = $readings | Where-Object { $tokens[$i].Word -ceq "$($_.Word){$($_.Phones -replace ' ', '_')}" }
        [pscustomobject]@{
            Ambiguous = $readings.Count -gt 1
            Uniform   = $words[$i].Log10Probability - [math]::Log10([math]::Max(1, $readings.Count))
            Lexicon   = $words[$i].Log10Probability + $(if ($spoken) { [math]::Log10($spoken.Probability) } else { 0 })
            Tokens    = $tokens[$i].Log10Probability
        }
    }
    foreach ($part in @{ Name = 'All'; Scores = $scores }, @{ Name = 'Several readings'; Scores = $scores | Where-Object Ambiguous }) {
        $row = [ordered]@{ Words = $part.Name; Count = $part.Scores.Count }
        foreach ($mean in $part.Scores | Measure-Object Uniform, Lexicon, Tokens -Average) { $row[$mean.Property] = [math]::Round([math]::Pow(10, -$mean.Average), 2) }
        [pscustomobject] $row
    }
}

# Clips 1 to 50 are aligned and trained on; clips 51 to 100 are decoded. The mixture's weight is tuned on other text of the same essay.
function Measure-Reader {
    $set = Get-SpeechSet speech
    $clips = Get-ChildItem -LiteralPath $set.Audio | Sort-Object Name
    $aligned = (Import-Transcript $set.Reference | Add-PronunciationVariant -Audio $clips[0..49]).Utterances[0..49]
    $tokens = -split $aligned.Text
    Write-Host "$(@($aligned | Where-Object End).Count) of 50 clips aligned; $(@($tokens -like '*}').Count) of $($tokens.Count) words became variant tokens."
    $background = New-LanguageModel (Join-Path $Data 'lectures/background')
    $related = Import-Transcript (Join-Path $Data 'speech/related-text.txt') -Normalize
    $plain = $background, ($aligned.Text | Get-PlainWord | New-LanguageModel) | Merge-LanguageModel -TuneOn $related
    $variants = $background, ($aligned.Text | New-LanguageModel) | Merge-LanguageModel -Weight $plain.Weight
    $heard = $plain, $variants | Invoke-SpeechRecognition -Audio $clips[50..99]
    Compare-WordErrorRate $set.Reference $heard -SkipMissing | Format-List BaselineErrors, Errors, Words, BaselineWordErrorRate, WordErrorRate, MatchedPairsP
}

Measure-Reading | Format-Table
Measure-Reader
