using LmAdapt.Text;

namespace LmAdapt.Models;

/// <summary>Any model part-way through a document, with the caches in it fed by the caller and not by the text that is scored.</summary>
internal sealed class RunningModel
{
    private readonly List<CacheState> caches = [];

    public RunningModel(LanguageModel model) => Current = model.BeginDocument(caches);

    /// <summary>The model as it stands after what was learnt so far.</summary>
    public LanguageModel Current { get; }

    /// <summary>Feeds one sentence to every cache.</summary>
    public void Learn(IReadOnlyList<string> words)
    {
        if (words.Count == 0) return;
        foreach (CacheState cache in caches) cache.Learn([.. words.Select(cache.Vocabulary.IdOf), Vocabulary.End]);
    }
}
