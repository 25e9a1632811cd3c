<#
.SYNOPSIS
Word errors of the built-in decoder: without a model, with the stock one, and with each setting of the search moved from its default.
.DESCRIPTION
The settings are tried with 0.6 of the stock model and 0.4 of a trigram of each chapter's related text. The audio is encoded once.
The defaults were chosen on all of dev: -First 6. For eval, give -Set eval -First 14 -Trial @().
#>
param(
    [string] $Set = 'dev',
    [int] $First = 1,
    [hashtable[]] $Trial = @(
        @{ LmFactor = 0.45 }, @{ LmFactor = 0.75 }, @{ InternalLmShare = 0 }, @{ InternalLmShare = 0.95 }, @{ BlankPenaltyShare = 0 },
        @{ InsertionPenalty = -0.7 }, @{ InsertionPenalty = 0.7 }, @{ UnknownWordLog10 = -2 }, @{ UnknownWordLog10 = -99 },
        @{ SentenceBreakWeight = 0 }, @{ Beam = 4 }, @{ Beam = 64 }
    )
)
. "$PSScriptRoot/Decoder.Common.ps1"

[object] $stock = Import-LanguageModel $StockModelPath
[Func[float[], object]] $encode = New-Encoder
[object[]] $chapters = foreach ($chapter in Get-Chapter $Set -First $First) {
    [object] $related = Import-TextCorpus $chapter.Related -Normalize | New-LanguageModel
    [hashtable] $encoded = @{}
    foreach ($clip in Get-ChildItem -LiteralPath $chapter.Audio) { $encoded[$clip.BaseName] = $encode.Invoke((Read-Sample $clip.FullName)) }
    @{ Reference = $chapter.Reference; Encoded = $encoded; Stock = $stock; Mixed = Merge-LanguageModel $stock, $related -Weight 0.6, 0.4 -Static }
}

function Measure-Search([string] $Model, [hashtable] $Change = @{}) {
    [object] $options = [Activator]::CreateInstance((Get-EngineType SearchOptions))
    foreach ($name in $Change.Keys) { $options.$name = $Change[$name] }
    [string[]] $lines = foreach ($chapter in $chapters) {
        [object] $decoder = $Transducer.CreateDecoder($chapter[$Model], $options, $Job)
        foreach ($id in $chapter.Encoded.Keys) { "$id $($decoder.Decode($chapter.Encoded[$id], $Job).Text)" }
    }
    [object] $result = Measure-Line $lines $chapters.Reference
    [pscustomobject] @{
        Model   = $Model
        Change  = ($Change.Keys | ForEach-Object { "$_ $($Change[$_])" }) -join ', '
        Errors  = $result.Errors
        Percent = [math]::Round(100 * $result.Errors / $result.Words, 2)
    }
}

@(
    'None', 'Stock', 'Mixed' | ForEach-Object { Measure-Search $_ }
    $Trial | ForEach-Object { Measure-Search Mixed $_ }
) | Format-Table
