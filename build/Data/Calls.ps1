# The earnings calls, from Rev.com's files of one token a row.

[hashtable] $CallIds = @{
    dev  = 4320211, 4346818, 4360717, 4365948, 4367535, 4383161, 4385388, 4387865
    eval = 4330115, 4344338, 4346923, 4359971, 4361631, 4364366, 4366302, 4366522,
    4368670, 4375653, 4384198, 4384744, 4385939, 4387332, 4389907, 4394084
}

# The rows are token|speaker|start|end|punctuation|..., under a heading. A sentence ends at . ? or ! and where the speaker changes.
function ConvertFrom-TokenRow([string] $Text) {
    [string] $rows = $Text.Substring($Text.IndexOf("`n") + 1)
    [string] $running = [regex]::Replace($rows, '(?m)^([^|\n]*)\|([^|]*)\|[^|]*\|[^|]*\|([^|]*)\|.*\n?', "`$1`t`$3`t`$2`n")
    $running = [regex]::Replace($running, '\t[^\t\n.?!]*\t([^\t\n]*)\n(?=[^\t]*\t[^\t]*\t\1\n)', ' ')
    $running = [regex]::Replace($running, '\t[^\t]*\t[^\t\n]*\n', "`n")
    $running = $running.ToLowerInvariant().Replace([char] 0x2019, "'") -replace '<[^>\s]*>', ' '

    # An apostrophe stays inside a word, and a point or comma inside a number.
    [string] $word = "[\p{L}\p{N}]+(?:(?:'|(?<=\d)[.,](?=\d))[\p{L}\p{N}]+)*"
    foreach ($sentence in $running -split "`n") {
        [string] $words = [regex]::Matches($sentence, $word).Value -join ' '
        if ($words) { $words }
    }
}

# As many of the first sentences as stay within a share of all the words.
function Select-LeadingShare([string[]] $Sentence, [double] $Share) {
    [double] $room = $Share * (-split "$Sentence").Count
    foreach ($each in $Sentence) {
        $room -= (-split $each).Count
        if ($room -lt 0) { return }
        $each
    }
}

function Select-TrailingShare([string[]] $Sentence, [double] $Share) {
    [string[]] $reversed = $Sentence.Clone()
    [array]::Reverse($reversed)
    $Sentence | Select-Object -Last @(Select-LeadingShare $reversed $Share).Count
}

function Write-Call([string] $Folder, [string] $Downloads) {
    [string] $references = 'earnings21/transcripts/nlp_references'
    [string] $strong = 'earnings21/output/google'
    [string] $weak = 'earnings21/output/kaldi_org/librispeech/nlp'
    [string] $background = 'earnings22/transcripts/nlp_references'
    [string[]] $patterns = $references, $strong, $weak, $background | ForEach-Object { "/$_/" }
    [string] $source = Get-RepositoryFile revdotcom/speech-datasets 2f1a8f00bc2bd72e57a459c7ac8dae4041e3e078 $patterns $Downloads
    [scriptblock] $read = { param([string] $Path) ConvertFrom-TokenRow ([IO.File]::ReadAllText("$source/$Path")) }

    foreach ($file in Get-ChildItem -LiteralPath "$source/$background" -Filter *.nlp) {
        Write-Line "$Folder/background/$($file.BaseName).txt" (& $read "$background/$($file.Name)")
    }
    foreach ($set in $CallIds.Keys) {
        foreach ($id in $CallIds[$set]) {
            [string[]] $said = & $read "$references/$id.nlp"
            [string[]] $heard = & $read "$strong/$id.nlp"
            Write-Line "$Folder/$set/reference/$id.txt" $said
            Write-Line "$Folder/$set/first-pass/$id.txt" $heard
            Write-Line "$Folder/$set/first-pass-weak/$id.txt" ((& $read "$weak/$id.nlp") -join ' ')
            Write-Line "$Folder/$set/early/$id.txt" (Select-LeadingShare $heard 0.5)
            Write-Line "$Folder/$set/late/$id.txt" (Select-TrailingShare $said 0.45)
        }
    }
}
