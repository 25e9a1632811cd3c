namespace LmAdapt.Web;

/// <summary>Why one address gave no text. It becomes a warning, and the rest goes on.</summary>
/// <param name="status">Skipped if asking again would not help, otherwise Failed.</param>
#pragma warning disable CA1064 // It never leaves the assembly.
internal sealed class PageException(WebPageStatus status, string reason, int httpStatus = 0) : Exception(reason)
#pragma warning restore CA1064
{
    public WebPageStatus Status => status;

    /// <summary>The reply's status code, if that was the fault.</summary>
    public int HttpStatus => httpStatus;
}
