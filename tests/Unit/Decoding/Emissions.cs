using LmAdapt.Estimation;
using LmAdapt.Models;
using LmAdapt.Speech;
using LmAdapt.Text;

namespace LmAdapt.Tests.Speech;

/// <summary>Invents CTC scores, and decodes them.</summary>
internal static class Emissions
{
    public static readonly string[] Letters = ["", " ", .. "abcdefghijklmnopqrstuvwxyz".Select(letter => letter.ToString())];

    /// <summary>Logits with a frame for each item, and a blank frame after it. In "a/b", a is a little likelier than b.</summary>
    public static ScoreMatrix Of(IReadOnlyList<string> tokens, IEnumerable<string> spoken, int blank = 0)
    {
        var values = new List<float>();
        foreach (string item in spoken)
        {
            var frames = new float[2 * tokens.Count];
            string[] rivals = tokens.Contains(item) ? [item] : item.Split('/');
            for (int rank = 0; rank < rivals.Length; rank++) frames[tokens.ToList().IndexOf(rivals[rank])] = 20 - (0.5f * rank);
            frames[tokens.Count + blank] = 20;
            values.AddRange(frames);
        }

        return new([.. values], values.Count / tokens.Count, tokens.Count);
    }

    /// <summary>A text's letters, where "[ab]" is a doubtful a.</summary>
    public static IEnumerable<string> Spell(string text)
    {
        for (int at = 0; at < text.Length; at += text[at] == '[' ? 4 : 1)
        {
            yield return text[at] == '[' ? $"{text[at + 1]}/{text[at + 2]}" : text[at].ToString();
        }
    }

    public static BackoffModel ModelOf(params string[] lines) => Estimator.Estimate(
        Corpus.FromLines(Enumerable.Repeat(lines, 5).SelectMany(copy => copy)), new() { Smoothing = Smoothing.WittenBell }, new Job());

    public static Decoding Decode(
        ScoreMatrix scores, IReadOnlyList<string> tokens, LanguageModel? model = null, SearchOptions? options = null, Job? job = null)
    {
        var decoder = new CtcDecoder(new(tokens, "tokens"), model, options ?? CtcDecoder.DefaultOptions(model is not null), frameSeconds: 0.1);
        return decoder.Decode(scores with { Values = [.. scores.Values] }, "scores", job ?? new Job());
    }

    public static Decoding Decode(string text, LanguageModel? model = null) => Decode(Of(Letters, Spell(text)), Letters, model);
}
