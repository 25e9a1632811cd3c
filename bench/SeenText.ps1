# What Measure-Perplexity's warning about seen text goes by: the shares of a text's trigrams that a model stores and expects.
. "$PSScriptRoot/Common.ps1"

function Measure-Share([string] $Case, [LmAdapt.Models.LanguageModel] $Model, [string[]] $Text) {
    $messages = $Text | ForEach-Object { Measure-Perplexity -Model $Model -Text $_ -Verbose 3>&1 4>&1 } | ForEach-Object { "$_" }
    $shares = $messages | Select-String 'store (\d+)%.*expects (\d+)%' | ForEach-Object { $_.Matches[0] }
    $stored = $shares | ForEach-Object { [int] $_.Groups[1].Value } | Measure-Object -Minimum -Maximum
    $expected = $shares | ForEach-Object { [int] $_.Groups[2].Value } | Measure-Object -Minimum -Maximum
    [pscustomobject] @{
        Stored   = "$($stored.Minimum) to $($stored.Maximum)%"
        Expected = "$($expected.Minimum) to $($expected.Maximum)%"
        Warned   = "$(@($messages -match 'seen this text').Count) of $($Text.Count)"
        Case     = $Case
    }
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
    $adapted = (Invoke-LmAdaptation -Model $model -Text $firstPass).ToBackoff([LmAdapt.Runtime.Job]::new())
    Measure-Share "$set, adapted: the first pass that it was adapted to" $adapted $firstPass
    Measure-Share "$set, adapted: the reference of that talk" $adapted $new[0]
}
