namespace LmAdapt.Formats;

/// <summary>Decides which format a model is written in, and refuses choices that contradict each other.</summary>
internal static class FormatChoice
{
    // Several toolkits name their binaries so, and each of them also loads an ARPA file of that name.
    private static readonly string[] AmbiguousEndings = [".bin", ".binary", ".klm", ".trie"];

    /// <summary>The original's format, or the one that was named, or the one that the target's ending suggests.</summary>
    public static ModelFileFormat For(ModelTarget target, ModelFormat? named, Job job)
    {
        if (target.Like is not null) OriginalGuard.RequireApart(target.Path, target.Like.Path);
        ModelFileFormat? suggested = ModelFormats.All.FirstOrDefault(format => EndsIn(target.Path, format.Endings));
        ModelFileFormat? meant = Requested(target, named) ?? suggested;
        ModelFileFormat chosen = meant ?? Default(target);
        RequireOptionsApply(target, chosen);
        if (target.WordFile is not null && chosen.NumbersItsWords)
        {
            job.Warn($"{target.Path}: -Vocabulary has no effect on {chosen.Title}. To drop words, use Limit-LanguageModel.");
        }

        if (meant is null && chosen.Name == ModelFormat.Arpa && EndsIn(target.Path, AmbiguousEndings))
        {
            job.Warn(
                $"{target.Path}: The model is written as ARPA text. For a binary, give -Like, or -Format KenLMTrie or Sphinx.");
        }

        // Kaldi's formats share their endings, so only these two can be contradicted.
        if (suggested == chosen || suggested?.Name is not (ModelFormat.Arpa or ModelFormat.Binary) || IsNamedLikeOriginal(target))
        {
            return chosen;
        }

        string clash = $"The name suggests {suggested.Title}, but the content is {chosen.Title}.";
        if (named is null)
        {
            throw new LmAdaptException("MisleadingName", $"{clash} Choose a name with another ending.", target.Path);
        }

        job.Warn($"{target.Path}: {clash} Other programs may go by the name.");
        return chosen;
    }

    /// <summary>The same for a file that has no name yet.</summary>
    public static ModelFileFormat WithoutPath(ModelTarget target, ModelFormat? named)
    {
        ModelFileFormat chosen = Requested(target, named) ?? Default(target);
        RequireOptionsApply(target, chosen);
        return chosen;
    }

    public static void RequireOptionsApply(ModelTarget target, ModelFileFormat format)
    {
        string? path = target.Path.Length > 0 ? target.Path : null;
        if (target.QuantizeBits > 0 && !format.CanQuantize)
        {
            throw new LmAdaptException(
                "InvalidQuantization",
                $"The model would be {format.Title}, which takes no -QuantizeBits. Leave that out, "
                + "or write a .lmb file or -Format KenLMTrie.",
                path);
        }

        if (target.PointerBits > 0 && format.Name != ModelFormat.KenLMTrie)
        {
            throw new LmAdaptException(
                "InvalidQuantization",
                $"The model would be {format.Title}, but -PointerBits is for -Format KenLMTrie. Leave it out.",
                path);
        }
    }

    private static ModelFileFormat? Requested(ModelTarget target, ModelFormat? named)
    {
        if (target.Like is null) return named is null ? null : ModelFile.Named(named.Value);
        ModelFileFormat format = ModelFile.FormatOf(target.Like);
        if (named is null || named == format.Name) return format;

        // A format may also answer for a folder that holds it. ARPA would answer for any file.
        if (named != ModelFormat.Arpa && ModelFile.Named(named.Value).Recognizes(target.Like)) return format;
        throw new LmAdaptException(
            "FormatConflict",
            $"The original is {format.Title}, but -Format asks for {named}. Leave out -Format or -Like.",
            target.Like.Path);
    }

    private static ModelFileFormat Default(ModelTarget target) =>
        ModelFile.Named(target.QuantizeBits > 0 ? ModelFormat.Binary : ModelFormat.Arpa);

    // If the original has the same ending, whatever loads it copes with that.
    private static bool IsNamedLikeOriginal(ModelTarget target) =>
        target.Like is not null
            && Path.GetExtension(target.Like.Path).Equals(Path.GetExtension(target.Path), StringComparison.OrdinalIgnoreCase);

    private static bool EndsIn(string path, IEnumerable<string> endings) =>
        endings.Any(ending => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase));
}
