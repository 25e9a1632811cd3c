using LmAdapt.Speech;

namespace LmAdapt.Tests.Audio;

public sealed class LoudnessTests
{
    [Theory]
    [InlineData(0.0005f, 0.04f)]
    [InlineData(0.01f, 0.01f)]
    [InlineData(0.9f, 0.9f)]
    [InlineData(3000f, 0.04f)]
    public void Only_levels_far_from_those_of_speech_are_changed(float given, float expected)
    {
        float[] square = [given, -given, given, -given];
        Loudness.LowerIfBeyondScale(square);
        Loudness.RaiseIfFaint(square);
        Assert.Equal(expected, square[0], 1e-6);
    }
}
