@{
    'LmAdapt.Text.KeyTerm'              = 'Score:F1', 'Count', 'Term'
    'LmAdapt.Speech.PronunciationModel' = 'WordCount', 'Name'
}
