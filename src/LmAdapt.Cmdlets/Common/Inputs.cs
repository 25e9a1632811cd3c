using System.Collections;

namespace LmAdapt.Cmdlets;

/// <summary>An argument that may be an object, a path, a file, or several of these. The cmdlet opens it, because only it knows the location.</summary>
public abstract class Input
{
    private protected Input(object value) => Items = [.. Flatten(value)];

    internal IReadOnlyList<object> Items { get; }

    public override string ToString() => string.Join(", ", Items);

    private static IEnumerable<object> Flatten(object? value) => value switch
    {
        null => [],
        PSObject { BaseObject: not PSCustomObject } wrapped => Flatten(wrapped.BaseObject),
        Input input => input.Items,
        IList list => list.Cast<object?>().SelectMany(Flatten),
        _ => [value],
    };
}

/// <summary>Corpora, transcripts or paths. Strings that come down the pipeline are sentences.</summary>
public sealed class CorpusInput(object value) : Input(value);

/// <summary>Models, or paths of ARPA or binary files.</summary>
public sealed class ModelInput(object value) : Input(value);

/// <summary>A vocabulary, a model, a corpus, or the path of a word list or a model.</summary>
public sealed class VocabularyInput(object value) : Input(value);
