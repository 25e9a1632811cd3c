# Audio, recognisers, scores and pronunciations.
$sphinx = 'pocketsphinx_batch', 'flite'

Add-Cure AudioNotFound 'correct the path' -Needs data { Invoke-SpeechRecognition a.wav -AcousticModel $acoustic } {
    Test-Heard (Invoke-SpeechRecognition $speech -AcousticModel $acoustic)
}
Add-Cure EmptyAudio 'copy it again' -Needs data { Invoke-SpeechRecognition (New-Item a.opus) -AcousticModel $acoustic } {
    Test-Heard (Invoke-SpeechRecognition (Copy-Item $speech a.opus -PassThru) -AcousticModel $acoustic)
}
Add-Cure DamagedAudio 'copy it again' -Needs data, flite {
    Write-Speech whole.wav
    Copy-Cut whole.wav a.wav 24
    Invoke-SpeechRecognition a.wav -AcousticModel $acoustic
} { (Invoke-SpeechRecognition (Copy-Item whole.wav a.wav -PassThru) -AcousticModel $acoustic).WordCount -gt 1 }
Add-Cure WrongAudioFormat 'put ffmpeg on the PATH' -Needs data, ffmpeg {
    ffmpeg -nostdin -v error -i $speech -t 3 a.m4a
    Invoke-WithVariable PATH "$PWD" { Invoke-SpeechRecognition a.m4a -AcousticModel $acoustic }
} { Test-Heard (Invoke-SpeechRecognition a.m4a -AcousticModel $acoustic) }
Add-Cure NoSpeech 'give speech' -Needs data, ffmpeg {
    ffmpeg -nostdin -v error -f lavfi -i anullsrc=d=2 a.wav
    Invoke-AdaptiveRecognition a.wav -AcousticModel $acoustic -Model $model
} { Test-Heard (Invoke-AdaptiveRecognition $speech -AcousticModel $acoustic -Model $model) }
Add-Cure AcousticModelNotFound "give a transducer's folder" -Needs data, pocketsphinx_batch {
    Invoke-SpeechRecognition $speech -AcousticModel $background
} { Test-Heard (Invoke-SpeechRecognition $speech -AcousticModel $acoustic) }
Add-Cure IncompleteAcousticModel 'take all files of the download' -Needs data {
    Copy-AcousticModel
    Remove-Item am/tokens.txt -Force
    Invoke-SpeechRecognition $speech -AcousticModel am
} {
    Copy-Item "$acoustic/tokens.txt" am
    Test-Heard (Invoke-SpeechRecognition $speech -AcousticModel am)
}
Add-Cure BadNetwork 'download it again' -Needs data {
    Copy-AcousticModel
    Remove-Item am/joiner.onnx -Force
    Copy-Cut "$acoustic/joiner.onnx" am/joiner.onnx 100
    Invoke-SpeechRecognition $speech -AcousticModel am
} {
    Copy-Item "$acoustic/joiner.onnx" am
    Test-Heard (Invoke-SpeechRecognition $speech -AcousticModel am)
}
Add-Cure NetworkFailed 'take all files of one model' -Needs data {
    # The encoder's metadata now says that a chunk has 46 frames, where its graph takes 45.
    Copy-AcousticModel
    Remove-Item am/encoder.int8.onnx -Force
    Copy-Changed "$acoustic/encoder.int8.onnx" am/encoder.int8.onnx {
        $entry = [regex]::Unescape('\x0A\x01T\x12\x0245')
        $args[0][[Text.Encoding]::Latin1.GetString($args[0]).LastIndexOf($entry, [StringComparison]::Ordinal) + $entry.Length - 1]++
    }
    Invoke-SpeechRecognition $speech -AcousticModel am
} {
    Copy-Item "$acoustic/encoder.int8.onnx" am
    Test-Heard (Invoke-SpeechRecognition $speech -AcousticModel am)
}
Add-Cure UnsupportedAcousticModel 'give the scores to Invoke-CtcDecoding' -Needs data {
    Write-File am/tokens.txt (Get-Content "$acoustic/tokens.txt")
    Copy-Item "$acoustic/joiner.onnx" am/model.onnx
    Invoke-SpeechRecognition $speech -AcousticModel am
} { Invoke-CtcDecoding $scores $tokens }
Add-Cure CompanionNotLoaded 'install the companion again' -Needs data, sh {
    $companion = Get-Item "$ModuleFolder/../LmAdapt.Onnx.linux-*"
    Get-ChildItem $companion -Filter libonnxruntime* | ForEach-Object { Write-File "onnx/$($_.Name)" 'cut short' }
    $command = "Invoke-SpeechRecognition '$speech' -AcousticModel '$acoustic'"
    Invoke-WithVariable LMADAPT_ONNX "$PWD/onnx" { Invoke-Apart $command }
} {
    Copy-Item "$companion/*" onnx -Force
    Invoke-WithVariable LMADAPT_ONNX "$PWD/onnx" { Invoke-Apart $command }
}
Add-Cure ScriptMismatch 'give a model in its script' {
    [regex]::Unescape('\u043C\u044B \u0441\u0430\u0434') | New-LanguageModel | Invoke-CtcDecoding $scores $tokens
} { $garden | Invoke-CtcDecoding $scores $tokens }
Add-Cure BadEmission 'give a matrix of scores' { Invoke-CtcDecoding $talk $tokens } { Invoke-CtcDecoding "$scores/bees-0001.csv" $tokens }
Add-Cure BadTokens 'give the separator as the list spells it' { Invoke-CtcDecoding $scores $tokens -WordSeparator '#' } { Invoke-CtcDecoding $scores $tokens }
Add-Cure TokenMismatch "give the model's tokens" { Invoke-CtcDecoding $scores -Token '', a, b } { Invoke-CtcDecoding $scores $tokens }
Add-Cure MissingParameter 'name the folder' { Invoke-CtcDecoding $scores $tokens -NBest 2 } {
    Invoke-CtcDecoding $scores $tokens -NBest 2 -LatticeDirectory lists
    Test-Path lists/*.nbest
}
Add-Cure DecoderNotFound 'give its path alone' -Needs echo, flite {
    Write-Speech a.wav
    Invoke-SpeechRecognition a.wav -Decoder 'echo peas' -ArgumentList '{audio}'
} { (Invoke-SpeechRecognition a.wav -Decoder sh -ArgumentList '-c', 'echo peas', '{audio}').Utterances.Text -eq 'peas' }
Add-Cure ProgramNotStarted 'name the program itself' -Needs sh, flite {
    Write-Speech a.wav
    Write-File hear.sh 'echo peas'
    Invoke-SpeechRecognition a.wav -Decoder ./hear.sh -ArgumentList '{audio}'
} { (Invoke-SpeechRecognition a.wav -Decoder sh -ArgumentList hear.sh, '{audio}').Utterances.Text -eq 'peas' }
Add-Cure DecoderFailed 'correct -ArgumentList' -Needs $sphinx {
    Write-Speech a.wav
    $garden | Invoke-SpeechRecognition a.wav -ArgumentList '-nosuch', 8
} { ($garden | Invoke-SpeechRecognition a.wav -ArgumentList '-lw', 8).Utterances.Text -eq 'we plant peas' }
Add-Cure InvalidDecoderArguments "give PocketSphinx's own option" -Needs $sphinx {
    Write-Speech a.wav
    $garden | Invoke-SpeechRecognition a.wav -LmFactor 8
} { ($garden | Invoke-SpeechRecognition a.wav -ArgumentList '-lw', 8).Utterances.Text -eq 'we plant peas' }
Add-Cure OrderTooHigh 'decode with a trigram, and rescore' -Needs $sphinx {
    Write-Speech a.wav
    $long = 'we plant peas' | New-LanguageModel -Order 6
    $long | Invoke-SpeechRecognition a.wav
} {
    $garden | Invoke-SpeechRecognition a.wav -LatticeDirectory lattices
    ($long | Invoke-LatticeRescoring lattices).Utterances.Text -eq 'we plant peas'
}
Add-Cure ModelCaseMismatch 'import the text with -Normalize' -Needs $sphinx {
    Write-Speech a.wav
    Write-File a.txt 'WE PLANT PEAS'
    New-LanguageModel a.txt | Invoke-SpeechRecognition a.wav
} { (Import-TextCorpus a.txt -Normalize | New-LanguageModel | Invoke-SpeechRecognition a.wav).Utterances.Text -eq 'we plant peas' }
Add-Cure LexiconMismatch "give one for the model's language" -Needs $sphinx {
    Write-Speech a.wav
    Write-File a.dict 'wir V IY R'
    $garden | Invoke-SpeechRecognition a.wav -Lexicon a.dict
} { ($garden | Invoke-SpeechRecognition a.wav).Utterances.Text -eq 'we plant peas' }
Add-Cure UnknownPhone "use the acoustic model's phones" -Needs $sphinx {
    Write-Speech a.wav
    Write-File a.dict 'we W IY1', 'plant P L AE1 N T', 'peas P IY1 Z'
    'we plant peas' | New-LanguageModel | Invoke-SpeechRecognition a.wav -Lexicon a.dict
} {
    $plain = Import-Lexicon a.dict -Normalize
    ('we plant peas' | New-LanguageModel | Invoke-SpeechRecognition a.wav -Lexicon $plain).Utterances.Text -eq 'we plant peas'
}
Add-Cure EmptyLexicon 'give a word and its phones' {
    Write-File a.dict ';;; none yet'
    Import-Lexicon a.dict
} {
    Add-Content a.dict 'peas P IY Z'
    Import-Lexicon a.dict
}
Add-Cure InvalidLexicon 'add the phones' {
    Write-File a.dict 'we W IY', peas
    Import-Lexicon a.dict
} {
    Edit-File a.dict peas 'peas P IY Z'
    Import-Lexicon a.dict
}
Add-Cure NoPronunciation 'write how it is said' {
    $learnt = New-PronunciationModel "$Samples/speech/lexicon.dict"
    Get-Pronunciation "$([char] 0x8702)" $learnt
} { Get-Pronunciation "$([char] 0x8702) => bees" $learnt }
Add-Cure NoReadings 'name the attribute' { Add-PronunciationVariant -Path "$Samples/speech/readings.conllu" -Attribute Sound } {
    Add-PronunciationVariant -Path "$Samples/speech/readings.conllu" -Attribute Pron
}
