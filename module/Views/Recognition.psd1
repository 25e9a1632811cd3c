@{
    'LmAdapt.Adaptation.AdaptedTranscript' = 'WordCount', 'Name', 'Changes'
    'LmAdapt.Adaptation.WordChange'        = 'Start:F2', 'Before', 'After'
}
