# Transcripts, error rates and lattices.
Add-Cure InvalidTranscript 'name its format' {
    Write-File a.ctm 'talk 1 0.1 0.5 we', 'and then some prose'
    Import-Transcript a.ctm
} { Import-Transcript a.ctm -Format Text }
Add-Cure EmptyTranscript 'check -Ignore' {
    Write-File a.trn 'peas (a-1)'
    Measure-WordErrorRate a.trn a.trn -Ignore peas
} { (Measure-WordErrorRate a.trn a.trn).Words -eq 1 }
Add-Cure DuplicateUtterance 'give each its own id' {
    Write-File a.trn 'we plant (a-1)', 'we keep (a-1)'
    Measure-WordErrorRate a.trn a.trn
} {
    Edit-File a.trn 'keep (a-1)' 'keep (a-2)'
    (Measure-WordErrorRate a.trn a.trn).Words -eq 4
}
Add-Cure NoCommonUtterance 'give both sides the same ids' {
    Write-File a.trn 'we plant (a-1)', 'we keep (b-1)'
    Write-File b.trn 'we plant (c-1)', 'we keep (d-1)'
    Measure-WordErrorRate a.trn b.trn
} {
    Write-File b.trn 'we plant (a-1)', 'we keep (b-1)'
    (Measure-WordErrorRate a.trn b.trn).Errors -eq 0
}
Add-Cure LinesDiffer 'use -Align Talk' {
    Write-File a.txt 'we plant', peas
    Write-File b.txt 'we plant peas'
    Measure-WordErrorRate a.txt b.txt -Align Utterance
} { (Measure-WordErrorRate a.txt b.txt -Align Talk).Errors -eq 0 }
Add-Cure ChannelNotFound 'use -Align Talk' {
    Write-File a.stm 'call A one 0 2 we plant', 'call B two 3 5 we keep'
    Write-File a.ctm 'call 1 0.1 0.5 we', 'call 1 1 0.5 plant', 'call 2 3.1 0.5 we', 'call 2 4 0.5 keep'
    Measure-WordErrorRate a.stm a.ctm
} { (Measure-WordErrorRate a.stm a.ctm -Align Talk).Errors -eq 0 }
Add-Cure TooFewTranscripts 'give -Baseline' { Compare-WordErrorRate "$Samples/speech/reference.trn" "$Samples/speech/system-a.trn" } {
    Compare-WordErrorRate "$Samples/speech/reference.trn" "$Samples/speech/system-a.trn" -Baseline "$Samples/speech/system-b.trn"
}
Add-Cure TalkNotFound 'take a name from Talks' {
    $heard = Import-Transcript "$Samples/talks/first-pass"
    $heard.GetTalk('wasps')
} { $heard.GetTalk($heard.Talks[0]) }
Add-Cure NoTimes 'write a format without times' { Import-Transcript $talk | Export-Transcript a.srt } {
    'Trn', 'Kaldi', 'JsonLines', 'Text' | ForEach-Object { Import-Transcript $talk | Export-Transcript "a.$_" -Format $_ -PassThru }
}
Add-Cure FormatNotWritten 'take the formats of the message' { Import-Transcript "$Samples/raw/talk.srt" | Export-Transcript a.out -Format TextGrid } {
    foreach ($format in "$failure" -replace '.*one of |\.$' -split ', ') {
        Import-Transcript "$Samples/raw/talk.srt" | Export-Transcript "$format.out" -Format $format -PassThru
    }
}
Add-Cure SeveralRecordings 'give a folder' {
    Write-File a.ctm 'one 1 0.1 0.5 peas', 'two 1 0.1 0.5 beans'
    Import-Transcript a.ctm | Export-Transcript a.srt
} {
    Import-Transcript a.ctm | Export-Transcript (New-Item -ItemType Directory each).FullName -Format Srt
    (Get-ChildItem each).Count -eq 2
}
Add-Cure InvalidLattice 'mend the line' {
    Write-File a.slf ($slf -replace 'plant a=-1', 'plant a=low')
    Import-Lattice a.slf
} {
    Edit-File a.slf low '-1'
    Import-Lattice a.slf
}
Add-Cure DanglingLink "add the node's line" {
    Write-File a.slf ($slf -ne 'I=2 t=2' -notlike 'N=*')
    Import-Lattice a.slf
} {
    Edit-File a.slf 'I=1 t=1' "I=1 t=1`nI=2 t=2"
    Import-Lattice a.slf
}
Add-Cure LatticeCountMismatch 'write it again' {
    Write-File a.slf $slf[0..5]
    Import-Lattice a.slf
} {
    Write-File a.slf $slf
    Import-Lattice a.slf
}
Add-Cure LatticeCycle 'remove the link' {
    Write-File a.slf (($slf -replace 'N=3 L=2', 'start=0 end=2') + 'J=2 S=1 E=1 W=peas a=-1')
    Import-Lattice a.slf
} {
    Write-File a.slf (Get-Content a.slf | Where-Object ReadCount -NE $failure.Exception.Line)
    Import-Lattice a.slf
}
Add-Cure LatticeHasNoPath 'correct the start and end' {
    Write-File a.slf ($slf -replace 'VERSION=1.0', "VERSION=1.0`nstart=2 end=0")
    Import-Lattice a.slf
} {
    Edit-File a.slf 'start=2 end=0' 'start=0 end=2'
    Import-Lattice a.slf
}
Add-Cure LatticeTooLarge 'give -Beam 80' -Needs sh {
    $words = 1..300 | ForEach-Object { "w$_" }
    $dense = "$words" | New-LanguageModel -Order 1 | Get-RandomSentence 20000 -MaxWords 100 -AsCorpus | New-LanguageModel
    $links = foreach ($slot in 0..3) { 0..299 | ForEach-Object { "J=$(300 * $slot + $_) S=$slot E=$($slot + 1) W=$($words[$_]) a=-$(5 * $_)" } }
    Write-File a.slf (@('VERSION=1.0', 'N=5 L=1200') + (0..4 | ForEach-Object { "I=$_ t=$_" }) + $links)
    $dense | Invoke-LatticeRescoring a.slf
} { $dense | Invoke-LatticeRescoring a.slf -Beam 80 }
Add-Cure NoLattice 'name a folder of them' {
    Write-File decode/words.txt '<eps> 0'
    $model | Invoke-OnlineAdaptation -Lattice decode
} { $model | Invoke-OnlineAdaptation -Lattice "$Samples/lattices/bees" }
Add-Cure NoLmScores 'give a model' {
    Write-File a.slf $slf
    Invoke-LatticeRescoring a.slf
} { (Invoke-LatticeRescoring a.slf -Model $garden).Utterances.Text -eq 'we plant' }
Add-Cure MissingUtterance 'add the utterance' {
    Write-File a-1.slf $slf
    Write-File a-2.slf $slf
    Write-File a.trn 'we plant (a-1)'
    Measure-Lattice *.slf -Model $garden -Reference a.trn
} {
    Add-Content a.trn 'we plant (a-2)'
    Measure-Lattice *.slf -Model $garden -Reference a.trn
}
Add-Cure FirstPassModelNeeded 'read them with -FirstPassModel' {
    Import-Lattice "$kaldi/lattices.ark" -Vocabulary "$kaldi/words.txt" | Invoke-LatticeRescoring -Model $garden
} { Import-Lattice "$kaldi/lattices.ark" -FirstPassModel "$kaldi/G.fst" | Invoke-LatticeRescoring -Model $garden }
Add-Cure WrongFirstPassModel "give the decoder's model" {
    Import-Lattice "$kaldi/lattices.ark" -Vocabulary "$kaldi/words.txt" -FirstPassModel ('okra grows' | New-LanguageModel)
} { Import-Lattice "$kaldi/lattices.ark" -Vocabulary "$kaldi/words.txt" -FirstPassModel "$kaldi/base.arpa" }
