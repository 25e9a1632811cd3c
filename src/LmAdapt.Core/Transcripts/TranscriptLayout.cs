using System.Reflection;

namespace LmAdapt.Text;

/// <summary>How strongly a file speaks for a format. The format with the strongest evidence reads it.</summary>
internal enum Evidence
{
    None,

    /// <summary>Any file can be read so.</summary>
    Fallback,

    /// <summary>The lines fit, but prose might too.</summary>
    Hint,

    /// <summary>Every line has a shape that prose does not have.</summary>
    Shape,

    /// <summary>The file's extension is the format's.</summary>
    Name,

    /// <summary>The file starts as only this format does, whatever its name.</summary>
    Signature,
}

/// <summary>
/// One format of transcripts: its names, how to recognise it, and its reader. It may be an <see cref="ITranscriptWriter"/> too.
/// </summary>
internal abstract class TranscriptLayout
{
    /// <summary>The formats in the order of their table.</summary>
    public static IReadOnlyList<(TranscriptFormat Format, TranscriptLayout Layout)> All { get; } = ReadTable();

    /// <summary>In lower case and with the dot. The first is given to the files that are written.</summary>
    public abstract IReadOnlyList<string> Extensions { get; }

    /// <summary>Whether an utterance ends where a screen or a window is full, and not where the sentence does.</summary>
    public virtual bool BreaksSentences => false;

    public static TranscriptLayout Of(TranscriptFormat format) =>
        format == TranscriptFormat.Auto ? Of(TranscriptFormat.Text) : All.First(entry => entry.Format == format).Layout;

    /// <summary>Whether the file's name alone speaks for the format.</summary>
    public virtual bool IsNamedBy(FileHead head) => Extensions.Contains(head.Extension);

    /// <summary>What the first lines say. There is at least one that is not blank.</summary>
    public abstract Evidence Recognize(FileHead head);

    /// <summary>The utterances in order. Ids, times, tags and speaker labels never become words.</summary>
    public abstract IEnumerable<Utterance> Read(TranscriptSource source);

    /// <summary>The text alone, as a corpus takes it.</summary>
    public virtual IEnumerable<TextLine> Sentences(TranscriptSource source) => Read(source)
        .Select(ScliteNotation.AsProse)
        .Where(utterance => utterance.Words.Count > 0)
        .Select(utterance => new TextLine(utterance.Line, utterance.Text));

    private static List<(TranscriptFormat, TranscriptLayout)> ReadTable()
    {
        var table = new SortedList<TranscriptFormat, TranscriptLayout>();
        foreach (FieldInfo member in typeof(TranscriptFormat).GetFields(BindingFlags.Public | BindingFlags.Static))
        {
            if (member.GetCustomAttribute<LayoutAttribute>() is not { } named) continue;
            table.Add((TranscriptFormat)member.GetValue(null)!, (TranscriptLayout)Activator.CreateInstance(named.Layout)!);
        }

        return [.. table.Select(entry => (entry.Key, entry.Value))];
    }
}

/// <summary>The writing side of a <see cref="TranscriptLayout"/>.</summary>
internal interface ITranscriptWriter
{
    /// <summary>Whether every utterance with words must have a start and an end.</summary>
    bool NeedsTimes { get; }

    /// <summary>Whether a file has no way to say which recording a time refers to.</summary>
    bool HoldsOneRecording { get; }

    /// <summary>The lines of one file.</summary>
    IEnumerable<string> Write(IReadOnlyList<Utterance> utterances);
}
