using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>What a recogniser heard of a talk, and text of the same talk to judge by.</summary>
internal sealed record TalkPair(string Name, SentenceList FirstPass, SentenceList Reference);

/// <summary>Pairs first passes with references.</summary>
internal static class TalkPairs
{
    private const int Folds = 4;

    /// <summary>The documents of two corpora, matched by name without extension, in the first pass's order. One talk needs no name.</summary>
    public static TalkPair[] Match(SentenceList firstPass, SentenceList reference)
    {
        (string Name, SentenceList Text)[] heard = Talks(firstPass), said = Talks(reference);
        if (heard.Length == 1 && said.Length == 1) return [new(heard[0].Name, heard[0].Text, said[0].Text)];
        string? odd = heard.Concat(said).Select(talk => talk.Name).FirstOrDefault(name => heard.Count(talk => talk.Name == name) != 1 || said.Count(talk => talk.Name == name) != 1);
        return odd is null ? [.. heard.Select(talk => new TalkPair(talk.Name, talk.Text, said.First(other => other.Name == talk.Name).Text))]
            : throw new LmAdaptException("UnmatchedTalk", $"The talk '{odd}' needs exactly one first pass and one reference. Give each talk one file of the same name on both sides.");
    }

    /// <summary>Each quarter of a first pass as the reference of the rest; none if the text is too short to cut.</summary>
    public static TalkPair[] HoldOut(SentenceList firstPass, Job job)
    {
        if (firstPass.WordCount < 2 * Folds) return [];
        SentenceList text = firstPass.Count >= 2 * Folds ? firstPass : Cut(firstPass, job);
        ILookup<int, int> folds = Enumerable.Range(0, text.Count).ToLookup(sentence => (int)((long)sentence * Folds / text.Count));
        return [.. folds.Select(fold => new TalkPair("held out", text.Select([.. Enumerable.Range(0, text.Count).Except(fold)]), text.Select([.. fold])))];
    }

    // Recognisers often give a whole talk as one line.
    private static SentenceList Cut(SentenceList text, Job job)
    {
        int size = (int)(text.WordCount / (2 * Folds));
        IEnumerable<string> pieces = Enumerable.Range(0, text.Count).SelectMany(sentence =>
            text.Text(sentence).Split(' ').Select((word, at) => (word, at)).GroupBy(item => item.at / size, item => item.word).Select(piece => string.Join(" ", piece)));
        return Corpus.FromLines(pieces).Read(job);
    }

    private static (string Name, SentenceList Text)[] Talks(SentenceList text) => [.. text.Documents.Select(document => (
        document.Path is { } path && document.Name == Path.GetFileName(path) ? Path.GetFileNameWithoutExtension(path) : document.Name,
        text.Select([.. document.Sentences])))];
}
