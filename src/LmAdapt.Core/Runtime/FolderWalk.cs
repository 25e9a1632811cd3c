namespace LmAdapt.Runtime;

/// <summary>Lists a folder's files at any depth, in ordinal order, without hidden ones. A link to a folder is followed, once.</summary>
internal sealed class FolderWalk(string root)
{
    // .NET Framework cannot tell where a link leads, so there a circle shows only by its depth.
    private const int DeepestLinks = 20;

    private readonly HashSet<string> visited = new(StringComparer.Ordinal);
    private readonly List<string> files = [];

    public static string[] Files(string folder)
    {
        var walk = new FolderWalk(FileSystem.RealPath(folder));
        walk.Visit(new DirectoryInfo(folder), links: 0);
        return [.. walk.files];
    }

    private void Visit(DirectoryInfo folder, int links)
    {
        if (links > DeepestLinks)
        {
            throw new LmAdaptException("ReadFailed", "The folder's links lead in a circle. Remove the one that does.", root);
        }

        string real = FileSystem.RealPath(folder.FullName);
        if (IsAboveRoot(real) || !visited.Add(real)) return;
        foreach (FileSystemInfo entry in folder.EnumerateFileSystemInfos().OrderBy(entry => entry.Name, StringComparer.Ordinal))
        {
            if (entry.Name[0] == '.' || entry.Attributes.HasFlag(FileAttributes.Hidden)) continue;
            if (entry is DirectoryInfo inner) Visit(inner, links + (inner.Attributes.HasFlag(FileAttributes.ReparsePoint) ? 1 : 0));
            else files.Add(entry.FullName);
        }
    }

    private bool IsAboveRoot(string folder)
    {
        string start = folder.TrimEnd(Path.DirectorySeparatorChar) + Path.DirectorySeparatorChar;
        return root.Length > start.Length && root.StartsWith(start, StringComparison.Ordinal);
    }
}
