using System.Reflection;

namespace LmAdapt.Compat;

/// <summary>
/// Stands in for the binding redirects that a module cannot have. .NET Framework loads only the exact version that an
/// assembly was built against, and the third-party libraries were built against older System.Memory and the like than we ship.
/// </summary>
internal static class ShippedAssemblies
{
    private static readonly string Folder = Path.GetDirectoryName(typeof(ShippedAssemblies).Assembly.Location) ?? "";

    /// <summary>Does nothing on .NET 8, which takes a newer version by itself.</summary>
    public static void Redirect()
    {
        if (typeof(object).Assembly.GetName().Name != "mscorlib") return;
        AppDomain.CurrentDomain.AssemblyResolve -= Resolve;
        AppDomain.CurrentDomain.AssemblyResolve += Resolve;
    }

    /// <summary>The DLL of that name in the folder or its Libraries, unless it is older than what is wanted.</summary>
    public static string? Find(string folder, AssemblyName wanted) => new[] { folder, Path.Combine(folder, "Libraries") }
        .Where(Directory.Exists)
        .SelectMany(each => Directory.EnumerateFiles(each, "*.dll"))
        .FirstOrDefault(file => Path.GetFileNameWithoutExtension(file) == wanted.Name && AssemblyName.GetAssemblyName(file).Version >= wanted.Version);

    // Another module's request is left to that module. The runtime does not always say who asks.
    private static Assembly? Resolve(object? sender, ResolveEventArgs request) =>
        (request.RequestingAssembly is not { } asker || (!asker.IsDynamic && asker.Location.StartsWith(Folder, StringComparison.OrdinalIgnoreCase)))
        && Find(Folder, new(request.Name)) is { } path ? Assembly.LoadFrom(path) : null;
}
