using System.Reflection;

namespace LmAdapt.Runtime;

/// <summary>Gives the implementations in LmAdapt.Libraries of the small interfaces that the engine owns.</summary>
internal static class LibraryBridge
{
    private static readonly Lazy<Assembly> Libraries = new(() => PrivateAssemblies.Load("LmAdapt.Libraries"));

    /// <summary>A new instance of the class of that name, such as <c>"HtmlReader"</c>. Only that class's library is loaded.</summary>
    public static T Create<T>(string className) =>
        (T)Activator.CreateInstance(Libraries.Value.GetType("LmAdapt.Libraries." + className, throwOnError: true)!, nonPublic: true)!;
}
