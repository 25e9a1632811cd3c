using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace LmAdapt.Speech;

/// <summary>
/// Lets separate recognitions, such as the steps of a recipe, share the encoder's work. A clip is known by its samples, so a file
/// that changes is encoded again.
/// </summary>
internal sealed class SharedEncodings : IDisposable
{
    private readonly ScratchFolder scratch = new();
    private readonly SavedEncodings<Key> saved;
    private readonly ConcurrentDictionary<Key, object> locks = new();

    public SharedEncodings() => saved = new(scratch);

    public EncodedSpeech GetOrAdd(string acousticModel, float[] samples, Func<EncodedSpeech> encode)
    {
        var key = new Key(acousticModel, HashOf(samples));

        // A thread that wants a clip which is being encoded waits for it.
        lock (locks.GetOrAdd(key, _ => new()))
        {
            if (saved.Contains(key)) return saved.Get(key);
            EncodedSpeech speech = encode();
            saved.Add(key, speech);
            return speech;
        }
    }

    public void Dispose() => scratch.Dispose();

    private static string HashOf(float[] samples)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(MemoryMarshal.AsBytes(samples.AsSpan()).ToArray());
        return Convert.ToBase64String(hash.GetHashAndReset());
    }

    private sealed record Key(string AcousticModel, string Samples);
}
