using System.Reflection;
using LmAdapt.Models;
using LmAdapt.Recipes;
using LmAdapt.Storage;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

/// <summary>
/// What reflection cannot tell a recipe about cmdlets: which reach outside, and which plain strings are paths.
/// A test lists every string parameter, so that a new one is not overlooked.
/// </summary>
internal static class CmdletEffects
{
    private static readonly string[] OutputEndings = ["Path", "Directory"];

    // Cmdlets, and parameters of whatever cmdlet has them.
    private static readonly Dictionary<string, Permission> Outside = new()
    {
        ["Invoke-SpeechRecognition"] = Permission.Program,
        ["Invoke-AdaptiveRecognition"] = Permission.Program,
        ["Audio"] = Permission.Program,
        ["Decoder"] = Permission.Program,
        ["ArgumentList"] = Permission.Program,
        ["Save-WebCorpus"] = Permission.Web,
        ["Uri"] = Permission.Web,
        ["SearchUri"] = Permission.Web,
    };

    public static Permission Needs(string name) => Outside.TryGetValue(name, out Permission needed) ? needed : Permission.None;

    public static ParameterRole RoleOf(PropertyInfo parameter) => parameter.Name switch
    {
        nameof(LmCmdlet.ThrottleLimit) or "MemoryLimit" => ParameterRole.Resource,
        _ when parameter.PropertyType == typeof(TermInput) => ParameterRole.WordsOrInput,
        "Word" when parameter.PropertyType == typeof(string[]) => ParameterRole.WordsOrInput,
        _ when typeof(Input).IsAssignableFrom(parameter.PropertyType) => ParameterRole.Input,
        "AcousticModel" or "Like" or "Tokenizer" => ParameterRole.Input,
        _ when parameter.PropertyType == typeof(string) && OutputEndings.Any(ending => parameter.Name.EndsWith(ending, StringComparison.Ordinal)) =>
            ParameterRole.Output,
        _ => ParameterRole.Value,
    };

    /// <summary>Whether a parameter might take what a step emits. It errs towards yes, since binding checks again.</summary>
    public static bool Accepts(Type parameter, Type given)
    {
        if (Related(parameter) || given == typeof(string) || given == typeof(FileInfo)) return true;
        if (!typeof(Input).IsAssignableFrom(parameter)) return given.IsPrimitive && (parameter.IsPrimitive || parameter == typeof(string));
        bool isText = Related(typeof(Corpus)) || Related(typeof(ICorpusSource));
        if (parameter == typeof(ModelInput)) return Related(typeof(LanguageModel));
        if (parameter == typeof(CorpusInput)) return isText || Related(typeof(Counting.NGramCounts));
        if (parameter == typeof(VocabularyInput)) return isText || Related(typeof(LanguageModel)) || Related(typeof(Vocabulary));
        if (parameter == typeof(TermInput)) return !Related(typeof(LanguageModel));
        return parameter != typeof(PathInput) && typeof(IStorable).IsAssignableFrom(given);

        bool Related(Type type) => type.IsAssignableFrom(given) || given.IsAssignableFrom(type);
    }
}
