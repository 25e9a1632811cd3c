namespace LmAdapt.Speech;

/// <summary>Vorbis in an Ogg file.</summary>
internal static class VorbisFormat
{
    public static IEnumerable<AudioBlock>? TryRead(AudioSource source) => OggTrack.TryRead(source, [1, .. "vorbis"u8], "VorbisCodec");
}
