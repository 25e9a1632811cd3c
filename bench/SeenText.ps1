# What Measure-Perplexity's warning about seen text goes by: the share of a text's trigrams that a model expects.
. "$PSScriptRoot/Common.ps1"
$WarningPreference = 'SilentlyContinue'

function Measure-Share([string] $Case, [LmAdapt.Models.LanguageModel] $Model, [string[]] $Text) {
    [int[]] $shares = foreach ($path in $Text) {
        foreach ($message in Measure-Perplexity -Model $Model -Text $path -Verbose 4>&1) {
            if ("$message" -match 'expects (\d+)%') { $Matches[1] }
        }
    }
    $range = $shares | Measure-Object -Minimum -Maximum
    [pscustomobject] @{ Case = $Case; Texts = $range.Count; LeastPercent = $range.Minimum; MostPercent = $range.Maximum }
}

foreach ($set in 'calls', 'lectures') {
    $seen = (Get-ChildItem -LiteralPath "$Data/$set/background" | Select-Object -First 6).FullName
    $new = (Get-ChildItem -LiteralPath "$Data/$set/dev/reference").FullName
    foreach ($smoothing in 'Katz', 'ModifiedKneserNey') {
        $model = New-LanguageModel "$Data/$set/background" -Smoothing $smoothing
        Measure-Share "$set, ${smoothing}: its own text" $model $seen
        Measure-Share "$set, ${smoothing}: new text" $model $new
    }
    $firstPass = (Get-ChildItem -LiteralPath "$Data/$set/dev/first-pass")[0].FullName
    $adapted = Invoke-LmAdaptation -Model $model -Text $firstPass
    Measure-Share "$set, adapted: the first pass that it was adapted to" $adapted $firstPass
    Measure-Share "$set, adapted: the reference of that talk" $adapted $new[0]
}
