namespace LmAdapt.Counting;

/// <summary>Consecutive children of one history, among which a word is to be sought.</summary>
internal readonly record struct ChildRange(long First, long Count);
