namespace LmAdapt.Cmdlets;

/// <summary>The one place that makes error records. An id's ending chooses its category.</summary>
internal static class ErrorRecords
{
    public static ErrorRecord Of(LmAdaptException error) => new(error, error.Id, CategoryOf(error), error.Path);

    public static ErrorRecord OutOfMemory(Exception error) => new(
        new LmAdaptException("OutOfMemory", "There is not enough memory. Give a lower -MemoryLimit where the cmdlet has one, or use less text or a lower order.", inner: error),
        "OutOfMemory",
        ErrorCategory.ResourceUnavailable,
        null);

    private static ErrorCategory CategoryOf(LmAdaptException error) => error.Id switch
    {
        _ when error.Id.EndsWith("NotFound", StringComparison.Ordinal) => ErrorCategory.ObjectNotFound,
        "FileExists" => ErrorCategory.ResourceExists,
        "FileInUse" => ErrorCategory.ResourceBusy,
        "ReadFailed" => ErrorCategory.ReadError,
        "WriteFailed" or "SpillFailed" => ErrorCategory.WriteError,
        _ => error.Path is null ? ErrorCategory.InvalidArgument : ErrorCategory.InvalidData,
    };
}
