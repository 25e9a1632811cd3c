@{
    'LmAdapt.Speech.TermErrorResult'      = 'WordErrorRate:P2', 'TermRecall:P1', 'TermPrecision:P1', 'TermErrorRate:P1', 'OtherErrorRate:P2', 'Name'
    'LmAdapt.Speech.CharacterErrorResult' = 'CharacterErrorRate:P2', 'Substitutions', 'Deletions', 'Insertions', 'Characters', 'Name'
}
