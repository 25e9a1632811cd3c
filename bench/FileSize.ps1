<#
.SYNOPSIS
The size and perplexity of our binary files beside KenLM's tries, for the pool's trigram and PocketSphinx's stock model.
.DESCRIPTION
KENLM_BIN names the folder of KenLM's programs. KenLM scores its own files. Needs pocketsphinx-en-us.
#>
param([int[]] $Bits = @(8, 10))
. "$PSScriptRoot/KenLM.Common.ps1"

[string] $test = "$Data/selection/test.txt"
[string] $stock = "$Folder/stock.arpa"
Export-LanguageModel $stock -Model '/usr/share/pocketsphinx/model/en-us/en-us.lm.bin'

function Measure-TheirFile([string] $Path) {
    [string[]] $summary = (Measure-Process "$KenLM/query", '-v', 'summary', $Path -InputFile $test).Output
    [double] $perplexity = (-split @($summary -match 'excluding OOVs')[0])[-1]
    [pscustomobject] @{ File = Split-Path $Path -Leaf; Bytes = (Get-Item -LiteralPath $Path).Length; Perplexity = $perplexity }
}

function Measure-OurFile([LmAdapt.Models.LanguageModel] $Model, [string] $Name, [hashtable] $Option) {
    [string] $path = "$Folder/size.lmb"
    $Model | Export-LanguageModel $path @Option
    [double] $perplexity = (Measure-Perplexity -Model $path -Text $test).Perplexity
    [pscustomobject] @{ File = $Name; Bytes = (Get-Item -LiteralPath $path).Length; Perplexity = $perplexity }
}

foreach ($arpa in (Get-KenLMArpa), $stock) {
    [string] $name = [IO.Path]::GetFileNameWithoutExtension($arpa)
    [LmAdapt.Models.LanguageModel] $model = Import-LanguageModel $arpa
    [double] $ngrams = ($model.NGramCount | Measure-Object -Sum).Sum
    [object] $smallest = Measure-TheirFile (Get-KenLMBinary "$name.smallest" '-a', 22, '-q', 8, '-b', 8, 'trie' $arpa)
    [object[]] $rows = @(
        Measure-TheirFile (Get-KenLMBinary "$name.trie" trie $arpa)
        $smallest
        Measure-OurFile $model 'Ours, exact' @{}
        foreach ($width in $Bits) { Measure-OurFile $model "Ours, $width bits" @{ QuantizeBits = $width } }
    )
    foreach ($row in $rows) {
        '{0,-16} {1,5:F2} bytes an n-gram, {2:F2} of the smallest trie, perplexity {3:F3}' -f
        $row.File, ($row.Bytes / $ngrams), ($row.Bytes / $smallest.Bytes), $row.Perplexity
    }
}
