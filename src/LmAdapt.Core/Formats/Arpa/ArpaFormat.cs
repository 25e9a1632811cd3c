using System.Text;
using LmAdapt.Models;

namespace LmAdapt.Formats;

/// <summary>The text format that every toolkit reads and writes.</summary>
internal sealed class ArpaFormat : ModelFileFormat
{
    private const string Dump =
        "This is Sphinx's old DMP format. Convert it with: sphinx_lm_convert -i <file> -o model.arpa -ofmt arpa";
    private const string CompileLm = "with: compile-lm --text=yes <file> model.arpa";
    private const int LongestMark = 64;

    // How the files start that no format reads, and the cure.
    private static readonly (string Start, string Message)[] Foreign =
    [
        ("\u0011\0\0\0Darpa Trigram LM", Dump),
        ("\0\0\0\u0011Darpa Trigram LM", Dump),
        ("blmt", "This is an IRSTLM binary. Convert it " + CompileLm),
        ("Qblmt", "This is a quantised IRSTLM binary. Convert the unquantised model " + CompileLm),
        ("iARPA", "This is IRSTLM's iARPA, whose numbers are not final probabilities. Convert it " + CompileLm),
        ("qARPA", "This is IRSTLM's quantised qARPA. Convert the unquantised model " + CompileLm),
    ];

    public override ModelFormat? Name => ModelFormat.Arpa;

    public override string Title => "an ARPA file";

    public override IReadOnlyList<string> Endings => [".arpa", ".lm", ".gz"];

    public override bool NumbersItsWords => true;

    public override bool Recognizes(ModelSource source) => !source.IsFolder;

    public override LanguageModel Read(ModelSource source, Job job)
    {
        RefuseForeign(source);
        return new ArpaReader(source.Path, job).Read();
    }

    public override void Write(LanguageModel model, ModelTarget target, Job job)
    {
        if (target.Like is not null) RequireArpa(target.Like, job);
        BackoffModel complete = SuffixFilling.Complete(model, job);
        AtomicFile.Write(target.Path, job, stream => ArpaWriter.Write(complete, stream, job));
    }

    public override long SizeOf(BackoffModel model, ModelTarget target, Job job)
    {
        long size = 0;
        ArpaWriter.Write(SuffixFilling.Complete(model, job.Quiet()), (_, length) => size += length, job);
        return size;
    }

    private static void RefuseForeign(ModelSource source)
    {
        string start = Encoding.ASCII.GetString(source.Head.Slice(0, Math.Min(LongestMark, source.Head.Length))).TrimStart();
        foreach ((string mark, string message) in Foreign)
        {
            if (start.StartsWith(mark, StringComparison.Ordinal))
            {
                throw new LmAdaptException("ForeignModel", message, source.Path);
            }
        }
    }

    // Any file that no other format claims ends up here, so an original has to show its header.
    private static void RequireArpa(ModelSource original, Job job)
    {
        RefuseForeign(original);
        new ArpaSections(original.Path, job.Quiet()).Read().FirstOrDefault()?.Block.Dispose();
    }
}
