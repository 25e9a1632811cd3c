# Models and counts as files, ours and other toolkits'.
Add-Cure ArpaCountMismatch 'mend the count' {
    Write-File a.arpa ($arpa -replace '1=3', '1=4')
    Import-LanguageModel a.arpa
} {
    Edit-File a.arpa '1=4' '1=3'
    Import-LanguageModel a.arpa
}
Add-Cure ArpaTruncated 'export it again' {
    Write-File a.arpa $arpa[0..6]
    Import-LanguageModel a.arpa
} { $garden | Export-LanguageModel a.arpa -PassThru | Import-LanguageModel }
Add-Cure InvalidArpa 'mend the line' {
    Write-File a.arpa ($arpa -replace '-0.3 peas', 'much peas')
    Import-LanguageModel a.arpa
} {
    Edit-File a.arpa much '-0.3'
    $failure.Exception.Line -eq 7 -and (Import-LanguageModel a.arpa)
}
Add-Cure NotArpa 'make a model of the text' { Import-LanguageModel $talk } { New-LanguageModel $talk }
Add-Cure ForeignModel "convert IRSTLM's binary" -Needs irstlm {
    $garden | Export-LanguageModel a.arpa
    sh -c 'irstlm compile-lm a.arpa a.blm >log 2>&1'
    Import-LanguageModel a.blm
} {
    $command = "$failure" -replace '(?s).*with: ' -replace '<file>', 'a.blm'
    sh -c "irstlm $command >log 2>&1"
    (Import-LanguageModel model.arpa).Vocabulary.Contains('peas')
}
Add-Cure UnknownModelVersion 'use the ARPA file' {
    Copy-Changed "$kenlm/order3.trie" a.bin { $args[0][[Array]::IndexOf($args[0], [byte] [char] '5')] = [char] '4' }
    Import-LanguageModel a.bin
} { Import-LanguageModel "$kenlm/order3.arpa" }
Add-Cure IncompleteListing 'copy it again' {
    # A key that grows by the size of its table keeps its place, so only the listing notices.
    Copy-Changed "$kenlm/order3.probing" a.bin {
        $bytes = $args[0]
        $slots = [math]::Floor([BitConverter]::ToInt64($bytes, 124) * 1.5)
        $at = [Text.Encoding]::Latin1.GetString($bytes).LastIndexOf('<unk>', [StringComparison]::Ordinal) - 12 * $slots
        while ([BitConverter]::ToUInt64($bytes, $at) -eq 0) { $at += 12 }
        [BitConverter]::GetBytes([uint64] ([decimal] [BitConverter]::ToUInt64($bytes, $at) + $slots)).CopyTo($bytes, $at)
    }
    Export-LanguageModel a.arpa -Model a.bin
} { Export-LanguageModel a.arpa -Model (Copy-Item "$kenlm/order3.probing" a.bin -PassThru) -PassThru }
Add-Cure VocabularyNeeded 'give the text that it was built from' { Import-LanguageModel "$kenlm/order3.trie-v" } {
    Import-LanguageModel "$kenlm/order3.trie-v" -Vocabulary "$kenlm/text.txt"
}
Add-Cure VocabularyNeeded 'put words.txt beside it' { Copy-Item "$kaldi/G.fst" . -PassThru | Import-LanguageModel } {
    Copy-Item "$kaldi/words.txt" .
    Import-LanguageModel G.fst
}
Add-Cure WrongVocabulary 'name the right list' {
    Write-File few.txt (Get-Content "$kaldi/words.txt" -First 4)
    Import-LanguageModel "$kaldi/G.carpa" -Vocabulary few.txt
} { Import-LanguageModel "$kaldi/G.carpa" -Vocabulary "$kaldi/words.txt" }
Add-Cure InvalidWordList "give the model's words.txt" { Import-LanguageModel "$kaldi/G.fst" -Vocabulary $talk } {
    Import-LanguageModel "$kaldi/G.fst" -Vocabulary "$kaldi/words.txt"
}
Add-Cure NotNGramFst 'give the G.fst that was made from an ARPA file' {
    # The header names the kind of arcs from byte 18 on.
    Copy-Changed "$kaldi/G.fst" G.fst { [Text.Encoding]::ASCII.GetBytes('lattice4').CopyTo($args[0], 18) }
    Import-LanguageModel G.fst -Vocabulary "$kaldi/words.txt"
} { Import-LanguageModel "$kaldi/G.fst" }
Add-Cure NoModelInFolder 'give a model with Gr.fst' {
    Write-File big/graph/HCLG.fst 'the graph'
    Import-LanguageModel ./big
} {
    Write-File small/graph/HCLr.fst 'the lexicon'
    Copy-Item "$kaldi/Gr.fst" small/graph
    Import-LanguageModel ./small
}
Add-Cure NoCommonWords 'use the same case' { 'WE PLANT PEAS' | New-LanguageModel | Export-LanguageModel G.fst -Vocabulary "$kaldi/words.txt" } {
    'we plant peas' | New-LanguageModel | Export-LanguageModel G.fst -Vocabulary "$kaldi/words.txt" -PassThru
}
Add-Cure OneModelExpected 'merge them' {
    'a', 'b' | ForEach-Object { $garden | Export-LanguageModel "$_.arpa" }
    Measure-RelativeEntropy -Model $garden -Reference *.arpa
} { Measure-RelativeEntropy -Model $garden -Reference (Merge-LanguageModel *.arpa) }
Add-Cure FormatConflict 'leave out -Format' { $garden | Export-LanguageModel a.bin -Format Sphinx -Like "$kenlm/order3.trie" } {
    $garden | Export-LanguageModel a.bin -Like "$kenlm/order3.trie" -PassThru
}
Add-Cure MisleadingName 'choose another ending' { $garden | Export-LanguageModel a.arpa -Like "$kenlm/order3.trie" } {
    $garden | Export-LanguageModel a.bin -Like "$kenlm/order3.trie" -PassThru
}
Add-Cure InvalidQuantization 'write .lmb or a trie' { $garden | Export-LanguageModel a.arpa -QuantizeBits 8 } {
    $garden | Export-LanguageModel a.lmb -QuantizeBits 8
    $garden | Export-LanguageModel a.bin -QuantizeBits 8 -Format KenLMTrie
    (Import-LanguageModel a.lmb, a.bin).Count -eq 2
}
Add-Cure OrderNotSupported 'build it with order 2' { New-LanguageModel $talk -Order 1 | Export-LanguageModel a.bin -Format KenLMTrie } {
    New-LanguageModel $talk -Order 2 | Export-LanguageModel a.bin -Format KenLMTrie -PassThru
}
Add-Cure WouldAlterOriginal 'write to another place' {
    Copy-Item "$kenlm/order3.trie" a.bin
    $garden | Export-LanguageModel a.bin -Like a.bin
} { $garden | Export-LanguageModel b.bin -Like a.bin -PassThru }
Add-Cure FolderInUse 'choose a new folder' {
    Write-File vocab.json '{ "<pad>": 0, "|": 1, "e": 2, "w": 3 }'
    Write-File mine/notes.txt mine
    $garden | Export-LanguageModel mine -Format PyCtcDecode -Vocabulary vocab.json
} { $garden | Export-LanguageModel new -Format PyCtcDecode -Vocabulary vocab.json -PassThru }
Add-Cure EmptyCounts 'correct the path' {
    Write-File a.counts ''
    Import-NGramCount a.counts
} { New-NGramCount $talk | Export-NGramCount b.counts -PassThru | Import-NGramCount }
Add-Cure InvalidCountFile 'mend the line' {
    Write-File a.counts "we`t2", "peas`tmany"
    Import-NGramCount a.counts
} {
    Edit-File a.counts many 3
    Import-NGramCount a.counts
}
Add-Cure OneIndexExpected 'give all the text to one index' { (New-PoolIndex $pool), (New-PoolIndex $background) | Export-PoolIndex a.lmb } {
    New-PoolIndex $pool, $background | Export-PoolIndex a.lmb -PassThru
}
