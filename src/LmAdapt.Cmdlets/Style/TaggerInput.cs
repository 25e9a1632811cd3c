using LmAdapt.Style;

namespace LmAdapt.Cmdlets;

/// <summary>A tagger, or the path of an exported one.</summary>
public sealed class TaggerInput(object? value) : Input(value)
{
    public TaggerInput()
        : this(null)
    {
    }
}

public abstract partial class LmCmdlet
{
    private protected PosTagger Open(TaggerInput input)
    {
        if (input.Items is [PosTagger tagger]) return tagger;
        return input.Items is [{ } item] && ResolveFiles(item, "a tagger or a path") is [{ } path] ? Run(job => PosTagger.Open(path, job))
            : throw new LmAdaptException("OneTaggerExpected", $"Expected one tagger, but '{input}' is not exactly one.");
    }
}
