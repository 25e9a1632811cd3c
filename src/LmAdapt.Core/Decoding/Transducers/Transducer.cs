using LmAdapt.Models;

namespace LmAdapt.Speech;

/// <summary>A neural acoustic model: an encoder, a predictor that sees the last few pieces, and a joiner. Threads may share it.</summary>
internal sealed class Transducer : IDisposable
{
    private readonly INetwork[] networks;
    private readonly Encoder encoder;

    private Transducer(TransducerFiles files, TokenSet tokens, INetworkRuntime runtime, INetwork[] networks)
    {
        this.networks = networks;
        Tokens = tokens;
        encoder = new(runtime, networks[0], files.Encoder);
        Predictor = new(runtime, networks[1], networks[2], tokens, files);
        int encoded = networks[0].Outputs[0].Width;
        if (encoded > 0 && encoded != Predictor.EncoderWidth) throw Predictor.Mismatch(files.Encoder);
    }

    /// <summary>The samples a second that <see cref="Encode"/> takes.</summary>
    public int SampleRate => encoder.SampleRate;

    public TokenSet Tokens { get; }

    public Predictor Predictor { get; }

    /// <summary>Whether a folder is meant as a neural model, even if a part is missing.</summary>
    public static bool IsFolder(string path) => TransducerFiles.IsFolder(path);

    public static Transducer Open(string folder, Job job) => Open(TransducerFiles.Find(folder, job), Companion.Runtime(job), job);

    public static Transducer Open(TransducerFiles files, INetworkRuntime runtime, Job job)
    {
        TokenSet tokens = TokenSet.Of(TokenFile.Read(files.Tokens, job), blank: 0, files.Tokens, job);
        var networks = new List<INetwork>();
        try
        {
            foreach (string path in new[] { files.Encoder, files.Predictor, files.Joiner })
            {
                job.Progress($"Loading {Path.GetFileName(path)}");
                networks.Add(runtime.Load(path));
            }

            var transducer = new Transducer(files, tokens, runtime, [.. networks]);
            job.Detail($"{files.Encoder}: A {transducer.encoder.Kind} with {tokens.Count} tokens.");
            return transducer;
        }
        catch
        {
            networks.ForEach(network => network.Dispose());
            throw;
        }
    }

    /// <summary>Runs the encoder over one utterance of mono samples between -1 and 1, on the calling thread.</summary>
    public EncodedSpeech Encode(ReadOnlySpan<float> samples, Job job) => encoder.Encode(samples, job);

    /// <summary>Makes a language model, or none, ready for searching. One decoder serves all utterances and threads.</summary>
    public TransducerDecoder CreateDecoder(LanguageModel? model, SearchOptions options, Job job) => new(this, model, options, job);

    public void Dispose()
    {
        foreach (INetwork network in networks) network.Dispose();
    }
}
