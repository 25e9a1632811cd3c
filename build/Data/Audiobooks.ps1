# The audiobooks: Mini LibriSpeech's clips and references, and the rest of each book from Project Gutenberg.

# A book's paragraphs, each on one line, without marks of italics, captions and rows of stars.
function ConvertTo-Paragraph([string] $Book) {
    [string[]] $paragraphs = ($Book -replace '[\r_]' -split '\n\s*\n' -replace '\s+', ' ').Trim()
    $paragraphs -match '\w' -cnotmatch '^\[Illustration' -replace '<a href="#linknote.*'
}

# Ranges are written "1-3 7-9", and count from 1.
function Select-Range([string[]] $Item, [string] $Range) {
    foreach ($part in -split $Range) {
        [int] $first, [int] $last = $part -split '-'
        $Item[($first - 1)..($last - 1)]
    }
}

function Write-RelatedText([hashtable] $Chapter, [string] $Path, [string] $Downloads) {
    [string] $source = Get-RepositoryFile "GITenberg/$($Chapter.Book)" $Chapter.Commit "/$($Chapter.File)" $Downloads
    [string] $encoding = if ($Chapter.File -like '*-8.txt') { 'iso-8859-1' } else { 'utf-8' }
    [string] $book = [IO.File]::ReadAllText("$source/$($Chapter.File)", [Text.Encoding]::GetEncoding($encoding))
    Write-Line $Path (Select-Range (ConvertTo-Paragraph $book) $Chapter.Paragraphs)
}

function Write-Clip([string] $Source, [string] $Folder) {
    $null = [IO.Directory]::CreateDirectory($Folder)
    foreach ($clip in Get-ChildItem -LiteralPath $Source -Filter *.flac) {
        & ffmpeg -nostdin -v error -i $clip.FullName -c:a libopus -b:a 24k "$Folder/$($clip.BaseName).opus"
        if ($LASTEXITCODE -ne 0) { throw "ffmpeg could not turn $($clip.FullName) into Opus. It must be a build with libopus." }
    }
}

function Write-Audiobook([string] $Folder, [string] $Downloads) {
    if (-not (Get-Command ffmpeg -ErrorAction Ignore)) { throw 'The audiobooks need ffmpeg. Install it, and run the task again.' }
    [hashtable[]] $chapters = (Import-PowerShellDataFile -LiteralPath "$PSScriptRoot/Chapters.psd1").Chapters
    [string] $corpus = 'LibriSpeech/train-clean-5'
    [string[]] $patterns = $chapters | ForEach-Object { "/$corpus/$($_.Chapter.Replace('-', '/'))/" }
    [string] $source = Get-RepositoryFile zhangrui0712/Voice-Age c13f844098b754edb9c60b8deb1aa586bc461d8a $patterns $Downloads
    foreach ($chapter in $chapters) {
        [string] $name = $chapter.Chapter
        [string] $clips = "$source/$corpus/$($name.Replace('-', '/'))"
        [string] $set = "$Folder/$($chapter.Set)"
        Write-Line "$set/reference/$name.txt" ([IO.File]::ReadAllLines("$clips/$name.trans.txt").ToLowerInvariant())
        Write-RelatedText $chapter "$set/related/$name.txt" $Downloads
        Write-Clip $clips "$set/audio/$name"
    }
}
