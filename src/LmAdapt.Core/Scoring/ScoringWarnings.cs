using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>Says when an error rate would measure how two transcripts are written, and not what was recognised.</summary>
internal static class ScoringWarnings
{
    /// <summary>The difference in punctuation marks for each word that is worth a warning.</summary>
    private const double MorePunctuation = 0.03;

    /// <summary>Chinese and Japanese words have fewer characters than this, on average.</summary>
    private const double LongestMeanWord = 3;

    /// <summary>Two transcripts that cut words alike differ less than this in the mean length of a word.</summary>
    private const double MeanWordRatio = 1.3;

    public static void Give(Transcript reference, Transcript hypothesis, ScoringOptions options, Job job)
    {
        Habits said = Habits.Of(reference);
        Habits heard = Habits.Of(hypothesis);
        if (!options.Normalize && Math.Abs(said.Punctuation - heard.Punctuation) > MorePunctuation)
        {
            job.Warn($"One of {reference.Name} and {hypothesis.Name} has much more punctuation, which counts as errors. "
                + "-Normalize drops it.");
        }

        double longer = Math.Max(said.MeanWord, heard.MeanWord);
        bool areNotWords = longer > LongestMeanWord || longer > MeanWordRatio * Math.Min(said.MeanWord, heard.MeanWord) || said.AreLinesWords;
        if (options.Unit == ErrorUnit.Word && said.IsUnspaced && areNotWords)
        {
            job.Warn($"{reference.Name} is in a script without spaces between words, so whole phrases count as one word. "
                + "Give -Unit Character.");
        }

        string? bracketed = reference.Utterances.Where(utterance => !utterance.IsNist)
            .SelectMany(utterance => utterance.Words)
            .FirstOrDefault(word => word is ['(', _, .., ')'] && options.Prepare([word]).Length > 0);
        if (bracketed is not null && !options.RequireOptional)
        {
            string reading = $"In {reference.Name}, a word in brackets, such as {bracketed}, counts as correct if it is left out.";
            Guess.Aloud(job, null, reading, "-RequireOptional scores it as any other word.");
        }
    }

    private readonly record struct Habits(double Punctuation, double MeanWord, bool IsUnspaced, bool AreLinesWords)
    {
        public static Habits Of(Transcript side)
        {
            long letters = 0, unspaced = 0, marks = 0;
            foreach (string word in side.Utterances.SelectMany(utterance => utterance.Words))
            {
                if (word[^1] is '.' or ',' or '?' or '!') marks++;
                letters += word.Length;
                foreach (char letter in word)
                {
                    if (Scripts.IsUnspaced(letter)) unspaced++;
                    if (letter is '。' or '，' or '、' or '？' or '！') marks++;
                }
            }

            double words = Math.Max(1, side.WordCount);
            bool areLinesWords = side.Utterances.All(utterance => utterance.Words.Count <= 1);
            return new(marks / Math.Max(words, unspaced), letters / words, 3 * unspaced > letters, areLinesWords);
        }
    }
}
