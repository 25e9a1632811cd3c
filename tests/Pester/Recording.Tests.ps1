BeforeDiscovery {
    [string[]] $missing = @('pocketsphinx_batch', 'flite', 'ffmpeg' | Where-Object { -not (Get-Command $_ -ErrorAction Ignore) })
    [string[]] $lacking = $missing + @(if (-not $env:LMADAPT_DATA -or -not (Test-Path "$env:LMADAPT_DATA/audiobooks")) { 'LMADAPT_DATA' })
    [string] $needsPrograms = if ($missing) { " (skipped: needs $missing)" }
    [string] $needsData = if ($lacking) { " (skipped: needs $lacking)" }
}

BeforeAll {
    Import-Module "$PSScriptRoot/../../out/LmAdapt"
    [hashtable] $quiet = @{ WarningAction = 'SilentlyContinue' }
}

Describe "A real chapter, through the built-in decoder$needsData" -Skip:($lacking.Count -gt 0) {
    BeforeAll {
        [string] $set = "$env:LMADAPT_DATA/audiobooks/dev"
        [string] $chapter = '1088-134318'
        [string] $related = "$set/related/$chapter.txt"
        [LmAdapt.Text.Transcript] $reference = Import-Transcript "$set/reference/$chapter.txt"
        [string[]] $clips = (Get-ChildItem "$set/audio/$chapter" | Sort-Object Name).FullName
        [LmAdapt.Models.LanguageModel] $stock = Import-LanguageModel /usr/share/pocketsphinx/model/en-us/en-us.lm.bin
        [hashtable] $neural = @{ AcousticModel = "$env:LMADAPT_DATA/acoustic-model" }

        [LmAdapt.Adaptation.AdaptedTranscript] $heard =
        Invoke-AdaptiveRecognition "$set/audio/$chapter" @neural -Model $stock -Pool $related -InformationVariable said 6> $null
    }

    It 'makes a tenth fewer errors after adapting' {
        [object] $before = $heard.FirstPass | Measure-WordErrorRate $reference
        [object] $after = $heard | Measure-WordErrorRate $reference
        $before.WordErrorRate | Should -BeLessThan 0.11
        $after.Errors | Should -BeLessThan (0.9 * $before.Errors)
    }

    It 'says what changed' {
        $heard.Changes.After | Should -Contain 'kara'
        "$said" | Should -BeLike "${chapter}: Adapting changed $($heard.Changes.Count) places*"
    }

    It 'gives the words of the same steps taken one by one' {
        [LmAdapt.Models.LanguageModel] $adapted = Invoke-LmAdaptation $heard.FirstPass -Model $stock -Pool $related -Target SameSpeech 6> $null
        [object] $first, [object] $second = $stock, $adapted | Invoke-SpeechRecognition $clips[0..1] @neural
        $first.Utterances.Text | Should -Be $heard.FirstPass.Utterances[0..1].Text
        $second.Utterances.Text | Should -Be $heard.Utterances[0..1].Text
    }

    It 'times a folder of clips as one recording, and exports it as one file of subtitles' {
        [double[]] $starts = $heard.Utterances.GetWords().Start
        $starts | Should -Be ($starts | Sort-Object)
        $heard | Export-Transcript TestDrive:/chapter.srt
        (Import-Transcript TestDrive:/chapter.srt).Utterances[-1].End | Should -BeGreaterThan 240
    }

    It 'cuts a long MP3 file at pauses, and hears each word when its clip has it' {
        [string] $mp3 = Join-Path $TestDrive 'talk.mp3'
        ffmpeg -nostdin -v error @($clips[0..3] | ForEach-Object { '-i', $_ }) -filter_complex 'concat=n=4:v=0:a=1' -ar 44100 -ac 2 $mp3
        [LmAdapt.Text.Transcript] $joined = $stock | Invoke-SpeechRecognition $mp3 @neural

        $joined.Utterances.Count | Should -BeGreaterThan 2
        $joined.Talks | Should -Be 'talk'
        foreach ($word in 'brain', 'hillside', 'shadows', 'machine') {
            [double] $inClip = ($heard.FirstPass.Utterances[0..3].GetWords() | Where-Object Word -EQ $word).Start
            [double] $inFile = ($joined.Utterances.GetWords() | Where-Object Word -EQ $word).Start
            [math]::Abs($inFile - $inClip) | Should -BeLessThan 0.2
        }
    }

    It 'writes lattices and lists whose best path is the transcript' {
        [string] $text = ($stock | Invoke-SpeechRecognition $clips[0] @neural -LatticeDirectory TestDrive:/lattices).Utterances.Text
        $null = $stock | Invoke-SpeechRecognition $clips[0] @neural -LatticeDirectory TestDrive:/lists -NBest 5

        (Invoke-LatticeRescoring TestDrive:/lattices).Utterances.Text | Should -Be $text
        'TestDrive:/lattices/*.lat' | Should -FileContentMatch '^lmname=LmAdapt$'
        [LmAdapt.Speech.Lattice] $lattice = Import-Lattice TestDrive:/lattices
        [hashtable] $weights = @{ LmFactor = $lattice.LmFactor; InsertionPenalty = $lattice.InsertionPenalty }
        (Invoke-LatticeRescoring TestDrive:/lists @weights).Utterances.Text | Should -Be $text
        (Get-Content TestDrive:/lists/*.nbest).Count | Should -Be 5
    }

    It 'tunes its weights on a reference' {
        [object] $plain = $heard.FirstPass.Utterances[0].Text
        [object] $details, [object] $tuned = ($stock | Invoke-SpeechRecognition $clips[0] @neural -TuneOn $reference -Verbose 4>&1).Where(
            { $_ -is [Management.Automation.VerboseRecord] }, 'Split')
        [int] $errors = ($tuned | Measure-WordErrorRate $reference -SkipMissing @quiet).Errors
        $details.Message -like "An LM factor of * give the fewest errors, $errors." | Should -HaveCount 1
        $tuned.Utterances.Text | Should -BeLike "$($plain.Substring(0, 14))*"
    }

    It 'names each bad recording, and goes on with the batch' {
        [string[]] $bad = 'silence.wav', 'hum.wav', 'empty.mp3', 'words.ogg', 'none.wav' | ForEach-Object { Join-Path $TestDrive $_ }
        ffmpeg -nostdin -v error -f lavfi -i 'anullsrc=d=3' $bad[0]
        ffmpeg -nostdin -v error -f lavfi -i 'sine=440:d=3' $bad[1]
        $null = New-Item $bad[2]
        Set-Content $bad[3] 'not audio at all'

        [object[]] $results = Invoke-AdaptiveRecognition ($bad + $clips[0]) @neural -Model $stock @quiet -ErrorAction Continue 2>&1 6> $null
        $results[0..4].Exception.Id | Should -Be 'NoSpeech', 'NoSpeech', 'EmptyAudio', 'WrongAudioFormat', 'AudioNotFound'
        "$($results[0])" | Should -BeLike '*silent*'
        "$($results[1])" | Should -BeLike '*music*'
        $results[5].Utterances.Text | Should -BeLike 'chapter twelve*'
        { Invoke-AdaptiveRecognition $bad[2] @neural -Model $stock } | Should -Throw -ErrorId 'EmptyAudio,*'
    }

    It 'runs as the step of a recipe' {
        Copy-Item $clips[0] TestDrive:/clip.opus
        Set-Content TestDrive:/recipe.yaml @'
name: loop
parameters: { acoustic: null, model: null }
steps:
  - { id: heard, run: Invoke-AdaptiveRecognition, with: { Audio: clip.opus, AcousticModel: "${acoustic}", Model: "${model}", Term: [Kara] } }
  - { report: Heard, row: { Words: "${heard.WordCount}", Before: "${heard.FirstPass.WordCount}" } }
'@
        [hashtable] $values = @{ acoustic = $neural.AcousticModel; model = '/usr/share/pocketsphinx/model/en-us/en-us.lm.bin' }
        [object] $row = Invoke-LmRecipe TestDrive:/recipe.yaml -Parameter $values -AllowProgram -OutputDirectory TestDrive:/run @quiet 6> $null
        $row.Before | Should -Be (-split $heard.FirstPass.Utterances[0].Text).Count
        $row.Words | Should -BeGreaterThan 30
    }

    It 'hears in the steps of a recipe, which share the encoder, what it hears at the prompt' {
        Copy-Item $clips[0] TestDrive:/first.opus
        Copy-Item $clips[1] TestDrive:/second.opus
        Set-Content TestDrive:/shared.yaml @'
parameters: { acoustic: null }
steps:
  - foreach: { clip: [first, second], beam: [1, 8] }
    steps:
      - { id: heard, run: Invoke-SpeechRecognition, with: { Audio: "${clip}.opus", AcousticModel: "${acoustic}", Beam: "${beam}" } }
      - { report: Heard, row: { Text: "${heard.Utterances.Text | first}" } }
'@
        [hashtable] $values = @{ acoustic = $neural.AcousticModel }
        [object[]] $rows = Invoke-LmRecipe TestDrive:/shared.yaml -Parameter $values -AllowProgram -OutputDirectory TestDrive:/shared
        [string[]] $apart = foreach ($clip in $clips[0..1]) {
            1, 8 | ForEach-Object { (Invoke-SpeechRecognition $clip @neural -Beam $_).Utterances.Text }
        }
        $rows.Text | Should -Be $apart
    }
}

Describe "PocketSphinx with its stock model$needsPrograms" -Skip:($missing.Count -gt 0) {
    It 'recognises a name that its dictionary lacks, in the spelling of the list' {
        [string] $wave = Join-Path $TestDrive 'note.wav'
        flite -voice slt -t 'we will meet doctor brandolini in the morning' -o $wave
        [LmAdapt.Adaptation.AdaptedTranscript] $heard = Invoke-AdaptiveRecognition $wave -Term 'Brandolini' @quiet 6> $null
        $heard.FirstPass.Utterances.Text | Should -Not -Match 'brandolini'
        $heard.Utterances.Text | Should -MatchExactly 'Brandolini in the morning'
    }

    It 'refuses the weights of the built-in decoder, and names its own' {
        { Invoke-SpeechRecognition (New-Item TestDrive:/a.wav) -LmFactor 8 } | Should -Throw '*-lw*' -ErrorId 'InvalidDecoderArguments,*'
    }
}
