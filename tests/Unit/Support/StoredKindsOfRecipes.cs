using System.Runtime.CompilerServices;
using LmAdapt.Recipes;

namespace LmAdapt.Tests.Support;

internal static class StoredKindsOfRecipes
{
    /// <summary>Does for the tests what importing the module does.</summary>
#pragma warning disable CA2255 // The test assembly is the application here.
    [ModuleInitializer]
#pragma warning restore CA2255
    public static void Register() => StoredValue.Register();
}
