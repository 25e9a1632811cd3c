using System.Collections;
using System.Collections.ObjectModel;

namespace LmAdapt.Cmdlets;

/// <summary>
/// An argument that may be an object, a path, a file, or several of these. The cmdlet opens it, because only it knows the
/// location. It is a collection because PowerShell binds an array to nothing else.
/// </summary>
public abstract class Input : Collection<object>
{
    private protected Input(object? value) => Add(value!);

    internal new IReadOnlyList<object> Items => this;

    public override string ToString() => string.Join(", ", Items);

    protected override void InsertItem(int index, object item)
    {
        foreach (object part in Flatten(item)) base.InsertItem(index++, part);
    }

    private static IEnumerable<object> Flatten(object? value) => value switch
    {
        null => [],
        PSObject { BaseObject: not PSCustomObject } wrapped => Flatten(wrapped.BaseObject),
        IList list => list.Cast<object?>().SelectMany(Flatten),
        _ => [value],
    };
}

/// <summary>Corpora, transcripts or paths. Strings that come down the pipeline are sentences.</summary>
public sealed class CorpusInput(object? value) : Input(value)
{
    public CorpusInput()
        : this(null)
    {
    }
}

/// <summary>Models, or paths of ARPA or binary files.</summary>
public sealed class ModelInput(object? value) : Input(value)
{
    public ModelInput()
        : this(null)
    {
    }
}

/// <summary>A vocabulary, a model, a corpus, or the path of a word list or a model.</summary>
public sealed class VocabularyInput(object? value) : Input(value)
{
    public VocabularyInput()
        : this(null)
    {
    }
}
