using System.Globalization;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>Finds which pronunciation each word of a reference has in its audio.</summary>
internal static class ForcedAlignment
{
    /// <summary>
    /// The reference with word times, and a variant token for each word that has several pronunciations. An utterance that
    /// cannot be aligned keeps its plain words.
    /// </summary>
    public static RecognitionResult Align(Transcript reference, IEnumerable<string> paths, RecognitionOptions options, Job job)
    {
        using var sphinx = new PocketSphinx(options);
        Lexicon known = sphinx.OpenLexicon(job);
        string? garbage = sphinx.GarbagePhone(job);
        reference = new ScoringOptions { CaseSensitive = true }.Prepare(reference.AsReference());
        AudioFile[] files = FindAudio(paths, reference);
        Dictionary<string, IReadOnlyList<string>> words = files
            .Select(file => reference.Find(file.Id)!)
            .Where(utterance => CanBeAligned(utterance.Words, known, garbage))
            .ToDictionary(utterance => utterance.Id, utterance => utterance.Words);
        if (words.Count == 0)
        {
            throw new LmAdaptException(
                "LexiconMismatch",
                $"Every utterance has too many words that {known.Name} lacks. Use Import-Transcript -Normalize, or another -Lexicon.");
        }

        var lexicon = new Lexicon(known.Name, [.. words.Values.SelectMany(said => said).Distinct().SelectMany(Pronunciations)]);
        using var audio = new AudioSet([.. files.Where(file => words.ContainsKey(file.Id))]) { Cutter = null };
        using var run = new RecognitionRun(audio, "Aligning", job);
        sphinx.Align(words, lexicon, run);
        RecognitionResult heard = run.Result(reference.Name);
        return heard with { Transcript = WithVariants(reference, heard.Transcript, lexicon, job) };

        IEnumerable<Pronunciation> Pronunciations(string word) =>
            known.Contains(word) ? known.GetPronunciations(word) : [new Pronunciation(word, garbage!, null)];
    }

    private static AudioFile[] FindAudio(IEnumerable<string> paths, Transcript reference)
    {
        AudioFile[] files = [.. AudioFile.Find(paths).Where(file => reference.Find(file.Id) is not null)];
        return files.Length > 0 ? files : throw new LmAdaptException(
            "AudioNotFound",
            $"No audio file is named after an utterance of {reference.Name}, such as {reference.Utterances[0].Id}.wav. Rename them.");
    }

    // A few unknown words, such as names, are aligned as garbage. Many would leave the others nothing to hold on to.
    private static bool CanBeAligned(IReadOnlyList<string> words, Lexicon lexicon, string? garbage)
    {
        int mostUnknown = garbage is null ? 0 : words.Count / 4;
        return words.Count > 0 && words.Count(word => !lexicon.Contains(word)) <= mostUnknown;
    }

    private static Transcript WithVariants(Transcript reference, Transcript heard, Lexicon lexicon, Job job)
    {
        int unaligned = 0;
        Transcript result = reference.Select(said =>
        {
            Utterance? aligned = WithVariants(said, heard.Find(said.Id), lexicon);
            if (aligned is null && said.Words.Count > 0) unaligned++;
            return aligned ?? said;
        });
        if (unaligned > 0)
        {
            job.Warn(FormattableString.Invariant($"{unaligned} of {reference.Utterances.Count} utterances keep their plain words: ")
                + "they have no audio, or too many words that the lexicon lacks, or do not fit their audio.");
        }

        return result;
    }

    private static Utterance? WithVariants(Utterance said, Utterance? heard, Lexicon lexicon)
    {
        // What is not a word of the utterance is a pause or a noise.
        (string Word, WordDetail Detail)[] words =
            [.. heard?.DetailedWords().Where(word => said.Words.Contains(VariantToken.WithoutNumber(word.Word))) ?? []];
        if (words.Length == 0 || !words.Select(word => VariantToken.WithoutNumber(word.Word)).SequenceEqual(said.Words)) return null;
        return said.WithWords([.. words.Select((word, i) => (Token(said.Words[i], word.Word), word.Detail))]);

        string Token(string word, string spelling)
        {
            IReadOnlyList<Pronunciation> variants = lexicon.GetPronunciations(word);
            string suffix = spelling.Substring(word.Length).Trim('(', ')');
            int number = suffix.Length == 0 ? 1 : int.Parse(suffix, CultureInfo.InvariantCulture);
            return variants.Count == 1 ? word : VariantToken.Join(word, variants[number - 1].Phones);
        }
    }
}
