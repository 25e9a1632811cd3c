namespace LmAdapt.Speech;

/// <summary>Opus in an Ogg file (RFC 7845).</summary>
internal static class OpusFormat
{
    public static IEnumerable<AudioBlock>? TryRead(AudioSource source) => OggTrack.TryRead(source, [.. "OpusHead"u8], "OpusCodec");
}
