using System.Collections.Concurrent;
using LmAdapt.Models;

namespace LmAdapt.Speech;

/// <summary>Tokens, a language model or none, and settings: all that the searches of many utterances share. Threads may share it.</summary>
internal sealed class SearchSpace
{
    // A search remembers the prefixes and histories that it has met, up to about 50 MB.
    private const int MostRemembered = 500_000;

    private readonly TokenSet tokens;
    private readonly SearchModel? model;
    private readonly ConcurrentBag<BeamSearch> idle = [];

    public SearchSpace(TokenSet tokens, LanguageModel? model, SearchOptions options, Job job)
    {
        this.tokens = tokens;
        this.model = model is null ? null : new(model, tokens, job);
        Options = options;
    }

    public SearchOptions Options { get; }

    public Decoding Search(IFrameScorer scorer, FrameClock clock, Job job)
    {
        if (!idle.TryTake(out BeamSearch? search)) search = new(tokens, model, Options);
        Decoding result = search.Run(scorer, clock, job);
        if (search.Remembered < MostRemembered) idle.Add(search);
        return result;
    }
}
