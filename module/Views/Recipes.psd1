@{
    'LmAdapt.Recipes.RecipeStep'    = 'Stage', 'State', 'Cmdlet', 'Id'
    'LmAdapt.Recipes.RecipeProblem' = 'Line', 'Id', 'Message'
}
