# Whether Add-StyleWeight's default beats no weighting (docs/style.md). Search tries other caps on the text for tuning alone.
param([ValidateSet('Report', 'Search')] [string] $Part = 'Report')
. "$PSScriptRoot/Style.Common.ps1"
$WarningPreference = 'SilentlyContinue'

[object] $pool = Get-ChildItem "$Data/pool" -Exclude 'meetings*' | Import-TextCorpus -Document BlankLine
[object] $lectures = Get-StyleTarget
[string] $calls = "$Data/selection/in-domain.txt"
[hashtable[]] $tasks = @(
    @{
        Name  = 'Lectures'; Target = $lectures; Words = New-Vocabulary "$Data/lectures/background"
        Fixed = ($lectures | New-LanguageModel), ($lectures | New-ClassModel -Order 2)
        Dev   = "$Data/lectures/dev/reference"; Eval = "$Data/lectures/eval/reference"
    }
    @{
        Name  = 'Calls'; Target = $calls; Words = New-Vocabulary $calls
        Fixed = @(New-LanguageModel $calls)
        Dev   = "$Data/selection/held-out.txt"; Eval = "$Data/selection/test.txt"
    }
)

function Measure-Weighting([hashtable] $Task, [string] $Name, [object] $Text) {
    [object] $background = $Text | New-LanguageModel -Vocabulary $Task.Words
    [object] $mixture = $Task.Fixed + $background | Merge-LanguageModel -TuneOn $Task.Dev
    [string] $judge = if ($Part -eq 'Search') { $Task.Dev } else { $Task.Eval }
    [pscustomobject] @{
        Task    = $Task.Name
        Weights = $Name
        Alone   = [math]::Round(($background | Measure-Perplexity $judge).Perplexity, 1)
        Mixed   = [math]::Round(($mixture | Measure-Perplexity $judge).Perplexity, 2)
    }
}

foreach ($task in $tasks) {
    Measure-Weighting $task None $pool
    [object] $weighted = $pool | Add-StyleWeight -Target $task.Target
    if ($Part -eq 'Report') {
        Measure-Weighting $task Default $weighted
        Measure-Weighting $task SentencePerWord ($pool | Add-StyleWeight -Target $task.Target -Formula SentencePerWord)
        continue
    }
    [double[]] $scores = ($weighted | Get-CorpusSentence).Score
    [double[]] $sorted = $scores.Clone()
    [array]::Sort($sorted)
    foreach ($rank in 0.5, 0.75, 0.9, 1) {
        [double] $cap = $sorted[[math]::Floor($rank * ($sorted.Count - 1))]
        [double[]] $weights = foreach ($score in $scores) { [math]::Pow(10, [math]::Min(0.0, $score - $cap)) }
        Measure-Weighting $task "Capped from $rank" ($pool | Add-StyleWeight -Weight $weights)
    }
}
