@{
    'LmAdapt.Adaptation.AdaptedModel'      = 'Order', 'NGramCount', 'Account'
    'LmAdapt.Adaptation.AdaptationAccount' = 'Summary'
    'LmAdapt.Adaptation.AdaptationStep'    = 'Name', 'Weight:F3', 'Detail'
    'LmAdapt.Adaptation.ChosenDocument'    = 'Name', 'Similarity:F4', 'Words'
    'LmAdapt.Adaptation.PoolIndex'         = 'Name', 'WordCount', 'PassageCount'
}
