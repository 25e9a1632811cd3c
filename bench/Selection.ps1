# The figures of docs/selection.md. Time and Speed need an idle machine.
param(
    [ValidateSet('Quality', 'Options', 'Simulation', 'Memory', 'Time', 'Speed')]
    [string[]] $Part = @('Quality', 'Options', 'Simulation', 'Memory', 'Time', 'Speed')
)
. "$PSScriptRoot/Common.ps1"

$pool = Import-TextCorpus "$Data/pool" -Document BlankLine
$poolWords = ($pool | Measure-TextCorpus).Words
$inDomain = Import-TextCorpus "$Data/selection/in-domain.txt"
$heldOut = "$Data/selection/held-out.txt"
$own = $inDomain | New-LanguageModel
$methods = [ordered]@{
    'Relative entropy'               = @{}
    'Relative entropy, RankWeight 1' = @{ RankWeight = 1 }
    'Relative entropy, bigram'       = @{ Order = 2 }
    'Relative entropy, trigram'      = @{ Order = 3 }
    'Cross-entropy difference'       = @{ Method = 'CrossEntropyDifference' }
    'Perplexity'                     = @{ Method = 'Perplexity' }
    'BLEU'                           = @{ Method = 'Bleu' }
    'LPU'                            = @{ Method = 'Lpu' }
    'Random'                         = @{ Method = 'Random' }
}

function Select-Part {
    param([hashtable] $With, [object] $From = $pool, [object] $For = $inDomain)
    if ($With.ContainsKey('Method')) { Select-RankedSentence $From -InDomain $For @With } else { Select-RelativeEntropySentence $From -InDomain $For @With }
}

# The test perplexity of the part's trigram, mixed with the in-domain trigram by EM on the held-out text.
function Measure-Part {
    param([string] $Name, [object] $Chosen)
    $model = $Chosen | New-LanguageModel -Vocabulary $own
    $score = $own, $model | Merge-LanguageModel -TuneOn $heldOut | Measure-Perplexity -Text "$Data/selection/test.txt"
    [pscustomobject]@{
        Name       = $Name
        Share      = if ($Chosen -is [LmAdapt.Text.Corpus]) { [math]::Round(100 * ($Chosen | Measure-TextCorpus).Words / $poolWords, 1) }
        Perplexity = [math]::Round($score.Perplexity, 2)
        NGrams     = [long] ($model.NGramCount | Measure-Object -Sum).Sum
    }
}

function Measure-Quality {
    Measure-Part 'Everything' $pool
    foreach ($name in $methods.Keys) {
        foreach ($fraction in 0.01, 0.03, 0.1, 0.3) { Measure-Part $name (Select-Part ($methods[$name] + @{ Fraction = $fraction })) }
    }
}

function Measure-Option {
    $options = [ordered]@{
        'Seed 1'           = @{ Seed = 1 }
        'Seed 2'           = @{ Seed = 2 }
        'HeldOut'          = @{ HeldOut = $heldOut }
        'Literal'          = @{ Literal = $true; Alpha = 1 }
        'Literal, HeldOut' = @{ Literal = $true; Alpha = 1; HeldOut = $heldOut }
        'Pass 1'           = @{ Pass = 1 }
        'Pass 30, HeldOut' = @{ Pass = 30; HeldOut = $heldOut }
        'Order 2, Exact'   = @{ Order = 2; Exact = $true }
        'SmoothEvery'      = @{ SmoothEvery = 500000 }
        'Ranked'           = @{ Ranked = $true }
        'Proportional'     = @{ Proportional = $true }
        'Unit Document'    = @{ Unit = 'Document' }
    }
    foreach ($name in $options.Keys) { Measure-Part $name (Select-Part $options[$name]) }
    Measure-Part 'Stream' (Select-Part @{ Stream = $true } | ConvertTo-Corpus)
    Measure-Part 'Counts' (Select-Part @{} -From ($pool | New-NGramCount -Order 3))
}

function ConvertTo-Corpus {
    $path = Join-Path (Get-BenchFolder) 'streamed.txt'
    [IO.File]::WriteAllLines($path, [string[]] @($input))
    Import-TextCorpus $path
}

# The paper's simulation. A trigram of the calls is the truth; the pool is one part its sentences and four parts a lecture model's.
function Measure-Simulation {
    $truth = New-LanguageModel "$Data/calls/background"
    $known = $truth | Get-RandomSentence -Count 2000 -Seed 1 -AsCorpus
    $mixed = @(
        $truth | Get-RandomSentence -Count 40000 -Seed 2 -AsCorpus
        New-LanguageModel "$Data/lectures/background" | Get-RandomSentence -Count 160000 -Seed 3 -AsCorpus
    )
    foreach ($name in $methods.Keys) {
        $model = Select-Part $methods[$name] -From $mixed -For $known | New-LanguageModel -Vocabulary $truth
        [pscustomobject]@{ Name = $name; RelativeEntropy = [math]::Round(($model | Measure-RelativeEntropy -Reference $truth).RelativeEntropy, 3) }
    }
}

function Measure-Time {
    foreach ($name in $methods.Keys) {
        $seconds = foreach ($fraction in 0.01, 0.03, 0.1, 0.3) { (Measure-Command { Select-Part ($methods[$name] + @{ Fraction = $fraction }) }).TotalSeconds.ToString('F1') }
        [pscustomobject]@{ Name = $name; Seconds = $seconds -join ' / ' }
    }
}

function Measure-Speed {
    $seconds = foreach ($order in 1..3) { Get-Median (1..3 | ForEach-Object { (Measure-Command { Select-Part @{ Order = $order } }).TotalSeconds }) }
    'Unigram pass: {0:F1}M words a second. Bigram: {1:F2} times as long. Trigram: {2:F2}.' -f ($poolWords / $seconds[0] / 1e6), ($seconds[1] / $seconds[0]), ($seconds[2] / $seconds[0])

    # Both score with bigrams. Ours also starts PowerShell, sorts, and writes the selection.
    $whole, $result, $text = (Get-PoolText), (Join-Path (Get-BenchFolder) 'chosen.txt'), "$Data/selection/in-domain.txt"
    $ours = Measure-Script { Select-RankedSentence $args[0] -InDomain $args[1] | Export-TextCorpus $args[2] } $whole, $text, $result
    $peer = Measure-Process '/usr/lib/irstlm/bin/dtsel', "-i=$text", "-o=$whole", "-s=$result", '-n=2', '-m=2'
    'Cross-entropy difference, start-up included: {0:F2} s. dtsel: {1:F2} s, {2:F1} times as long.' -f $ours.Wall, $peer.Wall, ($peer.Wall / $ours.Wall)
}

function Measure-Memory {
    $whole, $quarter, $text = (Get-PoolText), (Join-Path (Get-BenchFolder) 'quarter.txt'), "$Data/selection/in-domain.txt"
    $null = Measure-Process 'awk', 'NR % 4 == 0' -InputFile $whole -OutputFile $quarter
    $held = { Select-RelativeEntropySentence $args[0] -InDomain $args[1] }
    $streamed = { Select-RelativeEntropySentence $args[0] -InDomain $args[1] -Stream -Voter 1 | Out-Null }
    foreach ($form in ('Held', $held), ('Streamed', $streamed)) {
        $small, $large = foreach ($file in $quarter, $whole) { (Measure-Script $form[1] $file, $text).Memory }
        '{0}: peak {1:F0} MB for a quarter, {2:F0} MB for all: {3:F1} bytes for each further word.' -f $form[0], $small, $large, (($large - $small) * 1MB / (0.75 * $poolWords))
    }
}

foreach ($name in $Part) { & "Measure-$($name -replace 's$')" | Format-Table -AutoSize | Out-String -Width 200 }
