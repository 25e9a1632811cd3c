using System.Collections;
using System.Management.Automation.Language;
using System.Text;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

/// <summary>Lets an <see cref="Encoding"/> parameter take a name or a code page number, in every edition of PowerShell.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class EncodingNameAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData)
    {
        object? value = inputData is PSObject wrapped ? wrapped.BaseObject : inputData;
        try
        {
            return value is null or Encoding ? value : TextEncodings.Get(FormattableString.Invariant($"{value}"));
        }
        catch (LmAdaptException error)
        {
            throw new ArgumentTransformationMetadataException(error.Message, error);
        }
    }
}

/// <summary>Completes the commonest encodings.</summary>
internal sealed class EncodingCompleter : IArgumentCompleter
{
    private static readonly string[] Names =
        ["utf-8", "utf-16", "utf-16be", "windows-1250", "windows-1251", "windows-1252", "iso-8859-1", "shift_jis", "euc-jp", "gb18030", "big5", "euc-kr", "ansi", "oem"];

    public IEnumerable<CompletionResult> CompleteArgument(string commandName, string parameterName, string wordToComplete, CommandAst commandAst, IDictionary fakeBoundParameters) =>
        Names.Where(name => name.StartsWith(wordToComplete, StringComparison.OrdinalIgnoreCase)).Select(name => new CompletionResult(name));
}
