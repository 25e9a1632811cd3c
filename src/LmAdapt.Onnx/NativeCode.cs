using System.Runtime.InteropServices;
using System.Text;
#if NET
using Microsoft.ML.OnnxRuntime;
#endif

namespace LmAdapt.Onnx;

/// <summary>Makes ONNX Runtime's bindings use one native library, and not whichever the system has.</summary>
internal static class NativeCode
{
    private const string NoTelemetry = "ORT_DISABLE_TELEMETRY";

    /// <exception cref="DllNotFoundException">The library, or one that it needs, cannot be loaded.</exception>
    public static void Load(string path)
    {
        SwitchOffTelemetry();
#if NET
        nint library = NativeLibrary.Load(path);
        OrtEnv.DisableDllImportResolver = true;
        NativeLibrary.SetDllImportResolver(
            typeof(OrtEnv).Assembly, (name, _, _) => name.Contains("onnxruntime", StringComparison.Ordinal) ? library : 0);
#else
        // Windows answers a later request for the bare name with the library that is loaded already. Mono needs the name mapped.
        const int SearchBesideLibrary = 8;
        if (!Machine.IsWindows)
        {
            mono_dllmap_insert(0, CString("onnxruntime"), null, CString(path), null);
        }
        else if (LoadLibraryExW(path, 0, SearchBesideLibrary) == 0)
        {
            throw new DllNotFoundException(new System.ComponentModel.Win32Exception().Message);
        }
#endif
    }

    // The official builds report their use over the network unless this variable is set before they start. It must be set
    // in the C library too, since .NET keeps its own copy of the environment.
    private static void SwitchOffTelemetry()
    {
        Environment.SetEnvironmentVariable(NoTelemetry, "1");
        if (Machine.IsWindows) _ = _wputenv_s(NoTelemetry, "1");
        else _ = setenv(CString(NoTelemetry), CString("1"), overwrite: 1);
    }

    private static byte[] CString(string text) => Encoding.UTF8.GetBytes(text + "\0");

    [DllImport("libc")]
    private static extern int setenv(byte[] name, byte[] value, int overwrite);

    [DllImport("ucrtbase", CharSet = CharSet.Unicode, CallingConvention = CallingConvention.Cdecl)]
    private static extern int _wputenv_s(string name, string value);

#if !NET
    [DllImport("__Internal")]
    private static extern void mono_dllmap_insert(nint assembly, byte[] library, byte[]? function, byte[] target, byte[]? targetFunction);

    [DllImport("kernel32", CharSet = CharSet.Unicode, SetLastError = true)]
    private static extern nint LoadLibraryExW(string path, nint reserved, int flags);
#endif
}
