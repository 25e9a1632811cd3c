using System.Reflection;
#if NET
using System.Runtime.Loader;
#endif

namespace LmAdapt.Compat;

/// <summary>
/// Loads an assembly and its third-party dependencies from the module's <c>Libraries</c> folder, apart from any other
/// version that the session holds. Where there is no such folder, as in an application, it loads the usual way.
/// </summary>
internal static class PrivateAssemblies
{
    public static Assembly Load(string name)
    {
        string folder = Path.Combine(Path.GetDirectoryName(typeof(PrivateAssemblies).Assembly.Location) ?? "", "Libraries");
        string path = Path.Combine(folder, name + ".dll");
        if (!File.Exists(path)) return Assembly.Load(name);
#if NET
        return new FolderContext(folder).LoadFromAssemblyPath(path);
#else
        // .NET Framework keeps strong-named versions side by side, and looks for dependencies beside the file.
        return Assembly.LoadFrom(path);
#endif
    }

#if NET
    private sealed class FolderContext(string folder) : AssemblyLoadContext("LmAdapt")
    {
        protected override Assembly? Load(AssemblyName assemblyName)
        {
            Assembly engine = typeof(PrivateAssemblies).Assembly;
            if (assemblyName.Name == engine.GetName().Name) return engine;
            string path = Path.Combine(folder, assemblyName.Name + ".dll");
            return File.Exists(path) ? LoadFromAssemblyPath(path) : null;
        }
    }
#endif
}
