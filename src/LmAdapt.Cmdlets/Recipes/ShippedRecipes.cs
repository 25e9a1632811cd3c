using System.Collections;
using System.Management.Automation.Language;

namespace LmAdapt.Cmdlets;

/// <summary>The recipes in the module's folder, which can be named without a path. Completes their names.</summary>
public sealed class ShippedRecipes : IArgumentCompleter
{
    private const string Extension = ".yaml";

    /// <summary>The path of the module's manifest, or null if the assembly was loaded by itself.</summary>
    internal static string? Manifest { get; } = Folders(Path.GetDirectoryName(typeof(ShippedRecipes).Assembly.Location))
        .Take(3).Select(folder => Path.Combine(folder, "LmAdapt.psd1")).FirstOrDefault(File.Exists);

    internal static IEnumerable<string> Names => Files.Select(file => Path.GetFileNameWithoutExtension(file));

    private static IEnumerable<string> Files => Manifest is not null
        && Path.Combine(Path.GetDirectoryName(Manifest)!, "recipes") is var folder && Directory.Exists(folder)
        ? Directory.GetFiles(folder, "*" + Extension).OrderBy(file => file, StringComparer.Ordinal) : [];

    /// <summary>When no name fits, PowerShell goes on to complete paths.</summary>
    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName, string parameterName, string wordToComplete, CommandAst commandAst, IDictionary fakeBoundParameters) =>
        Names.Where(name => name.StartsWith(wordToComplete.Trim('\'', '"'), StringComparison.OrdinalIgnoreCase))
            .Select(name => new CompletionResult(name, name, CompletionResultType.ParameterValue, $"The shipped recipe {name}"));

    internal static string? Find(string name) => Files.FirstOrDefault(file =>
        Recipes.Values.SameName(Path.GetFileName(file), name) || Recipes.Values.SameName(Path.GetFileName(file), name + Extension));

    private static IEnumerable<string> Folders(string? folder)
    {
        for (; !string.IsNullOrEmpty(folder); folder = Path.GetDirectoryName(folder)) yield return folder!;
    }
}
