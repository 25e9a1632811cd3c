@{
    'LmAdapt.Speech.Lattice'       = 'Id', 'NodeCount', 'LinkCount', 'HasLmScores'
    'LmAdapt.Speech.LatticeResult' = 'Lattices', 'Words', 'LinksPerWord:F1', 'OracleErrorRate:P2', 'WordErrorRate:P2', 'LmFactor', 'InsertionPenalty'
    'LmAdapt.Models.CacheModel'    = 'Order', 'Method', 'CacheWeight:F3', 'CacheSize', 'Name'
}
