# Estimation and selection under a memory limit, and adaptation of a large model, on text sampled from the pool's trigram. 40 times is 850M words.
param(
    # The size, in samples with as many words as the pool, 21.3M.
    [int] $Times = 10,
    [ValidateSet('Sample', 'Identity', 'Estimate', 'Select', 'Adapt', 'Sphinx')]
    [string[]] $Job = @('Sample', 'Identity', 'Estimate', 'Select', 'Adapt'),
    [long] $MemoryLimit = 2GB
)
. "$PSScriptRoot/Common.ps1"
$folder, $pool = (Get-BenchFolder), (Get-PoolText)
$parts = @(1..$Times | ForEach-Object { "$folder/sample-$_.txt" })
$estimate = {
    $limit, $arpa, $text = $args
    $model = New-LanguageModel $text -MemoryLimit $limit
    $model | Export-LanguageModel $arpa
    "$($model.NGramCount.ToString()) n-grams"
}

function Show-Run([string] $Name, [psobject] $Run) { '{0}: {1:F1} s, {2:F0} MB; {3}' -f $Name, $Run.Wall, $Run.Memory, "$($Run.Output)" }

if ('Sample' -in $Job -and ($parts | Where-Object { -not (Test-Path -LiteralPath $_) })) {
    $model, $size = (New-LanguageModel $pool), (Measure-TextCorpus $pool)
    $trial = $model | Get-RandomSentence -Count 200000 -AsCorpus | Measure-TextCorpus
    $count = [int] ($size.Words * $trial.Sentences / $trial.Words)
    foreach ($seed in 1..$Times | Where-Object { -not (Test-Path -LiteralPath $parts[$_ - 1]) }) {
        $model | Get-RandomSentence -Count $count -Seed $seed -AsCorpus | Export-TextCorpus $parts[$seed - 1]
    }
}

if ('Identity' -in $Job) {
    $hashes = foreach ($limit in 64GB, 200MB) {
        Show-Run "The pool under $($limit / 1MB) MB" (Measure-Script $estimate $limit, "$folder/out.arpa", $pool) | Out-Host
        (Get-FileHash -LiteralPath "$folder/out.arpa").Hash
        Remove-Item -LiteralPath "$folder/out.arpa"
    }
    "Same bytes: $($hashes[0] -eq $hashes[1])"
}

if ('Estimate' -in $Job) {
    # The pool's run is short and so the noisier: it is the median of three, which stand before and after the long one.
    $first, $large, $second, $third = foreach ($text in @(, $pool), $parts, @(, $pool), @(, $pool)) {
        # Both sizes start with their text in the file cache, as far as it fits.
        $null = Measure-Process (@('cat') + $text) -OutputFile /dev/null
        Measure-Script $estimate (@($MemoryLimit, "$folder/out.arpa") + $text)
        Remove-Item -LiteralPath "$folder/out.arpa"
    }
    $small = ($first, $second, $third | Sort-Object Wall)[1]
    Show-Run 'Text to ARPA, the pool' $small
    Show-Run "Text to ARPA, $Times times" $large
    'Time grew {0:F1} times.' -f ($large.Wall / $small.Wall)
}

if ('Select' -in $Job) {
    # The process fails if its managed heap, which cannot spill, needs more than a quarter of the limit.
    $env:DOTNET_GCHeapHardLimit = '{0:X}' -f [long] ($MemoryLimit / 4)
    foreach ($cmdlet in 'Select-RelativeEntropySentence', 'Select-RankedSentence') {
        Show-Run "A tenth by $cmdlet, $Times times" (Measure-Script {
                $cmdlet, $limit, $inDomain, $text = $args
                $chosen = & $cmdlet $text -InDomain $inDomain -Fraction 0.1 -MemoryLimit $limit
                "$($chosen.Words) of $($chosen.PoolWords) words"
            } (@($cmdlet, $MemoryLimit, "$Data/selection/in-domain.txt") + $parts))
    }
    $env:DOTNET_GCHeapHardLimit = $null
}

if ('Adapt' -in $Job) {
    [string] $large = "$folder/times-$Times.lmb"
    if (-not (Test-Path -LiteralPath $large)) { $null = Measure-Script $estimate (@(16GB, $large) + $parts) }
    [string] $talk = (Get-ChildItem -LiteralPath "$Data/calls/dev/first-pass")[0].FullName
    Show-Run "A talk and the pool, from a binary model of $Times times to a binary model" (Measure-Script {
            $model, $talk, $pool, $adapted = $args
            $result = Invoke-LmAdaptation -Model $model -Text $talk -Pool $pool 6>$null
            $result | Export-LanguageModel $adapted
            "$($result.NGramCount.ToString()) n-grams"
        } $large, $talk, "$Data/pool", "$folder/adapted.lmb")
    Remove-Item -LiteralPath "$folder/adapted.lmb"
}

# The model that Adapt made is too large for Sphinx. This does what the error says.
if ('Sphinx' -in $Job) {
    [object] $model = Import-LanguageModel "$folder/times-$Times.lmb"
    [string] $sphinx = "$folder/large.lm.bin"
    try { $model | Export-LanguageModel $sphinx -Format Sphinx }
    catch { "$($_.Exception.Id): $_" }
    $model | Compress-LanguageModel -MaxNGram 30000000 | Export-LanguageModel $sphinx -Format Sphinx
    "Pruned, it reads back with $((Import-LanguageModel $sphinx).NGramCount.ToString()) n-grams."
    Remove-Item -LiteralPath $sphinx
}
