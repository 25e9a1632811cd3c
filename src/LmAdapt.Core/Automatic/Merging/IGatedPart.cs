namespace LmAdapt.Adaptation;

/// <summary>One component of a <see cref="GatedMerge"/>: it fills its own column of each history's table.</summary>
internal interface IGatedPart
{
    /// <summary>Replaces what the column has inherited from the histories' suffix. Batches come on any thread.</summary>
    void Score(HistoryBatch batch);
}
