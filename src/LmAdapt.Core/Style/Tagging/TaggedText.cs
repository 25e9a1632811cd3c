using LmAdapt.Text;

namespace LmAdapt.Style;

/// <summary>A text and its tags, as two lists of the same shape. As one corpus, its words are spelled word/TAG.</summary>
internal sealed record TaggedText(SentenceList Words, SentenceList Tags)
{
    /// <summary>The corpus's own tags, if it is CoNLL-U or all its words are word/TAG; otherwise null.</summary>
    public static TaggedText? Find(Corpus corpus, TagSet tagSet, Job job)
    {
        SentenceList text = corpus.Sources is { } sources && sources.All(source => IsConllu(source, job))
            ? new(CorpusReader.Read([.. sources.Select(source => AsWordTagText(source, tagSet, job))], job))
            : corpus.Read(job);
        if (FirstUntagged(text, job) is (int sentence, string word))
        {
            if (sentence > 0) job.Warn($"{corpus.Name}: The text starts as word/TAG, but '{word}' in line {text.Line(sentence)} has no tag, so all of it is taken as plain words.");
            return null;
        }

        return new(text.Respell(id => Split(text.Vocabulary[id]).Word, job), text.Respell(id => Split(text.Vocabulary[id]).Tag, job));
    }

    /// <summary>The sentences of a corpus that must be tagged throughout, for training and testing a tagger.</summary>
    public static IEnumerable<TaggedSentence> ReadSentences(Corpus corpus, TagSet tagSet, Job job) => corpus.Sources is not { } sources
        ? ReadWordTagText(corpus.Read(job), job)
        : sources.SelectMany(source => IsConllu(source, job) ? ReadConllu(source, tagSet, job) : ReadWordTagText(new(CorpusReader.Read([source], job)), job));

    /// <summary>The corpus with its words spelled word/TAG. Only text without tags of its own needs the tagger.</summary>
    public static Corpus AddTags(Corpus corpus, PosTagger? tagger, Job job)
    {
        TaggedText text = (tagger is null ? Find(corpus, TagSet.Specific, job) : tagger.Tag(corpus, job))
            ?? throw new LmAdaptException("TaggerNeeded", $"{corpus.Name} has no tags of its own. Give -Tagger; New-PosTagger trains one.");
        return new(corpus.Name, text.Pair(text.Words.Vocabulary, job));
    }

    /// <summary>The text spelled word/TAG, and &lt;unk&gt;/TAG for a word outside <paramref name="kept"/>.</summary>
    public SentenceList Pair(Vocabulary kept, Job job)
    {
        int[] map = Words.Vocabulary.MapTo(kept);
        var builder = new VocabularyBuilder();
        var ids = new Dictionary<long, int>();
        for (int sentence = 0; sentence < Words.Count; sentence++)
        {
            if (sentence % 16384 == 0) job.Progress("Pairing words and tags", (double)sentence / Words.Count);
            ReadOnlySpan<int> words = Words.Words(sentence), tags = Tags.Words(sentence);
            for (int i = 0; i < words.Length; i++)
            {
                long key = Key(words[i], tags[i]);
                if (!ids.ContainsKey(key)) ids.Add(key, builder.Add($"{kept[map[words[i]]]}/{Tags.Vocabulary[tags[i]]}"));
            }
        }

        return Words.Relabel(builder.Build(out int[] finalIds), "Pairing words and tags", job, (sentence, labels) =>
        {
            ReadOnlySpan<int> words = Words.Words(sentence), tags = Tags.Words(sentence);
            for (int i = 0; i < words.Length; i++) labels[i] = finalIds[ids[Key(words[i], tags[i])]];
        });

        long Key(int word, int tag) => ((long)tag * kept.Size) + map[word];
    }

    private static TaggedWord Split(string token) => new(token.Substring(0, token.LastIndexOf('/')), token.Substring(token.LastIndexOf('/') + 1));

    private static (int Sentence, string Word)? FirstUntagged(SentenceList text, Job job)
    {
        for (int sentence = 0; sentence < text.Count; sentence++)
        {
            if (sentence % 16384 == 0) job.Progress("Looking for tags", (double)sentence / text.Count);
            foreach (int word in text.Words(sentence))
            {
                ReadOnlySpan<byte> spelling = text.Vocabulary.Spelling(word);
                int slash = spelling.LastIndexOf((byte)'/');
                if (slash < 1 || slash == spelling.Length - 1) return (sentence, text.Vocabulary[word]);
            }
        }

        return null;
    }

    private static IEnumerable<TaggedSentence> ReadWordTagText(SentenceList text, Job job)
    {
        if (FirstUntagged(text, job) is (int sentence, string word))
        {
            TextSource source = text.Documents.First(document => sentence < document.End).Origin.Source;
            throw new LmAdaptException(
                "MissingTag", $"'{word}' has no tag. Give CoNLL-U, or text in which every word is written word/TAG.", source.Path ?? source.Name, text.Line(sentence));
        }

        return Enumerable.Range(0, text.Count).Select(i => new TaggedSentence(text.Line(i), false, [.. text.Words(i).ToArray().Select(id => Split(text.Vocabulary[id]))]));
    }

    // The file itself, because a source gives the sentences of CoNLL-U without their tags.
    private static IEnumerable<TextLine> Lines(TextSource source, Job job) =>
        source.Path is { } path && File.Exists(path) ? InputFile.ReadLines(path, source.Options.Encoding, job) : TextBlock.Lines(source.ReadBlocks(job));

    private static bool IsConllu(TextSource source, Job job) => source.Options.Format != TextFormat.Auto ? source.Options.Format == TextFormat.Conllu
        : source.Name.EndsWith(".conllu", StringComparison.OrdinalIgnoreCase) || ConlluReader.Recognizes(Lines(source, job).Select(line => line.Text));

    private static IEnumerable<TaggedSentence> ReadConllu(TextSource source, TagSet tagSet, Job job) =>
        ConlluReader.Read(Lines(source, job), source.Path).Select(sentence => TaggedSentence.Of(sentence, tagSet, source.Path));

    private static TextSource AsWordTagText(TextSource source, TagSet tagSet, Job job)
    {
        return TextSource.OfLines(source.Name, source.Path, ReadConllu(source, tagSet, job).SelectMany(Write), new() { Document = source.Options.Document });

        IEnumerable<TextLine> Write(TaggedSentence sentence)
        {
            IReadOnlyList<TaggedWord> words = source.Options.Normalize ? sentence.In(TextForm.Spoken).Words : sentence.Joined(clitics: false);
            if (sentence.StartsDocument) yield return new(sentence.Line, "");
            if (words.Count > 0) yield return new(sentence.Line, string.Join(" ", words.Select(word => $"{word.Word}/{word.Tag}")));
        }
    }
}
