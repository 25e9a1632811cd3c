# Finding, reading and writing files of any kind.
Add-Cure FileNotFound 'correct the path' { Measure-TextCorpus ./b.txt } { Measure-TextCorpus $talk }
Add-Cure EmptyFolder 'correct the path' { Get-Text (New-Item -ItemType Directory empty) } { Get-Text $background }
Add-Cure NotAFilePath 'give a path among files' { $garden | Export-LanguageModel Env:/a.arpa } { $garden | Export-LanguageModel a.arpa -PassThru }
Add-Cure ReadFailed 'close the program that holds it' {
    Write-File a.arpa $arpa
    $held = [IO.File]::Open("$PWD/a.arpa", 'Open', 'ReadWrite', 'None')
    Import-LanguageModel a.arpa
} {
    $held.Dispose()
    Import-LanguageModel a.arpa
}
Add-Cure FolderNotFound 'create the folder' { $garden | Export-LanguageModel new/a.arpa } {
    New-Item -ItemType Directory new
    $garden | Export-LanguageModel new/a.arpa -PassThru
}
Add-Cure FileExists 'leave out -NoClobber' {
    Write-File a.arpa old
    $garden | Export-LanguageModel a.arpa -NoClobber
} { $garden | Export-LanguageModel a.arpa -PassThru | Import-LanguageModel }
Add-Cure WriteFailed 'name a file, not a folder' { $garden | Export-LanguageModel (New-Item -ItemType Directory here).FullName } {
    $garden | Export-LanguageModel here/a.arpa -PassThru
}
Add-Cure InvalidFileName 'choose another name' -Needs Windows { $garden | Export-LanguageModel 'what?.arpa' } {
    $garden | Export-LanguageModel what.arpa -PassThru
}
Add-Cure WrongInputType 'count the text first' {
    $counts = New-NGramCount $talk
    $counts, (Import-TextCorpus $inDomain) | New-LanguageModel
} { $counts, (New-NGramCount $inDomain) | New-LanguageModel }
Add-Cure WrongFileKind 'leave out -Format' { Import-TextCorpus $talk -Format Docx | Measure-TextCorpus } { Import-TextCorpus $talk | Measure-TextCorpus }
Add-Cure WrongFileKind 'unpack a binary model' -Needs gzip {
    $garden | Export-LanguageModel a.lmb
    gzip a.lmb
    Import-LanguageModel a.lmb.gz
} {
    gzip -d a.lmb.gz
    Import-LanguageModel a.lmb
}
Add-Cure DamagedArchive 'copy it again' {
    $model | Export-LanguageModel whole.arpa.gz
    Copy-Cut whole.arpa.gz a.arpa.gz 2000
    Import-LanguageModel a.arpa.gz
} { Copy-Item whole.arpa.gz a.arpa.gz -PassThru | Import-LanguageModel }
Add-Cure UnsupportedArchive 'unpack it with its program' -Needs xz {
    Write-File a.txt 'we plant peas'
    xz --delta --lzma2=preset=0 a.txt
    Get-Text a.txt.xz
} {
    xz -d a.txt.xz
    (Get-Text a.txt) -eq 'we plant peas'
}
Add-Cure DamagedFile 'export it again' {
    $garden | Export-LanguageModel whole.lmb
    Copy-Cut whole.lmb a.lmb 100
    Import-LanguageModel a.lmb
} { $garden | Export-LanguageModel a.lmb -PassThru | Import-LanguageModel }
Add-Cure NewerFormat 'read it with a release that knows its version' {
    $garden | Export-LanguageModel known.lmb
    Copy-Changed known.lmb a.lmb { $args[0][8]++ }
    Import-LanguageModel a.lmb
} { Import-LanguageModel known.lmb }
Add-Cure InvalidEncoding 'name the encoding' {
    [IO.File]::WriteAllBytes("$PWD/a.txt", [Text.Encoding]::Latin1.GetBytes("caf$([char] 0xE9) noir"))
    Get-Text a.txt
} { (Get-Text (Import-TextCorpus a.txt -Encoding windows-1252)) -eq "caf$([char] 0xE9) noir" }
Add-Cure UnknownEncoding 'give a known name' { Import-TextCorpus $talk -Encoding klingon } {
    'utf-8', 'utf-16', 'windows-1252', 'shift_jis', '1252' | ForEach-Object { Import-TextCorpus $talk -Encoding $_ }
}
Add-Cure LineTooLong 'break it into lines' -Needs sh {
    sh -c 'for part in 1 2 3; do printf peas; head -c 90000000 /dev/zero | tr "\0" " "; done > a.txt'
    Get-Text a.txt
} {
    sh -c 'fold -w 60000000 a.txt > b.txt; rm a.txt'
    (Measure-TextCorpus b.txt).Words -eq 3
}
Add-Cure SpillFailed 'raise -MemoryLimit' -Needs sh {
    $text = $model | Get-RandomSentence 20000 -AsCorpus
    Invoke-WithVariable TMPDIR "$PWD/disk" { New-LanguageModel $text -MemoryLimit 1MB }
} { Invoke-WithVariable TMPDIR "$PWD/disk" { New-LanguageModel $text -MemoryLimit 1GB } }
Add-Cure SpillFailed 'point TMPDIR at a disk with room' -Needs sh {
    $text = $model | Get-RandomSentence 20000 -AsCorpus
    Invoke-WithVariable TMPDIR "$PWD/disk" { New-LanguageModel $text -MemoryLimit 1MB }
} { Invoke-WithVariable TMPDIR "$PWD" { New-LanguageModel $text -MemoryLimit 1MB } }
Add-Cure OutOfMemory 'use less text' -Needs seq {
    sh -c 'seq 1000000 9000000 > much.txt; seq 1000 > little.txt'
    Invoke-WithVariable DOTNET_GCHeapHardLimit 8000000 { Invoke-Apart 'New-LanguageModel much.txt' }
} { Invoke-WithVariable DOTNET_GCHeapHardLimit 8000000 { Invoke-Apart 'New-LanguageModel little.txt' } }
