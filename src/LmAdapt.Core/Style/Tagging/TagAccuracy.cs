using LmAdapt.Text;

namespace LmAdapt.Style;

/// <summary>How many words of a tagged text, in one form, a tagger gets right. A contraction is right if all its tags are.</summary>
public sealed record TagAccuracy(string Tagger, string Text, TextForm Form, long Words, long Correct)
{
    /// <summary>From 0 to 1.</summary>
    public double Accuracy => (double)Correct / Words;

    internal static IReadOnlyList<TagAccuracy> Measure(PosTagger tagger, Corpus corpus, TextForm forms, Job job)
    {
        TaggedSentence[] sentences = [.. TaggedText.ReadSentences(corpus, tagger.TagSet, job)];
        return [.. forms.Each().Select(Measure)];

        TagAccuracy Measure(TextForm form)
        {
            long words = 0, correct = 0;
            foreach (IReadOnlyList<TaggedWord> truth in sentences.Select(sentence => sentence.In(form).Words))
            {
                job.Progress("Tagging");
                words += truth.Count;
                correct += tagger.Tag([.. truth.Select(word => word.Word)]).Where((tag, i) => tag == truth[i].Tag).Count();
            }

            return words > 0 ? new(tagger.Name, corpus.Name, form, words, correct) : throw CorpusReader.Empty(corpus.Sources?[0].Path);
        }
    }
}
