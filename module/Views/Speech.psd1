@{
    'LmAdapt.Text.Transcript'            = 'WordCount', 'Name', 'Talks'
    'LmAdapt.Text.Utterance'             = 'Id', 'Start:F2', 'End:F2', 'Confidence:F2', 'Text'
    'LmAdapt.Text.SpokenWord'            = 'Utterance', 'Start:F2', 'End:F2', 'Confidence:F2', 'Word'
    'LmAdapt.Speech.WordErrorResult'     = 'WordErrorRate:P2', 'Substitutions', 'Deletions', 'Insertions', 'Words', 'Name'
    'LmAdapt.Speech.WordErrorComparison' = 'Baseline', 'BaselineWordErrorRate:P2', 'Hypothesis', 'WordErrorRate:P2', 'Difference:P2', 'MatchedPairsP:G2'
    'LmAdapt.Speech.Lexicon'             = 'WordCount', 'PronunciationCount', 'Name'
    'LmAdapt.Speech.Pronunciation'       = 'Word', 'Probability:F3', 'Phones'
}
