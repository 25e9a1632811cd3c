using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>The entries that a decoder needs besides words: Julius and HTK for a sentence's edges, and Kaldi for the unknown word.</summary>
internal static class MarkerEntries
{
    private static readonly string[] SilenceWords = ["<s>", "</s>", "!SIL", "<sil>", "SENT-START", "SENT-END"];
    private static readonly string[] UnknownWords = ["<unk>", "<UNK>", "[unk]", "<SPOKEN_NOISE>"];

    /// <summary>The lexicon with the entries that the format needs. Their phones are those of <paramref name="source"/>, if it has any.</summary>
    /// <param name="unknownWord">The unknown word as the model writes it.</param>
    /// <param name="phone">The user's choice of phone for the new entries.</param>
    public static Lexicon Add(Lexicon lexicon, Lexicon source, LexiconFormat format, string unknownWord, string? phone, Job job)
    {
        bool isKaldi = format == LexiconFormat.Kaldi;
        if (!isKaldi && format is not (LexiconFormat.Htk or LexiconFormat.Julius)) return lexicon;

        string[] needed = isKaldi ? [unknownWord] : [Vocabulary.Markers[Vocabulary.Start], Vocabulary.Markers[Vocabulary.End]];
        Pronunciation[] added = [.. needed.Where(word => !lexicon.Contains(word)).Select(word => new Pronunciation(word, PhonesOf(word), null))];
        return added.Length == 0 ? lexicon : new(lexicon.Name, added.Concat(lexicon.Entries));

        string PhonesOf(string word)
        {
            if (phone is not null) return phone;
            IEnumerable<Pronunciation> alike = (isKaldi ? UnknownWords : SilenceWords).SelectMany(source.GetPronunciations);
            Pronunciation? own = source.GetPronunciations(word).Concat(alike).FirstOrDefault(entry => !entry.Phones.Contains(" "));
            if (own is not null) return own.Phones;

            string usual = isKaldi ? "spn" : "sil";
            if (!source.Entries.Any(entry => entry.Phones.Any(char.IsLower))) usual = usual.ToUpperInvariant();
            job.Warn($"The lexicon {source.Name} has no {string.Join(" or ", needed)}, so the phone {usual} was written for that. "
                + "If the acoustic model has another, give -MarkerPhone.");
            return usual;
        }
    }
}
