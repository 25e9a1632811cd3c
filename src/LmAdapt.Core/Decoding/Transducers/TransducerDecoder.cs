using LmAdapt.Models;

namespace LmAdapt.Speech;

/// <summary>A transducer and a language model, or none, ready to search encoded utterances. Threads may share it.</summary>
internal sealed class TransducerDecoder
{
    private readonly Transducer transducer;
    private readonly SearchSpace space;
    private readonly double lmFactor;

    public TransducerDecoder(Transducer transducer, LanguageModel? model, SearchOptions options, Job job)
    {
        this.transducer = transducer;
        space = new(transducer.Tokens, model, options, job);
        lmFactor = model is null ? 0 : options.LmFactor;
    }

    /// <summary>Searches one utterance on the calling thread. Times count from its first sample.</summary>
    public Decoding Decode(EncodedSpeech speech, Job job)
    {
        using var scorer = new TransducerScorer(transducer, speech, space.Options, lmFactor);
        return space.Search(scorer, speech.Clock, job);
    }
}
