using System.Runtime.InteropServices;

namespace LmAdapt.Speech;

/// <summary>Finds the companion package, which holds ONNX Runtime's native library for one platform.</summary>
internal static class Companion
{
    private const string FolderVariable = "LMADAPT_ONNX";

    private static readonly string[] Platforms = ["win-x64", "win-arm64", "linux-x64", "linux-arm64", "osx-arm64"];
    private static readonly Once<INetworkRuntime> Loaded = new(_ => Load());

    /// <summary>This process's platform, as NuGet names it.</summary>
    public static string Platform =>
        $"{(Machine.IsWindows ? "win" : Machine.IsLinux ? "linux" : "osx")}-{RuntimeInformation.ProcessArchitecture}".ToLowerInvariant();

    public static string Name => "LmAdapt.Onnx." + Platform;

    public static string LibraryName =>
        Machine.IsWindows ? "onnxruntime.dll" : Machine.IsLinux ? "libonnxruntime.so" : "libonnxruntime.dylib";

    private static string Version => typeof(Companion).Assembly.GetName().Version!.ToString(3);

    public static INetworkRuntime Runtime(Job job) => Loaded.Get(job);

    /// <summary>The native library's path, or null.</summary>
    /// <param name="engineFolder">Where the engine lies: an application's folder, or a framework's folder in the module.</param>
    /// <param name="modulePath">The folders in which PowerShell looks for modules.</param>
    public static string? Find(string engineFolder, IEnumerable<string> modulePath)
    {
        // An installed module lies in a folder named for its version, one level deeper than an unpacked one.
        string[] besideModule = [Path.Combine(engineFolder, "..", ".."), Path.Combine(engineFolder, "..", "..", "..")];
        IEnumerable<string> companions = besideModule.Concat(modulePath)
            .Where(Directory.Exists)
            .SelectMany(parent => new[] { Path.Combine(parent, Name, Version), Path.Combine(parent, Name) });
        return companions.Prepend(engineFolder)
            .Select(folder => Path.GetFullPath(Path.Combine(folder, LibraryName)))
            .FirstOrDefault(File.Exists);
    }

    private static INetworkRuntime Load() => LibraryBridge.CreateOnnx<INetworkRuntime>("OnnxRuntime", Locate());

    private static string Locate()
    {
        if (Environment.GetEnvironmentVariable(FolderVariable) is { Length: > 0 } chosen)
        {
            string library = Path.GetFullPath(Path.Combine(chosen, LibraryName));
            if (File.Exists(library)) return library;
            throw Missing($"{FolderVariable} names {chosen}, which holds no {LibraryName}. Name the folder {Name}, or remove the variable.");
        }

        string engineFolder = Path.GetDirectoryName(typeof(Companion).Assembly.Location) ?? "";
        string[] modulePath = (Environment.GetEnvironmentVariable("PSModulePath") ?? "").Split(Path.PathSeparator);
        if (Find(engineFolder, modulePath) is { } found) return found;

        // An application on .NET Framework may run copies of its assemblies, from another folder than its own.
        string inApplication = Path.Combine(AppDomain.CurrentDomain.BaseDirectory ?? "", LibraryName);
        if (File.Exists(inApplication)) return Path.GetFullPath(inApplication);
        if (!Platforms.Contains(Platform))
        {
            throw Missing(
                $"Neural models need ONNX Runtime, and there is no companion package for {Platform}. Use a 64-bit PowerShell on "
                + $"one of {string.Join(", ", Platforms)}, or set {FolderVariable} to a folder with your own build of {LibraryName}.");
        }

        string parent = Path.GetFullPath(Path.Combine(engineFolder, "..", ".."));
        throw Missing(
            $"Neural models need ONNX Runtime, which comes in the companion package {Name}. Unpack {Name}.{Version}.zip into "
            + $"{parent}, or install it with Install-PSResource {Name} from the repository that LmAdapt came from. "
            + "'build.ps1 Build' writes it beside the module, and 'build.ps1 Package' packs it.");
    }

    private static LmAdaptException Missing(string message) => new("CompanionMissing", message);
}
