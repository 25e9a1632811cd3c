# What the two style benchmarks share.
. "$PSScriptRoot/Speech.Common.ps1"

# About 100,000 words of the background lectures: every fifteenth sentence.
function Get-StyleTarget {
    $lines = (Import-TextCorpus "$Data/lectures/background" | Get-CorpusSentence).Text
    [LmAdapt.Text.Corpus]::FromLines([string[]] $(for ($i = 14; $i -lt $lines.Count; $i += 15) { $lines[$i] }), $null, 'target')
}
