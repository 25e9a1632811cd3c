@{
    'LmAdapt.Counting.NGramCounts' = 'Order', 'NGramCount'
}
