# Building, mixing, adapting, selecting and weighting.
Add-Cure InvalidOrder 'give a program one up to 100' {
    $text = Import-TextCorpus $talk
    [LmAdapt.Estimation.Estimator]::Estimate($text, [LmAdapt.Estimation.EstimationOptions] @{ Order = 101 }, [LmAdapt.Runtime.Job]::new())
} { [LmAdapt.Estimation.Estimator]::Estimate($text, [LmAdapt.Estimation.EstimationOptions] @{ Order = 100 }, [LmAdapt.Runtime.Job]::new()) }
Add-Cure InvalidMinCount 'give rising counts' { New-LanguageModel $talk -MinCount 1, 3, 2 } { New-LanguageModel $talk -MinCount 1, 1, 2 }
Add-Cure OrderMismatch 'count with the same order' { (New-NGramCount $talk -Order 2), (New-NGramCount $inDomain -Order 3) | Merge-NGramCount } {
    (New-NGramCount $talk -Order 3), (New-NGramCount $inDomain -Order 3) | Merge-NGramCount
}
Add-Cure EmptyModel 'mend the n-grams after <s>' {
    Write-File a.arpa ($arpa -replace '-0.3 peas', '-99 peas')
    Get-RandomSentence 1 -Model a.arpa
} {
    Edit-File a.arpa '-99 peas' '-0.3 peas'
    Get-RandomSentence 1 -Model a.arpa
}
Add-Cure NoModel 'pipe in two' { @() | Merge-LanguageModel } { $model, $garden | Merge-LanguageModel }
Add-Cure InvalidWeights 'use -TuneOn' { $model, $garden | Merge-LanguageModel -Weight 0.7, 0.7 } { $model, $garden | Merge-LanguageModel -TuneOn $talk }
Add-Cure CountsMismatch "give each model's counts" {
    $counts = (New-NGramCount $talk), (New-NGramCount $inDomain)
    $models = $counts | ForEach-Object { $_ | New-LanguageModel }
    $models | Merge-LanguageModel -Method CountMerge -Count $counts[0]
} { $models | Merge-LanguageModel -Method CountMerge -Count $counts }
Add-Cure ConflictingOptions 'leave out -Normalization' { $model | Invoke-MdeAdaptation $talk -Iteration 2 -Normalization Accelerated } {
    $model | Invoke-MdeAdaptation $talk -Iteration 2
}
Add-Cure NoKnownWord 'import it with -Normalize' {
    Write-File a.txt 'WE PLANT PEAS'
    $model, $garden | Merge-LanguageModel -TuneOn a.txt
} { $model, $garden | Merge-LanguageModel -TuneOn (Import-TextCorpus a.txt -Normalize) }
Add-Cure NoSharedWords 'import it with -Normalize' {
    Write-File a.txt (Get-Content $inDomain).ToUpperInvariant()
    Select-RelativeEntropySentence $pool -InDomain a.txt -Fraction 0.2
} { Select-RelativeEntropySentence $pool -InDomain (Import-TextCorpus a.txt -Normalize) -Fraction 0.2 }
Add-Cure NoCommonWords 'use the same case' { $garden | Limit-LanguageModel -Vocabulary ('WE PLANT' | New-Vocabulary) } {
    $garden | Limit-LanguageModel -Vocabulary ('we plant' | New-Vocabulary)
}
Add-Cure InvalidProbability 'stay in the range' { $garden | Add-LanguageModelWord okra, kale -Probability 0.6 } {
    $garden | Add-LanguageModelWord okra, kale -Probability 0.49
}
Add-Cure SizeBelowVocabulary 'drop words' { $model | Compress-LanguageModel -MaxNGram 100 } {
    $model | Limit-LanguageModel -Vocabulary (New-Vocabulary $background -Size 50) | Compress-LanguageModel -MaxNGram 100
}
Add-Cure NotStatic 'use Invoke-MdeAdaptation' { $model | New-CacheModel | Export-LanguageModel a.arpa } {
    $model | Invoke-MdeAdaptation $talk | Export-LanguageModel a.arpa -PassThru
}
Add-Cure NestedCache 'start from the background' { $model | New-CacheModel | New-CacheModel } { $model | New-CacheModel }
Add-Cure TooLittleText 'give a sentence a line' {
    Write-File a.txt "$(Get-Content $talk)"
    $model | New-CacheModel -TuneOn a.txt
} { $model | New-CacheModel -TuneOn $talk }
Add-Cure ModelExpected 'give -Model' { Get-Item $talk | Invoke-LmAdaptation } { Get-Item $talk | Invoke-LmAdaptation -Model $model }
Add-Cure TextExpected 'give -Term' { Invoke-LmAdaptation -Model $model } { Invoke-LmAdaptation -Model $model -Term Okra }
Add-Cure CorpusRequired 'give -Corpus' { $model | Invoke-TranscriptAdaptation $talk -SelectionOnly } {
    $model | Invoke-TranscriptAdaptation $talk -SelectionOnly -Corpus $background
}
Add-Cure TooFewTalks 'leave out -Reference' { $model | Invoke-TranscriptAdaptation "$Samples/talks/first-pass/bees.txt" -Reference $talk } {
    $model | Invoke-TranscriptAdaptation "$Samples/talks/first-pass/bees.txt"
}
Add-Cure UnmatchedTalk 'give each talk both files' {
    $model | Invoke-TranscriptAdaptation "$Samples/talks/first-pass" -Reference "$Samples/talks/reference/b*.txt"
} { $model | Invoke-TranscriptAdaptation "$Samples/talks/first-pass" -Reference "$Samples/talks/reference" }
Add-Cure EmptySelection 'give -Fraction' { Select-RankedSentence $pool $inDomain -Threshold -99 } { Select-RankedSentence $pool $inDomain -Fraction 0.1 }
Add-Cure EmptySelection 'import it with -Normalize' {
    Write-File a.txt 'WE PLANT PEAS'
    Select-CleanText a.txt -Model $garden
} { Import-TextCorpus a.txt -Normalize | Select-CleanText -Model $garden }
Add-Cure InvalidPrior 'give a probability' { Add-StyleWeight $pool -Target $talk -Prior 1 } { Add-StyleWeight $pool -Target $talk -Prior 0.5 }
Add-Cure InvalidWeight 'correct it' { 'we plant', 'we keep' | Add-StyleWeight -Weight 1, -1 } { 'we plant', 'we keep' | Add-StyleWeight -Weight 1, 0.5 }
Add-Cure WeightCountMismatch 'give one for each sentence' { 'a', 'b', 'c' | Add-StyleWeight -Weight 1, 1 } { 'a', 'b', 'c' | Add-StyleWeight -Weight 1, 1, 1 }
Add-Cure UnsupportedWeights 'use Witten-Bell' {
    $weighted = 'we plant', 'we keep' | Add-StyleWeight -Weight 2.5, 0.5
    $weighted | New-LanguageModel
} { $weighted | New-LanguageModel -Smoothing WittenBell }
