@{
    'LmAdapt.Web.QueryTerm' = 'Score:G3', 'Count', 'Order', 'Term'
    'LmAdapt.Web.WebPage'   = 'Status', 'Sentences', 'Uri', 'Reason'
}
