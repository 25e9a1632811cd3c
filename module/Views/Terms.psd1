@{
    'LmAdapt.Speech.PronunciationModel' = 'WordCount', 'Name'
}
