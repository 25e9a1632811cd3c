# Text, documents, tables, terms, tags and the web.
Add-Cure EmptyText 'give text with a word' {
    Write-File a.txt ' '
    New-LanguageModel a.txt
} {
    Write-File a.txt peas
    New-LanguageModel a.txt
}
Add-Cure NotACorpus 'give -Format Text' {
    Write-File a.txt $arpa
    Get-Text a.txt
} { (Get-Text (Import-TextCorpus a.txt -Format Text)) -like '*peas*' }
Add-Cure NotText 'save it in a format that is read' {
    Write-File a.rtf '{\rtf1\ansi we plant peas}'
    Get-Text a.rtf
} {
    Write-File a.html '<html><body><p>we plant peas</p></body></html>'
    (Get-Text a.html) -eq 'we plant peas'
}
Add-Cure ConflictingParameters 'leave one out' { Import-TextCorpus $talk -Verbatim -Normalize } { Import-TextCorpus $talk -Normalize }
Add-Cure NoTextColumn 'name the column' {
    Write-File a.csv 'question,answer', 'what do we plant,we plant the peas', 'what do we keep,we keep the bees'
    Get-Text a.csv
} { (Get-Text (Import-TextCorpus a.csv -Column answer)) -eq 'we plant the peas|we keep the bees' }
Add-Cure ColumnNotFound 'take a name from the message' {
    Write-File a.csv 'id,said', '1,we plant peas'
    Get-Text (Import-TextCorpus a.csv -Column spoken)
} { "$failure" -like '*said*' -and (Get-Text (Import-TextCorpus a.csv -Column said)) -eq 'we plant peas' }
Add-Cure InvalidTable 'close the quote' {
    Write-File a.csv 'id,text', '1,we keep bees', '2,"we plant peas'
    Get-Text a.csv
} {
    Edit-File a.csv peas 'peas"'
    (Get-Text a.csv) -eq 'we keep bees|we plant peas'
}
Add-Cure InvalidJson 'export it again' {
    Write-File a.json '{ "text": "we plant peas", "segments": [{ "start": 0, "end": 1, "text": "we plant peas" }'
    Import-Transcript a.json
} {
    Edit-File a.json '" }' '" }] }'
    (Get-Text a.json) -eq 'we plant peas'
}
Add-Cure DamagedDocument 'copy it again' -Needs data {
    Copy-Cut "$documents/table-and-notes.pptx" a.pptx 5000
    Get-Text a.pptx
} { Get-Text (Copy-Item "$documents/table-and-notes.pptx" a.pptx -PassThru -Force) }
Add-Cure NoTextLayer 'give a PDF that has its text' -Needs data { Get-Text "$documents/scan-no-text.pdf" } {
    Get-Text "$documents/two-column-paper.pdf"
}
Add-Cure PasswordProtected 'give a PDF without a password' -Needs data { Get-Text "$documents/password-protected.pdf" } {
    Get-Text "$documents/two-column-paper.pdf"
}
Add-Cure NestingTooDeep 'save the page as text' {
    Write-File a.html "<html><body>$('<div>' * 600)we plant peas"
    Get-Text a.html
} {
    Write-File a.txt ((Get-Content a.html) -replace '<.*?>')
    (Get-Text a.txt) -eq 'we plant peas'
}
Add-Cure PageTooLarge 'split it' -Needs sh {
    Write-File a.md (@("peas$(' ' * 1MB)") * 66)
    Get-Text a.md
} {
    sh -c 'split -l 33 --additional-suffix=.md a.md part; rm a.md'
    (Import-TextCorpus part*.md | Measure-TextCorpus).Words -eq 66
}
Add-Cure ExpansionTooLarge 'save it as text' -Needs data {
    Expand-Archive (Copy-Item "$documents/footnote-table-libreoffice.docx" a.zip -PassThru) parts -ProgressAction SilentlyContinue
    Edit-File parts/word/document.xml '<w:body>' "<w:body>$(' ' * 70MB)"
    [IO.Compression.ZipFile]::CreateFromDirectory("$PWD/parts", "$PWD/a.docx")
    Get-Text a.docx
} {
    Write-File a.txt ([IO.File]::ReadAllText("$PWD/parts/word/document.xml") -replace '<[^>]*>', ' ').Trim()
    Get-Text a.txt
}
Add-Cure InvalidFraction 'correct them' { Split-TextCorpus $talk -Fraction 0.7, 0.7 } { Split-TextCorpus $background -Fraction 0.7, 0.3 }
Add-Cure TooFewUnits 'ask for a smaller unit' { Split-TextCorpus $talk -Count 3 -Unit Document } {
    (Split-TextCorpus $talk -Count 3 -Unit Sentence).Count -eq 3
}
Add-Cure InvalidTokenizer "give the tokenizer's file" { ConvertTo-TokenCorpus $talk -Tokenizer $background | Measure-TextCorpus } {
    ConvertTo-TokenCorpus $talk -Tokenizer $tokens | Measure-TextCorpus
}
Add-Cure NoTerms 'give a name a line' {
    Write-File names.txt '# none yet'
    $garden | Add-LanguageModelTerm names.txt
} {
    Write-File names.txt Okra, 'Swiss chard'
    $garden | Add-LanguageModelTerm names.txt
}
Add-Cure NotAWordModel "add the terms to the model's text" {
    $mark = [char] 0x2581
    $pieces = "${mark}we ${mark}pl ant ${mark}pe as", "${mark}we ${mark}ke ep ${mark}be es"
    $pieces | New-LanguageModel | Add-LanguageModelTerm Okra
} { ($pieces + "${mark}ok ra" | New-LanguageModel).Vocabulary.Contains("${mark}ok") }
Add-Cure MalformedConllu 'mend the line' {
    Write-File a.conllu "1`twe`t_`tPRON`tPRP`t_`t0`troot`t_`t_", "2`tplant`t_`tVERB"
    New-PosTagger a.conllu
} {
    Edit-File a.conllu VERB "VERB`tVB`t_`t1`tdep`t_`t_"
    New-PosTagger a.conllu
}
Add-Cure MissingTag 'write every word with its tag' {
    Write-File a.txt 'we/PRP plant/VB peas'
    New-PosTagger a.txt
} {
    Edit-File a.txt peas peas/NNS
    New-PosTagger a.txt
}
Add-Cure ReservedTag 'rename it' {
    Write-File a.txt 'we/PRP plant/<unk>'
    New-PosTagger a.txt
} {
    Edit-File a.txt '<unk>' VB
    New-PosTagger a.txt
}
Add-Cure TaggerNeeded 'train a tagger and give it' { Add-PosTag $talk | Measure-TextCorpus } {
    Add-PosTag $talk -Tagger (New-PosTagger "$Samples/tagged/talk.txt") | Measure-TextCorpus
}
Add-Cure OneTaggerExpected 'name one' {
    'a', 'b' | ForEach-Object { New-PosTagger "$Samples/tagged/talk.txt" | Export-PosTagger "$_.lmb" }
    Add-PosTag $talk -Tagger *.lmb
} { Add-PosTag $talk -Tagger a.lmb }
Add-Cure NothingToFetch 'give an address' { @() | Save-WebCorpus web } {
    Use-WebServer (Get-Content $talk) { (Save-WebCorpus web -Uri "$args/page" -Delay 0).Status -eq 'Saved' }
}
Add-Cure InvalidUri 'start it with http://' { Save-WebCorpus web -Term bees -SearchUri 'no address' } {
    Use-WebServer (Get-Content $talk) { (Save-WebCorpus web -Term bees -SearchUri $args[0] -Delay 0).Status -eq 'Saved' }
}
Add-Cure SearchFailed 'correct the address' {
    Use-WebServer peas { Save-WebCorpus web -Term bees -SearchUri "$args/elsewhere" -Delay 0 }
} { Use-WebServer (Get-Content $talk) { (Save-WebCorpus web -Term bees -SearchUri $args[0] -Delay 0).Status -eq 'Saved' } }
