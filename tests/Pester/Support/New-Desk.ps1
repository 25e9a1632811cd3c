# Fills a folder with a small file or folder for each name that the manual's examples use. The speech is synthetic.
param([string] $Path)
$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/../../../build/HelpPage.ps1"
. "$PSScriptRoot/Files.ps1"
$root = Convert-Path -LiteralPath "$PSScriptRoot/../../.."
$samples = "$root/samples"
$kaldi = "$root/tests/Unit/Formats/Kaldi/Samples"
$formats = "$env:LMADAPT_DATA/formats"

function Copy-As([string] $Source, [string[]] $Name) {
    foreach ($each in $Name) {
        $null = [IO.Directory]::CreateDirectory([IO.Path]::GetDirectoryName("$PWD/$each"))
        Copy-Item -LiteralPath $Source -Destination $each -Recurse
    }
}

function Write-Text {
    Copy-As $samples samples, calls
    Copy-As "$samples/background" background
    Copy-As "$samples/pool" pool, library, articles
    Copy-As "$samples/talks/first-pass/bees.txt" first-pass.txt
    Copy-As "$samples/talks/reference/bees.txt" reference.txt, said.txt, speech.txt
    Copy-As "$samples/raw/talk.srt" talk.srt
    Copy-As "$samples/selection/in-domain.txt" in-domain.txt, general.txt
    Copy-As "$samples/selection/held-out.txt" held-out.txt
    Copy-As "$formats/recognisers/deepgram-utterances.json" lecture.json
    Write-File notes.txt (@('We plant peas.', 'Today we plant peas.', 'We keep bees.') * 10)
    Write-File names.txt Varroa, 'Langstroth hive'
    Write-File tickets.csv 'Team,Summary', 'Storage,The disk is full again', 'Network,The link is down'
    Write-File manifest.json '{"audio_filepath": "a.wav", "duration": 1, "text": "we keep bees", "pred_text": "we keep peas"}'
    Write-File mde.yaml (Read-MarkdownBlock "$root/docs/recipes.md" | Where-Object Fence -EQ yaml)[0].Text
}

function Write-Document {
    Copy-As "$formats/documents/table-and-notes.pptx" slides.pptx
    Copy-As "$formats/documents/two-column-paper.pdf" paper.pdf, papers/paper.pdf

    $main = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
    $types = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships'
    $relation = '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">' +
    "<Relationship Id=`"r1`" Type=`"$types/{0}`" Target=`"{1}`"/></Relationships>"
    $rows = foreach ($cells in ('Title', 'Abstract'), ('On keeping bees', "$(Get-Content reference.txt -First 6)")) {
        '<row><c t="inlineStr"><is><t>{0}</t></is></c><c t="inlineStr"><is><t>{1}</t></is></c></row>' -f $cells
    }
    Write-File sheet/_rels/.rels ($relation -f 'officeDocument', 'xl/workbook.xml')
    Write-File sheet/xl/_rels/workbook.xml.rels ($relation -f 'worksheet', 'worksheets/sheet1.xml')
    Write-File sheet/xl/workbook.xml "<workbook $main xmlns:r=`"$types`"><sheets><sheet name=`"A`" sheetId=`"1`" r:id=`"r1`"/></sheets></workbook>"
    Write-File sheet/xl/worksheets/sheet1.xml "<worksheet $main><sheetData>$rows</sheetData></worksheet>"
    [IO.Compression.ZipFile]::CreateFromDirectory("$PWD/sheet", "$PWD/papers.xlsx")
}

function Write-Model {
    $model = New-LanguageModel background | Limit-LanguageModel cmudict.dict
    'base.arpa', 'big.arpa', 'general.arpa' | ForEach-Object { $model | Export-LanguageModel $_ }
    $model | Export-LanguageModel en-us.lm.bin -Format Sphinx
    $model | Export-LanguageModel lm.bin -Format KenLMTrie
    New-LanguageModel background -Order 5 | Export-LanguageModel 5gram.bin -Format KenLMProbing
    Copy-As "$formats/ctc/wav2vec2-vocab.json" wav2vec2/vocab.json
    $model | Export-LanguageModel wav2vec2-with-lm -Format PyCtcDecode -Vocabulary wav2vec2/vocab.json

    Copy-As "$kaldi/Gr.fst" vosk-model/graph/Gr.fst
    Write-File vosk-model/graph/HCLr.fst 'the lexicon'
    foreach ($file in 'G.fst', 'words.txt') { Copy-As "$kaldi/$file" "lang_test/$file", "data/lang_test/$file" }
    Copy-As "$kaldi/lattices.ark" decode/lat.1
    gzip decode/lat.1

    Copy-As "$formats/ctc/librispeech-unigram5000.model" tokenizer.model, bpe.model
    $pieces = Import-TextCorpus notes.txt -Normalize | ConvertTo-TokenCorpus -Tokenizer bpe.model | Get-CorpusSentence
    $tokens = @('<blk>') + (-split $pieces.Text | Sort-Object -Unique -CaseSensitive) + '#0'
    Write-File tokens.txt (0..($tokens.Count - 1) | ForEach-Object { "$($tokens[$_]) $_" })
}

function Write-Speech {
    Copy-As "$env:LMADAPT_DATA/acoustic-model" zipformer
    Copy-As "$samples/ctc/scores" logits
    Copy-As "$samples/ctc/tokens.json" vocab.json
    $said = Get-Content reference.txt -First 2
    flite -voice slt -t "$said" -o meeting.wav
    ffmpeg -nostdin -v error -i meeting.wav lecture.mp3
    Copy-As lecture.mp3 lectures/first.mp3
    Copy-As meeting.wav wav/bees-0001.wav, audio/bees-0001.wav
    Write-File reference.trn "$said (bees-0001)"
    Write-File decode.py 'print("good morning")'

    # Pronunciations are learnt in a moment from the part of the dictionary that these texts use.
    $words = [Collections.Generic.HashSet[string]] [string[]] (-split (Get-Content background/*, reference.txt))
    $words.UnionWith([string[]] (-split 'four seven twenty g p t x engine'))
    $entries = [IO.File]::ReadAllLines('/usr/share/pocketsphinx/model/en-us/cmudict-en-us.dict')
    $lexicon = foreach ($entry in $entries) { if ($words.Contains($entry.Substring(0, $entry.IndexOf(' ')))) { $entry } }
    'cmudict-en-us.dict', 'cmudict.dict', 'old.dict', 'old-lexicon.txt', 'dict/lexicon.txt' | ForEach-Object { Write-File $_ $lexicon }
}

Push-Location -LiteralPath (New-Item -ItemType Directory $Path)
try {
    Write-Text
    Write-Document
    Write-Speech
    Write-Model
}
finally { Pop-Location }
