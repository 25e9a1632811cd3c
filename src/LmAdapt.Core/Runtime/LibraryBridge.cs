using System.Reflection;
using System.Runtime.ExceptionServices;

namespace LmAdapt.Runtime;

/// <summary>Gives the implementations in LmAdapt.Libraries and LmAdapt.Onnx of the small interfaces that the engine owns.</summary>
internal static class LibraryBridge
{
    private static readonly Lazy<Assembly> Libraries = new(() => PrivateAssemblies.Load("LmAdapt.Libraries"));
    private static readonly Lazy<Assembly> Onnx = new(() => PrivateAssemblies.Load("LmAdapt.Onnx"));

    /// <summary>A new instance of the class of that name, such as <c>"HtmlReader"</c>. Only that class's library is loaded.</summary>
    public static T Create<T>(string className) =>
        (T)Activator.CreateInstance(Libraries.Value.GetType("LmAdapt.Libraries." + className, throwOnError: true)!, nonPublic: true)!;

    /// <summary>The same for a class of LmAdapt.Onnx, whose constructor takes the path of the native library.</summary>
    public static T CreateOnnx<T>(string className, string nativeLibrary)
    {
        try
        {
            return (T)Activator.CreateInstance(Onnx.Value.GetType("LmAdapt.Onnx." + className, throwOnError: true)!, nativeLibrary)!;
        }
        catch (TargetInvocationException error) when (error.InnerException is not null)
        {
            ExceptionDispatchInfo.Capture(error.InnerException).Throw();
            throw;
        }
    }
}
