<View>
  <Name>LmAdapt.Recipes.RecipeResult</Name>
  <ViewSelectedBy><TypeName>LmAdapt.Recipes.RecipeResult</TypeName></ViewSelectedBy>
  <GroupBy><PropertyName>Table</PropertyName></GroupBy>
  <TableControl>
    <HideTableHeaders />
    <TableRowEntries>
      <TableRowEntry>
        <Wrap />
        <TableColumnItems><TableColumnItem><ScriptBlock>$_.LmRun.Summary</ScriptBlock></TableColumnItem></TableColumnItems>
      </TableRowEntry>
    </TableRowEntries>
  </TableControl>
</View>
