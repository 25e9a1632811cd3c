using LmAdapt.Models;

namespace LmAdapt.Formats;

/// <summary>
/// One way to keep a model in a file or folder. A new one is a subclass, and a line in <see cref="ModelFormats"/>.
/// </summary>
internal abstract class ModelFileFormat
{
    /// <summary>What <c>-Format</c> calls it, or null if it can only be written like an original.</summary>
    public abstract ModelFormat? Name { get; }

    /// <summary>What messages call it, as in "a KenLM trie".</summary>
    public abstract string Title { get; }

    /// <summary>The endings of file names that mean this format and no other.</summary>
    public virtual IReadOnlyList<string> Endings => [];

    /// <summary>Whether <see cref="ModelTarget.QuantizeBits"/> applies.</summary>
    public virtual bool CanQuantize => false;

    /// <summary>Whether the format numbers its words itself, and so has no use for <see cref="ModelTarget.WordFile"/>.</summary>
    public virtual bool NumbersItsWords => false;

    /// <summary>Whether the content is of this format, sound or not. It is asked of files and of folders.</summary>
    public abstract bool Recognizes(ModelSource source);

    public abstract LanguageModel Read(ModelSource source, Job job);

    /// <summary>
    /// Writes all or nothing. An original in <see cref="ModelTarget.Like"/> is one that this format recognises.
    /// </summary>
    public abstract void Write(LanguageModel model, ModelTarget target, Job job);

    /// <summary>
    /// The bytes that <see cref="Write"/> would take. Unless a format can work that out, a trial file is written.
    /// </summary>
    public virtual long SizeOf(BackoffModel model, ModelTarget target, Job job)
    {
        DirectoryInfo folder = Directory.CreateDirectory(Path.Combine(Path.GetTempPath(), $"lmadapt-{Guid.NewGuid():N}"));
        try
        {
            Write(model, target with { Path = Path.Combine(folder.FullName, "model") }, job.Quiet());
            return folder.EnumerateFiles("*", SearchOption.AllDirectories).Sum(file => file.Length);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
