<#
.SYNOPSIS
Why Sethy's selection, as printed, loses to the whole pool here: the same task with the paper's conditions put in one at a time.
.DESCRIPTION
The paper mixes every model with a general conversational one, and its pool was fetched with in-domain queries. The lectures
stand for the first. For the second, the 24 calls of dev and eval, which are not in the test text, are added to the pool.
#>
. "$PSScriptRoot/Common.ps1"

[string] $inDomain = "$Data/selection/in-domain.txt"
[string] $heldOut = "$Data/selection/held-out.txt"
[object] $own = New-LanguageModel $inDomain
[object] $general = New-LanguageModel "$Data/lectures/background" -Vocabulary $own
[Collections.Specialized.OrderedDictionary] $pools = [ordered] @{
    'The pool'       = Import-TextCorpus "$Data/pool"
    'With the calls' = Import-TextCorpus "$Data/pool", "$Data/calls/dev/reference", "$Data/calls/eval/reference"
}

function Measure-Mixture([object[]] $Model) {
    [object] $score = $Model | Merge-LanguageModel -TuneOn $heldOut | Measure-Perplexity -Text "$Data/selection/test.txt"
    [math]::Round($score.Perplexity, 2)
}

[object[]] $rows = foreach ($name in $pools.Keys) {
    [object] $pool = $pools[$name]
    [object] $printed = Select-RelativeEntropySentence $pool -InDomain $inDomain -Literal -Order 2 -HeldOut $heldOut
    [Collections.Specialized.OrderedDictionary] $texts = [ordered] @{
        'Everything'      = $pool
        'As printed'      = $printed
        'Ours, that size' = Select-RelativeEntropySentence $pool -InDomain $inDomain -Fraction $printed.Fraction
    }
    foreach ($method in $texts.Keys) {
        [object] $model = $texts[$method] | New-LanguageModel -Vocabulary $own
        [pscustomobject] @{
            Pool        = $name
            Method      = $method
            Words       = ($texts[$method] | Measure-TextCorpus).Words
            Alone       = Measure-Mixture $own, $model
            WithGeneral = Measure-Mixture $own, $general, $model
        }
    }
}
$rows | Format-Table
