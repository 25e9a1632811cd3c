# A table view for each type: its columns, as 'Property' or 'Property:Format'.
@{
    'LmAdapt.Text.Corpus'                    = 'Name'
    'LmAdapt.Text.CorpusStatistics'          = 'Name', 'Documents', 'Sentences', 'Words', 'Types'
    'LmAdapt.Text.Vocabulary'                = 'Count', 'IsClosed'
    'LmAdapt.Models.LanguageModel'           = 'Order', 'Vocabulary', 'Name'
    'LmAdapt.Models.BackoffModel'            = 'Order', 'NGramCount', 'Name'
    'LmAdapt.Models.MixtureModel'            = 'Order', 'Vocabulary', 'HistoryDependent', 'Name'
    'LmAdapt.Evaluation.PerplexityResult'    = 'Perplexity:F3', 'SharedPerplexity:F3', 'PerplexityWithOov:F3', 'Words', 'Oov', 'Name', 'Model'
    'LmAdapt.Evaluation.WordScore'           = 'Word', 'Log10Probability:F6', 'Oov', 'Line', 'Document'
    'LmAdapt.Evaluation.NextWord'            = 'Word', 'Probability:F6', 'Log10Probability:F6'
    'LmAdapt.Evaluation.NormalizationReport' = 'IsNormalized', 'FaultyHistories', 'Histories', 'MaxDeviation:G3', 'WorstHistory', 'Model'
    'LmAdapt.Selection.DocumentSimilarity'   = 'Name', 'Similarity:F4', 'Words'
}
