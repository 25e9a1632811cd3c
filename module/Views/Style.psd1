@{
    'LmAdapt.Style.ClassModel'          = 'Order', 'ClassCount', 'Vocabulary', 'Name'
    'LmAdapt.Style.PosTagger'           = 'TagSet', 'TagCount', 'FeatureCount', 'Name'
    'LmAdapt.Style.StyleWeightedCorpus' = 'Formula', 'Prior:G3', 'MeanWeight:G3', 'Name'
    'LmAdapt.Style.TagAccuracy'         = 'Accuracy:P2', 'Words', 'Form', 'Text', 'Tagger'
}
