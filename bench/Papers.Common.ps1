# The audiobooks, laid out as the papers' recipes take talks and training text. Each file is made once. Needs ffmpeg.
. "$PSScriptRoot/Recording.Common.ps1"

function New-Folder([string] $Path) { [IO.Directory]::CreateDirectory($Path).FullName }

[string] $Work = New-Folder (Join-Path (Get-BenchFolder) 'papers')

# A recipe takes a reference without ids, and clips that are numbered from 1 after its lines.
function Add-Talk([object] $Chapter, [string] $Folder, [int] $MostClips) {
    [string] $reference = "$(New-Folder "$Folder/reference")/$($Chapter.Name).txt"
    if (Test-Path -LiteralPath $reference) { return }
    [string] $audio = New-Folder "$Folder/audio"
    [string[]] $clips = (Get-ChildItem -LiteralPath $Chapter.Audio | Sort-Object Name | Select-Object -First $MostClips).FullName
    [string[]] $inputs = $clips | ForEach-Object { '-i', $_ }
    [string[]] $outputs = foreach ($at in 0..($clips.Count - 1)) {
        '-map', $at, '-ar', 16000, ('{0}/{1}-{2:0000}.wav' -f $audio, $Chapter.Name, ($at + 1))
    }
    ffmpeg -nostdin -v error -y @inputs @outputs
    if ($LASTEXITCODE -ne 0) { throw "The clips of $($Chapter.Name) could not be converted." }

    (Import-Transcript $Chapter.Reference).Utterances.Text | Select-Object -First $MostClips | Set-Content -LiteralPath $reference
}

# A set's References, a folder with a file for each talk, and the folder of its Audio.
function Get-TalkSet([string] $Set, [int] $Talks, [int] $MostClips) {
    [object[]] $chapters = Get-Chapter $Set -First $Talks
    [string] $folder = "$Work/$Set-$($chapters.Count)"
    if ($MostClips) { $folder += "-$MostClips" } else { $MostClips = [int]::MaxValue }
    foreach ($chapter in $chapters) { Add-Talk $chapter $folder $MostClips }
    [pscustomobject] @{ References = "$folder/reference"; Audio = "$folder/audio" }
}

# The rest of each chapter's book, spelt as the references are, under the chapter's name.
function Get-BookFolder {
    [string] $folder = New-Folder "$Work/books"
    foreach ($chapter in @(Get-Chapter dev) + @(Get-Chapter eval)) {
        [string] $path = "$folder/$($chapter.Name).txt"
        if (-not (Test-Path -LiteralPath $path)) { Import-TextCorpus $chapter.Related -Normalize | Export-TextCorpus $path }
    }
    $folder
}

function Split-Run([string[]] $Line, [int] $Length) {
    for ([int] $at = 0; $at -lt $Line.Count; $at += $Length) { $Line[$at..($at + $Length - 1)] -join "`n" }
}

# All those books as one file of documents, each of 150 sentences: about the length of a paper's lecture.
function Get-BookDocument {
    [string] $path = "$Work/documents.txt"
    if (Test-Path -LiteralPath $path) { return $path }
    [string[]] $documents = Get-ChildItem -LiteralPath (Get-BookFolder) | ForEach-Object { Split-Run ((Get-Content $_) -ne '') 150 }
    Set-Content -LiteralPath $path ($documents -join "`n`n")
    $path
}

# A little text in the audiobooks' style that is from no book of eval: the start of five of dev's books.
function Get-BookSample {
    [string] $folder = New-Folder "$Work/sample"
    [string] $sharedWithEval = '4680-16042'
    foreach ($name in (Get-Chapter dev).Name -ne $sharedWithEval) {
        (Get-Content "$(Get-BookFolder)/$name.txt") -ne '' | Select-Object -First 1000 | Set-Content "$folder/$name.txt"
    }
    $folder
}

# The pool's novels, a document a file.
function Get-NovelFolder {
    [string] $folder = New-Folder "$Work/novels"
    [string[]] $documents = ((gzip -dc "$Data/pool/books.txt.gz") -join "`n") -split "`n`n" -match '\S'
    foreach ($at in 0..($documents.Count - 1)) { Set-Content -LiteralPath ('{0}/{1:0000}.txt' -f $folder, $at) $documents[$at] }
    $folder
}
