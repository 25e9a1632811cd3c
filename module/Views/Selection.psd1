@{
    'LmAdapt.Selection.SelectedCorpus'        = 'Method', 'Sentences', 'Words', 'Fraction:P1', 'Name'
    'LmAdapt.Selection.SelectionPoint'        = 'Fraction:P1', 'Words', 'Perplexity:F2', 'NGrams', 'Chosen'
    'LmAdapt.Selection.RelativeEntropyResult' = 'RelativeEntropy:F5', 'PerplexityRatio:F4', 'UnsharedMass:G3', 'Model'
    'LmAdapt.Text.CorpusSentence'             = 'Score:G4', 'Weight:G3', 'Document', 'Line', 'Text'
}
