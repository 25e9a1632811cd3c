# Recipes and their run folders.
Add-Cure InvalidRecipe 'give the step one kind' { Invoke-Step $step, '{ id: other }' } { Invoke-Edited other 'other, value: 1' }
Add-Cure DuplicateName 'rename one' { Invoke-Step $step, '{ value: 1, id: size }' } { Invoke-Edited '1, id: size' '1, id: other' }
Add-Cure UnknownCmdlet 'correct the name' { Invoke-Step ($step -replace 'Measure', 'Mesure') } { Invoke-Edited Mesure Measure }
Add-Cure UnknownKey 'correct it' { Invoke-Step ($step -replace 'with', 'wiht') } { Invoke-Edited wiht with }
Add-Cure UnknownParameter 'correct the name' { Invoke-Step ($step -replace 'Corpus:', 'Corpsu:') } { Invoke-Edited Corpsu Corpus }
Add-Cure UnknownReference 'correct the name' { Invoke-Step $step, '{ report: T, row: { N: "${szie.Words}" } }' } {
    (Invoke-Edited szie size).N -eq 3
}
Add-Cure InvalidReference 'double the dollar' { Invoke-Step $step, '{ report: T, row: { N: "a ${" } }' } { (Invoke-Edited '${' '$${').N -eq 'a ${' }
Add-Cure CircularReference 'refer to the previous iteration' {
    Invoke-Step '{ repeat: 2, steps: [{ id: n, value: "${n ?? iteration}" }, { report: T, row: { N: "${n}" } }] }'
} { (Invoke-Edited '${n ??' '${previous.n ??')[1].N -eq 1 }
Add-Cure WrongType 'use a sweep' { Invoke-Step '{ run: New-LanguageModel, with: { Corpus: a.txt, Order: [1, 2] } }', $step } {
    Invoke-Edited 'Order: [1, 2] }' 'Order: "${order}" }, sweep: { order: [1, 2] }'
}
Add-Cure RecipeTooLarge 'raise -MaxStep' {
    $sweep = $step -replace 'id: size', 'sweep: { n: [1, 2, 3] }'
    Invoke-Step $sweep @{ MaxStep = 2 }
} { Invoke-Step $sweep @{ MaxStep = 20 } }
Add-Cure UnsafePath "leave out '..'" { Invoke-Step '{ run: Export-TextCorpus, with: { Corpus: a.txt, Path: ../b.txt } }' } {
    Invoke-Edited '../b.txt' b.txt
    Test-Path run/outputs/b.txt
}
Add-Cure PermissionNeeded 'add -AllowProgram' -Needs pocketsphinx_batch, flite {
    Write-Speech a.wav
    $steps = '{ id: m, run: New-LanguageModel, with: { Corpus: a.txt } }',
    '{ id: heard, run: Invoke-SpeechRecognition, with: { Model: "${m}", Audio: a.wav } }', '{ report: T, row: { N: "${heard.WordCount}" } }'
    Invoke-Step $steps
} { (Invoke-Step $steps @{ AllowProgram = $true }).N -eq 3 }
Add-Cure InputChanged 'run it again' -Needs sh, flite {
    Write-Speech a.wav
    Write-File hear.sh "[ -e '$PWD/changed' ] || { touch '$PWD/changed'; echo more >> '$PWD/a.wav'; }", 'echo peas'
    $steps = "{ id: heard, run: Invoke-SpeechRecognition, with: { Audio: a.wav, Decoder: sh, ArgumentList: ['$PWD/hear.sh', '{audio}'] } }",
    '{ report: T, row: { N: "${heard.WordCount}" } }'
    Invoke-Step $steps @{ AllowProgram = $true }
} { (Invoke-Step $steps @{ AllowProgram = $true }).N -eq 1 }
Add-Cure StepFailed 'mend the step' {
    Invoke-Step $step, '{ run: Invoke-MdeAdaptation, with: { Model: "${m}", Text: a.txt, Beta: "${size.Words}" } }',
    '{ id: m, run: New-LanguageModel, with: { Corpus: a.txt } }'
} { Invoke-Edited '"${size.Words}"' 0.5 }
Add-Cure NotARunFolder 'give a new folder' {
    Write-File run/results.csv mine
    Invoke-Step $step
} { Invoke-LmRecipe ./r.yaml -OutputDirectory new }
Add-Cure RunNotFinished 'run the recipe first' { Export-LmReport a.html (New-Item -ItemType Directory run).FullName } {
    Invoke-Step $step
    Export-LmReport a.html run -PassThru
}
Add-Cure InvalidTime 'write hours, minutes and seconds' { Invoke-Step $step @{ Engine = 'Slurm'; Time = 0; WhatIf = $true } } {
    Invoke-Step $step @{ Engine = 'Slurm'; Time = '0:30:00'; WhatIf = $true }
    -not (Test-Path run)
}
Add-Cure SlurmNotFound 'use -Engine Local' { Invoke-WithVariable PATH "$PWD" { Invoke-Step $step @{ Engine = 'Slurm' } } } {
    Invoke-Step $step @{ Engine = 'Local' }
}
