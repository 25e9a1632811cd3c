BeforeDiscovery {
    $missing = @('pocketsphinx_batch', 'flite', 'sox' | Where-Object { -not (Get-Command $_ -ErrorAction Ignore) })
    $needs = if ($missing) { " (skipped: needs $missing)" } else { '' }
}

BeforeAll {
    Import-Module "$PSScriptRoot/../../out/LmAdapt"
    $samples = (Resolve-Path "$PSScriptRoot/../../samples").Path
    $model = New-LanguageModel "$samples/background" -WarningAction SilentlyContinue
    $quiet = @{ WarningAction = 'SilentlyContinue' }
}

Describe 'Transcripts and their scores' {
    It 'pools a file for each talk, and keeps systems apart' {
        $pooled = Get-ChildItem "$samples/talks/first-pass" | Measure-WordErrorRate -Reference "$samples/talks/reference"
        $talks = Measure-WordErrorRate "$samples/talks/reference" "$samples/talks/first-pass" -Per Talk
        $talks.Talk | Should -Be 'bees', 'bridges', 'coffee', 'tides'
        $pooled.Errors | Should -Be ($talks | Measure-Object Errors -Sum).Sum
        $pooled.Words | Should -Be (-split (Get-Content "$samples/talks/reference/*")).Count
        $systems = Measure-WordErrorRate "$samples/speech/reference.trn" "$samples/speech/system-*.trn" | ConvertTo-Csv | ConvertFrom-Csv
        $systems | ForEach-Object { $_.Substitutions + $_.Deletions + $_.Insertions } | Should -Be '200', '110', '101'
    }

    It 'takes piped strings as utterances' {
        Set-Content TestDrive:/said.txt 'a b c d'
        ('a x c' | Measure-WordErrorRate -Reference TestDrive:/said.txt).WordErrorRate | Should -Be 0.5
    }

    It 'votes away errors that only one system makes' {
        (Merge-Transcript "$samples/speech/system-*.trn" | Measure-WordErrorRate "$samples/speech/reference.trn").Errors | Should -Be 0
    }

    It 'compares with the first hypothesis unless there is a baseline' {
        $reference, $heard = "$samples/talks/reference", "$samples/talks/first-pass"
        $named = Compare-WordErrorRate $reference $reference -Baseline $heard -Per Talk @quiet
        $named.WilcoxonP | Should -Be 0.125
        Compare-WordErrorRate $reference $heard, $reference -Per Talk @quiet | ConvertTo-Json | Should -Be ($named | ConvertTo-Json)
        { Compare-WordErrorRate $reference $heard } | Should -Throw -ErrorId 'TooFewTranscripts,*'
    }

    It 'uses a transcript as a corpus' {
        $transcript = Import-Transcript "$samples/talks/reference"
        ($model | Measure-Perplexity -Text $transcript).Perplexity | Should -Be ($model | Measure-Perplexity -Text "$samples/talks/reference").Perplexity
    }

    It 'uses a corpus as a transcript' {
        (Import-TextCorpus "$samples/talks/reference" | Measure-WordErrorRate "$samples/talks/reference" -Per Talk).Errors | Should -Be 0, 0, 0, 0
    }

    It 'writes a folder of talks, and honours -WhatIf and -NoClobber' {
        $folder = New-Item -ItemType Directory TestDrive:/talks
        $transcript = Import-Transcript "$samples/talks/reference"
        ($transcript | Export-Transcript $folder -PassThru).Name | Should -Be 'bees.txt', 'bridges.txt', 'coffee.txt', 'tides.txt'
        Get-Content "$folder/tides.txt" | Should -Be (Get-Content "$samples/talks/reference/tides.txt")
        { $transcript | Export-Transcript $folder -NoClobber } | Should -Throw -ErrorId 'FileExists,*'
        $transcript | Export-Transcript TestDrive:/none.trn -WhatIf
        'TestDrive:/none.trn' | Should -Not -Exist
    }
}

Describe 'Another recogniser' {
    BeforeAll { $audio = New-Item TestDrive:/a.wav }

    It 'names a missing program, and how to install PocketSphinx' {
        { $model | Invoke-SpeechRecognition $audio -Decoder ./none/pocketsphinx_batch } | Should -Throw '*apt install pocketsphinx*' -ErrorId 'DecoderNotFound,*'
        { $model | Invoke-SpeechRecognition $audio -Decoder 'decode --all' -ArgumentList '{audio}' } | Should -Throw -ErrorId 'DecoderNotFound,*'
    }

    It 'ends the program and its children on Ctrl+C (needs Linux)' -Skip:(-not $IsLinux) {
        $note = Join-Path $TestDrive 'child'
        $shell = [powershell]::Create()
        $shell.AddCommand('Import-Module').AddArgument((Get-Module LmAdapt).Path).Invoke()
        $shell.Commands.Clear()
        $arguments = '-c', 'sleep 600 & echo $! $2 > "$0.new"; mv "$0.new" "$0"; wait', $note, '{audio}', '{model}'
        $running = $shell.AddCommand('Invoke-SpeechRecognition').AddParameters(@{ Model = $model; Audio = $audio; Decoder = 'sh'; ArgumentList = $arguments }).BeginInvoke()
        while (-not (Test-Path $note) -and -not $running.IsCompleted) { Start-Sleep -Milliseconds 50 }
        $child, $modelFile = -split (Get-Content $note)
        $shell.Stop()
        $shell.Dispose()
        # An ended process stays as a zombie until something reaps it.
        "$(Get-Content "/proc/$child/stat" -ErrorAction Ignore)" | Should -Not -Match '\) S '
        $modelFile | Should -Not -Exist
    }
}

# Only Windows has batch files, so elsewhere there is nothing to skip.
if ($env:OS -eq 'Windows_NT') {
    Describe 'A recogniser that is a batch file' {
        It 'is refused with the reason, and runs as the message says' {
            [string] $batch = Join-Path $TestDrive 'hear.cmd'
            Set-Content $batch '@echo off', 'if exist %1 echo clip sow peas'
            [IO.FileInfo] $audio = New-Item TestDrive:/clip.wav
            { Invoke-SpeechRecognition $audio -Decoder $batch -ArgumentList '{scp}' } | Should -Throw "*-Decoder cmd*" -ErrorId 'ProgramNotStarted,*'
            (Invoke-SpeechRecognition $audio -Decoder cmd -ArgumentList '/c', 'call', $batch, '{scp}').Utterances.Text | Should -Be 'sow peas'
        }
    }
}

Describe "PocketSphinx$needs" -Skip:($missing.Count -gt 0) {
    BeforeAll {
        $wav = New-Item -ItemType Directory (Join-Path $TestDrive 'wav [1]')
        $reference = Import-Transcript "$samples/talks/reference/bees.txt"
        foreach ($utterance in $reference.Utterances) { flite -voice slt -t $utterance.Text -o (Join-Path $wav "$($utterance.Id).wav") }
        $clip = Join-Path $wav 'bees-0001.wav'
    }

    It 'decodes, adapts, decodes again and rescores' {
        # The background knows the talk's words, but has not seen text on its topic.
        $vocabulary = New-Vocabulary "$samples/background", "$samples/talks/reference"
        $background = New-LanguageModel "$samples/background/[c-z]*.txt" -Vocabulary $vocabulary @quiet
        $first = $background | Invoke-SpeechRecognition $wav -LatticeDirectory TestDrive:/lattices @quiet
        $first.Utterances.Id | Should -Be $reference.Utterances.Id
        $first.Utterances.GetWords() | Where-Object { -not ($_.End -gt $_.Start -and $_.Confidence -ge 0) } | Should -BeNullOrEmpty

        $topic = Get-TfIdfSimilarity -Corpus "$samples/background" -Query $first | Select-SimilarDocument | New-LanguageModel -Vocabulary $vocabulary @quiet
        $adapted = $background, $topic | Merge-LanguageModel -TuneOn $first | Invoke-MdeAdaptation -Text $first
        $second = $adapted | Invoke-SpeechRecognition $wav @quiet
        $rescored = $adapted | Invoke-LatticeRescoring -Lattice TestDrive:/lattices @quiet

        $before, $decoded, $after = $first, $second, $rescored | Measure-WordErrorRate -Reference $reference
        $before.WordErrorRate | Should -BeLessThan 0.4
        $decoded.Errors | Should -BeLessThan $before.Errors
        $after.Errors | Should -BeLessThan $before.Errors
    }

    It "fills the pronunciation rows of nanjo's Table 4 from audio" {
        $talks = New-Item -ItemType Directory "$TestDrive/nanjo/talks", "$TestDrive/nanjo/audio"
        foreach ($talk in 0, 1) {
            $lines = $reference.Utterances[(2 * $talk)..(2 * $talk + 1)]
            Set-Content "$($talks[0])/part$talk.txt" $lines.Text
            1, 2 | ForEach-Object { Copy-Item -LiteralPath (Join-Path $wav "$($lines[$_ - 1].Id).wav") "$($talks[1])/part$talk-000$_.wav" }
        }
        $values = @{ eval = "$($talks[0])"; evalAudio = "$($talks[1])"; trainingTranscript = "$samples/talks/reference/bees.txt"; trainingAudio = "$wav" }
        $rows = Invoke-LmRecipe nanjo -Parameter $values -AllowProgram -OutputDirectory "$TestDrive/nanjo/run" @quiet | Where-Object Table -EQ 'Table 4'
        $rows.Model | Should -Be 'baseline', 'first pass and text selection', 'pronunciation', 'pronunciation and first pass', 'pronunciation and text selection', 'all methods'
        $rows | ForEach-Object { $_.WordErrorRate | Should -BeOfType ([double]) }
        # The variants' training text holds the test's sentences and the baseline's does not. That misleads the tuning of a selection from it.
        $rows[2..3] | ForEach-Object { $_.WordErrorRate | Should -BeLessThan ($rows[0].WordErrorRate / 2) }
    }

    It 'keeps the finished utterances, and names why each other one failed' {
        $stereo, $empty, $text, $none = 'stereo', 'empty', 'text', 'none' | ForEach-Object { Join-Path $TestDrive "$_.wav" }
        sox $clip -r 44100 -c 2 -b 24 $stereo
        New-Item $empty
        Set-Content $text 'not audio at all'
        $heard = $model | Invoke-SpeechRecognition $empty, $clip, $stereo, $text, $none -ErrorAction SilentlyContinue -ErrorVariable failures @quiet
        $heard.Utterances.Id | Should -Be 'bees-0001', 'stereo'
        $heard.Utterances.Text | Should -BeLike 'good morning*'
        $failures.Exception.Id | Should -Be 'EmptyAudio', 'WrongAudioFormat', 'AudioNotFound'
        $failures[0].TargetObject | Should -Be $heard
        { $model | Invoke-SpeechRecognition $empty @quiet } | Should -Throw -ErrorId 'EmptyAudio,*'
    }

    It 'names a model, a lexicon or an option that cannot work' {
        Set-Content TestDrive:/stressed.dict 'good G UH1 D', 'morning M AO1 R N IH0 NG'
        $upper = 'GOOD MORNING' | New-LanguageModel @quiet
        { $upper | Invoke-SpeechRecognition $clip } | Should -Throw -ErrorId 'ModelCaseMismatch,*'
        { 'good morning' | New-LanguageModel -Order 6 @quiet | Invoke-SpeechRecognition $clip } | Should -Throw -ErrorId 'OrderTooHigh,*'
        { $model | Invoke-SpeechRecognition $clip -Lexicon TestDrive:/stressed.dict @quiet } | Should -Throw -ErrorId 'UnknownPhone,*'
        { $model | Invoke-SpeechRecognition $clip -ArgumentList '-nonsense', '1' @quiet } | Should -Throw '*nonsense*' -ErrorId 'DecoderFailed,*'
        { $model | Invoke-SpeechRecognition $clip -AcousticModel $wav } | Should -Throw -ErrorId 'AcousticModelNotFound,*'
    }

    It 'finds the spoken variant, decodes with it, and strips it' {
        # The word's first pronunciation is wrong on purpose.
        Set-Content TestDrive:/two.dict 'good G UH D', 'morning IY V N IH NG', 'morning(2) M AO R N IH NG', 'everyone EH V R IY W AH N'
        $aligned = $reference | Add-PronunciationVariant -Audio $clip -Lexicon TestDrive:/two.dict @quiet
        $aligned.Utterances[0].Text | Should -BeExactly 'good morning{M_AO_R_N_IH_NG} everyone'
        Set-Content TestDrive:/one.trn 'in the spring the kween lays her eggs in the comb (bees-0003)'
        $spoken = (Add-PronunciationVariant TestDrive:/one.trn -Audio $wav).Utterances[0].Text
        $spoken | Should -BeLike '* kween lays * the{DH_??} comb'
        $morning = (-split $aligned.Utterances[0].Text)[1]
        $variants = "what a good $morning it is", 'good for everyone', "this $morning everyone came" | New-LanguageModel @quiet
        ($variants | Invoke-SpeechRecognition $clip -KeepVariant).Utterances.Text | Should -BeExactly $aligned.Utterances[0].Text
        ($variants | Invoke-SpeechRecognition $clip).Utterances.Text | Should -BeExactly 'good morning everyone'
    }
}
