# The ways to merge, side by side (docs/models.md). Peers needs KENLM_BIN, and OPENGRM_BIN for the folder of OpenGrm's programs.
param([ValidateSet('Quality', 'Peers')] [string[]] $Part = @('Quality', 'Peers'))
. "$PSScriptRoot/Common.ps1"

[string] $inDomain = "$Data/selection/in-domain.txt"
[string] $heldOut = "$Data/selection/held-out.txt"
[string] $test = "$Data/selection/test.txt"

function Measure-Merge([string] $Name, [object] $Model) {
    [pscustomobject] @{ Method = $Name; Perplexity = [math]::Round(($Model | Measure-Perplexity -Text $test).Perplexity, 2); Model = $Model.Name }
}

# The in-domain trigram and the pool's, on the in-domain words, with weights fitted to the held-out text.
function Measure-Quality {
    [object] $ownCounts = New-NGramCount $inDomain
    [object] $own = $ownCounts | New-LanguageModel
    [object] $poolCounts = New-NGramCount "$Data/pool" -Vocabulary $own
    [object[]] $models = $own, ($poolCounts | New-LanguageModel)
    Measure-Merge 'In-domain alone' $own
    Measure-Merge 'Linear, exact mixture' ($models | Merge-LanguageModel -TuneOn $heldOut)
    foreach ($method in 'Linear', 'Bayes', 'CountMerge', 'LogLinear') {
        Measure-Merge $method ($models | Merge-LanguageModel -Method $method -TuneOn $heldOut -Static)
    }
    Measure-Merge 'CountMerge -Count' ($models | Merge-LanguageModel -Method CountMerge -Count $ownCounts, $poolCounts -TuneOn $heldOut)
}

# The largest difference in log10 probability over the tokens of the test text.
function Compare-Model([string] $Name, [object] $Ours, [object] $Theirs) {
    [double] $largest = 0
    foreach ($line in Get-Content -LiteralPath $test) {
        [string[]] $words = @('<s>') + (-split $line) + '</s>'
        for ([int] $at = 1; $at -lt $words.Count; $at++) {
            [string[]] $history = $words[[math]::Max(0, $at - 2)..($at - 1)]
            [double] $difference = $Ours.GetLog10Probability($words[$at], $history) - $Theirs.GetLog10Probability($words[$at], $history)
            $largest = [math]::Max($largest, [math]::Abs($difference))
        }
    }
    [object[]] $scores = $Ours, $Theirs | Measure-Perplexity -Text $test
    [pscustomobject] @{ Peer = $Name; Ours = $scores[0].Perplexity; Theirs = $scores[1].Perplexity; LargestDifference = $largest.ToString('g2') }
}

function Compare-OpenGrm([string] $Folder) {
    [object] $words = $inDomain, $heldOut | Get-Item | New-Vocabulary
    [string[]] $files = foreach ($text in $inDomain, $heldOut) {
        [string] $file = Join-Path $Folder "$([IO.Path]::GetFileNameWithoutExtension($text)).arpa"
        New-LanguageModel $text -Vocabulary $words | Export-LanguageModel $file
        $null = Measure-Process "$env:OPENGRM_BIN/ngramread", '--ARPA', $file, "$file.fst"
        $file
    }
    [string[]] $options = '--method=bayes_model_merge', '--alpha=0.6', '--beta=0.4', '--normalize'
    $null = Measure-Process (@("$env:OPENGRM_BIN/ngrammerge") + $options + "$($files[0]).fst", "$($files[1]).fst", "$Folder/bayes.fst")
    $null = Measure-Process "$env:OPENGRM_BIN/ngramprint", '--ARPA', "$Folder/bayes.fst" -OutputFile "$Folder/bayes.arpa"
    Compare-Model 'OpenGrm, Bayes' (Merge-LanguageModel $files -Method Bayes -Weight 0.6, 0.4) (Import-LanguageModel "$Folder/bayes.arpa")
}

function Compare-KenLM([string] $Folder) {
    [string[]] $bases = foreach ($text in $inDomain, $heldOut) {
        [string] $base = Join-Path $Folder "kenlm-$([IO.Path]::GetFileNameWithoutExtension($text))"
        $null = Measure-Process "$env:KENLM_BIN/lmplz", '-o', '3', '-S', '200M', '--intermediate', $base, '--arpa', "$base.arpa" -InputFile $text
        $base
    }
    $null = Measure-Process (@("$env:KENLM_BIN/interpolate", '-S', '1G', '-m') + $bases + '-w', '0.6', '0.45') -OutputFile "$Folder/product.arpa"
    [object] $ours = Merge-LanguageModel ($bases -replace '$', '.arpa') -Method LogLinear -Weight 0.6, 0.45
    Compare-Model 'KenLM, LogLinear' $ours (Import-LanguageModel "$Folder/product.arpa")
}

if ('Quality' -in $Part) { Measure-Quality | Format-Table }
if ('Peers' -in $Part) { @(Compare-OpenGrm (Get-BenchFolder); Compare-KenLM (Get-BenchFolder)) | Format-Table }
