namespace LmAdapt.Recipes;

/// <summary>
/// Opens stored outputs and keeps the latest ones. Steps get their inputs only through here, never straight from the step
/// before, so a resumed run and a cluster job see exactly what a clean run sees.
/// </summary>
internal sealed class OutputCache(Job job)
{
    private const long Budget = 256 << 20, LeastCost = 64 << 10;

    private readonly LinkedList<(FileHash File, Once<Tuple<object?>> Content)> recent = new();
    private readonly Dictionary<string, LinkedListNode<(FileHash File, Once<Tuple<object?>> Content)>> byHash = [];
    private long bytes;

    public object? Open(string folder, FileHash file)
    {
        Once<Tuple<object?>> content;
        lock (recent)
        {
            if (byHash.TryGetValue(file.Sha256, out LinkedListNode<(FileHash File, Once<Tuple<object?>> Content)>? node))
            {
                recent.Remove(node);
            }
            else
            {
                byHash[file.Sha256] = node = new((file, new(reading => new(Load(folder, file, reading)))));
                bytes += Math.Max(file.Length, LeastCost);
            }

            recent.AddFirst(node);
            content = node.Value.Content;
            for (; bytes > Budget && recent.Count > 4; recent.RemoveLast())
            {
                byHash.Remove(recent.Last!.Value.File.Sha256);
                bytes -= Math.Max(recent.Last.Value.File.Length, LeastCost);
            }
        }

        return content.Get(job).Item1;
    }

    private static object? Load(string folder, FileHash file, Job job)
    {
        try
        {
            return StoredValue.Load(Path.Combine(folder, file.Name), job);
        }
        catch (LmAdaptException error) when (error.Id is "DamagedFile" or "WrongFileKind")
        {
            RunFolder.Remove(folder);
            throw new LmAdaptException("DamagedFile", "A stored step was damaged, and has been removed. Run the recipe again.", folder, inner: error);
        }
    }
}
