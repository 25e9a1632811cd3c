using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>Finds which pronunciation each word of a reference has in its audio.</summary>
internal static class ForcedAlignment
{
    /// <summary>
    /// The reference with word times, and a variant token for each word that has several pronunciations. An utterance that
    /// cannot be aligned keeps its plain words.
    /// </summary>
    public static RecognitionResult Align(Transcript reference, IEnumerable<string> audio, RecognitionOptions options, Job job)
    {
        var sphinx = new PocketSphinx(options);
        Lexicon lexicon = sphinx.OpenLexicon(job);
        reference = new ScoringOptions { CaseSensitive = true }.Prepare(reference);
        AudioFile[] files = [.. AudioFile.Find(audio).Where(file => reference.Find(file.Id) is not null)];
        if (files.Length == 0)
        {
            throw new LmAdaptException("AudioNotFound", $"No audio file is named after an utterance of {reference.Name}, such as {reference.Utterances[0].Id}.wav. Rename them.");
        }

        // A few unknown words, such as names, are aligned as garbage. Many would leave the others nothing to hold on to.
        string? garbage = sphinx.GarbagePhone(job);
        Dictionary<string, IReadOnlyList<string>> words = files.Select(file => reference.Find(file.Id)!)
            .Where(utterance => utterance.Words.Count > 0 && utterance.Words.Count(word => !lexicon.Contains(word)) <= (garbage is null ? 0 : utterance.Words.Count / 4))
            .ToDictionary(utterance => utterance.Id, utterance => utterance.Words);
        if (words.Count == 0)
        {
            throw new LmAdaptException("LexiconMismatch", $"Every utterance has too many words that {lexicon.Name} lacks. Use Import-Transcript -Normalize, or another -Lexicon.");
        }

        using var run = new RecognitionRun([.. files.Where(file => words.ContainsKey(file.Id))], "Aligning", job);
        lexicon = new(lexicon.Name, [.. words.Values.SelectMany(said => said).Distinct()
            .SelectMany(word => lexicon.Contains(word) ? lexicon.GetPronunciations(word) : [new Pronunciation(word, garbage!, null)])]);
        sphinx.Align(words, lexicon, run);
        RecognitionResult heard = run.Result(reference.Name);
        int unaligned = 0;
        Transcript result = reference.Select(utterance => WithVariants(utterance, heard.Transcript.Find(utterance.Id), lexicon) ?? Plain(utterance));
        if (unaligned > 0)
        {
            job.Warn(FormattableString.Invariant($"{unaligned} of {reference.Utterances.Count} utterances keep their plain words: ")
                + "they have no audio, or too many words that the lexicon lacks, or do not fit their audio.");
        }

        return heard with { Transcript = result };

        Utterance Plain(Utterance utterance)
        {
            if (utterance.Words.Count > 0) unaligned++;
            return utterance;
        }
    }

    private static Utterance? WithVariants(Utterance said, Utterance? heard, Lexicon lexicon)
    {
        // What is not a word of the utterance is a pause or a noise.
        (string Word, WordDetail Detail)[] words = [.. heard?.DetailedWords().Where(word => said.Words.Contains(VariantToken.WithoutNumber(word.Word))) ?? []];
        if (words.Length == 0 || !words.Select(word => VariantToken.WithoutNumber(word.Word)).SequenceEqual(said.Words)) return null;
        return said.WithWords([.. words.Select((word, i) => (Token(said.Words[i], word.Word), word.Detail))]);

        string Token(string word, string spelling)
        {
            IReadOnlyList<Pronunciation> variants = lexicon.GetPronunciations(word);
            int number = spelling == word ? 1 : int.Parse(spelling.Substring(word.Length).Trim('(', ')'), System.Globalization.CultureInfo.InvariantCulture);
            return variants.Count == 1 ? word : VariantToken.Join(word, variants[number - 1].Phones);
        }
    }
}
