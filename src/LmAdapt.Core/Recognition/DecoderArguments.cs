using System.Text.RegularExpressions;

namespace LmAdapt.Speech;

/// <summary>Another recogniser's arguments. A placeholder is replaced within its argument, which stays one argument.</summary>
internal sealed class DecoderArguments
{
    private static readonly Regex Placeholder =
        new(@"\{(model|lexicon|audio|id|list|scp|output|lattices)\}", RegexOptions.CultureInvariant);

    private readonly IReadOnlyList<string> arguments;

    public DecoderArguments(RecognitionOptions options)
    {
        arguments = options.Arguments;
        Require(
            Uses("audio") != (Uses("list") || Uses("scp")),
            "Put either {audio} in -ArgumentList, to run the program for each file, or {list} or {scp}, to run it for many.");
        Require(Uses("audio") || !Uses("id"), "{id} needs {audio}. With {list} or {scp}, the program writes the ids itself.");
        Require(
            Uses("lexicon") == options.Lexicon is not null,
            "{lexicon} in -ArgumentList and -Lexicon go together. Give both or neither.");
        Require(
            Uses("lattices") == options.LatticeFolder is not null,
            "{lattices} in -ArgumentList and -LatticeDirectory go together. Give both or neither.");
    }

    public static bool HasPlaceholder(string argument) => Placeholder.IsMatch(argument);

    public bool Uses(string name) => arguments.Any(argument => argument.Contains($"{{{name}}}"));

    public IEnumerable<string> Fill(IReadOnlyDictionary<string, string> values) =>
        arguments.Select(argument => Placeholder.Replace(argument, match => values[match.Groups[1].Value]));

    private static void Require(bool condition, string message)
    {
        if (!condition) throw new LmAdaptException("InvalidDecoderArguments", message);
    }
}
