namespace LmAdapt.Web;

/// <summary>What became of an address.</summary>
public enum WebPageStatus
{
    Saved,

    /// <summary>An earlier run saved it.</summary>
    AlreadySaved,

    /// <summary>It is forbidden, gone or not text, and will not be asked for again.</summary>
    Skipped,

    /// <summary>It could not be had this time. The next run tries again.</summary>
    Failed,
}

/// <summary>One address of a web corpus.</summary>
/// <param name="Path">The file of its sentences, if it was saved.</param>
/// <param name="Reason">Why it was not saved.</param>
public sealed record WebPage(string Uri, WebPageStatus Status, int Sentences, string? Path, string? Reason);
