using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>Reads TTML's times, which may count frames or ticks at the rates that the root element states.</summary>
internal sealed class TtmlClock
{
    private const double UsualFrameRate = 30;

    private static readonly Regex Offset = new(@"^([0-9.]+)(h|ms|m|s|f|t)$");
    private static readonly Regex WithFrames = new(@"^([0-9]+:[0-9]{2}:[0-9]{2})[:;]([0-9]{1,2})(?:\.[0-9]+)?$");

    private readonly double frameRate;
    private readonly double tickRate;

    public TtmlClock(Func<string, string?> rootAttribute)
    {
        double? stated = Rate(rootAttribute("frameRate"));
        string[] ratio = Utterance.Split(rootAttribute("frameRateMultiplier") ?? "");
        double? multiplier = ratio.Length == 2 ? Rate(ratio[0]) / Rate(ratio[1]) : null;
        frameRate = (stated ?? UsualFrameRate) * (multiplier ?? 1);
        tickRate = Rate(rootAttribute("tickRate")) ?? (stated is null ? 1 : frameRate);
    }

    public double? Seconds(string time)
    {
        if (WithFrames.Match(time) is { Success: true } clock)
        {
            return Times.Seconds(clock.Groups[1].Value) + (Times.Number(clock.Groups[2].Value) / frameRate);
        }

        if (Offset.Match(time) is not { Success: true } offset) return Times.Seconds(time);
        double? count = Times.Number(offset.Groups[1].Value);
        return offset.Groups[2].Value switch
        {
            "h" => count * 3600,
            "m" => count * 60,
            "ms" => count / 1000,
            "f" => count / frameRate,
            "t" => count / tickRate,
            _ => count,
        };
    }

    private static double? Rate(string? text) => Times.Number(text ?? "") is > 0 and double rate ? rate : null;
}
