namespace LmAdapt.Text;

/// <summary>
/// The one rule for what a reader assumes about a file: a guess is safe, or it is said aloud. A reader that has no likely
/// reading does not guess, but throws an <see cref="LmAdaptException"/> whose cure lets the user say what is meant.
/// </summary>
internal static class Guess
{
    /// <summary>
    /// For a reading that the file itself vouches for, or whose alternatives give the same result. -Verbose shows it.
    /// </summary>
    public static void Safe(Job job, string? path, string reading) => job.Detail($"{LmAdaptException.Locate(reading, path, 0)}");

    /// <summary>For a reading that changes the result if it is wrong. The job gives the same warning only once.</summary>
    /// <param name="reading">What was assumed, as a sentence.</param>
    /// <param name="cure">How to say otherwise, in a way that works whichever cmdlet is reading.</param>
    public static void Aloud(Job job, string? path, string reading, string cure, long line = 0) =>
        job.Warn(LmAdaptException.Locate($"{reading} {cure}", path, line));
}
