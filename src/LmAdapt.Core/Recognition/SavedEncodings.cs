using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace LmAdapt.Speech;

/// <summary>The encoder's output for each clip, kept in temporary files so that memory does not grow with the recording.</summary>
internal sealed class SavedEncodings<TClip>(ScratchFolder folder)
    where TClip : notnull
{
    private readonly ConcurrentDictionary<TClip, (string Path, EncodedSpeech Shape)> saved = new();

    public bool Contains(TClip clip) => saved.ContainsKey(clip);

    public void Add(TClip clip, EncodedSpeech speech)
    {
        string path = folder.NewPath();
        using FileStream file = File.Create(path);
        file.Write(MemoryMarshal.AsBytes<float>(speech.Values));
        saved[clip] = (path, speech with { Values = [] });
    }

    public EncodedSpeech Get(TClip clip)
    {
        (string path, EncodedSpeech shape) = saved[clip];
        return shape with { Values = MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(path).AsSpan()).ToArray() };
    }
}
