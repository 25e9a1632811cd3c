using System.Diagnostics;

namespace LmAdapt.Tests.Support;

/// <summary>The checkout, the public data and other people's programs.</summary>
public static class Outside
{
    // Wine sees Linux's programs too, but cannot run them as its own.
    private static readonly string ProgramEnding = Path.DirectorySeparatorChar == '\\' ? ".exe" : "";

    public static string? DataFolder { get; } = Environment.GetEnvironmentVariable("LMADAPT_DATA") is { } folder && Directory.Exists(folder) ? folder : null;

    /// <summary>A path in the public data. The test needs <c>[NeedsFact(Data = true)]</c>.</summary>
    public static string Data(string path) => Path.Combine(DataFolder!, path);

    /// <summary>A path in the checkout, such as <c>samples/background</c>.</summary>
    public static string Checkout(string path)
    {
        var folder = new DirectoryInfo(AppDomain.CurrentDomain.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "LmAdapt.slnx"))) folder = folder.Parent!;
        return Path.Combine(folder.FullName, path);
    }

    public static string? FindProgram(string name) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Concat(["/usr/lib/irstlm/bin", "/usr/sbin"])
        .Select(folder => Path.Combine(folder, name + ProgramEnding)).FirstOrDefault(File.Exists);

    /// <summary>Runs a program to its end, and gives its standard output followed by its standard error.</summary>
    public static string Run(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(FindProgram(program)!, string.Join(" ", arguments.Select(argument => $"\"{argument}\"")))
        {
            UseShellExecute = false,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process process = Process.Start(start)!;
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd() + errors.Result;
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, output);
        return output;
    }

    internal static string? Missing(bool data, string[] programs) =>
        data && DataFolder is null ? "Needs the public data: set LMADAPT_DATA."
        : programs.FirstOrDefault(program => FindProgram(program) is null) is { } missing ? $"Needs the program {missing}."
        : null;
}

/// <summary>A test that is skipped, with the reason, where a program or the public data is missing.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class NeedsFactAttribute(params string[] programs) : FactAttribute
{
    public string[] Programs { get; } = programs;

    public bool Data { get; set; }

    public override string? Skip { get => Outside.Missing(Data, Programs); set => base.Skip = value; }
}

/// <inheritdoc cref="NeedsFactAttribute"/>
[AttributeUsage(AttributeTargets.Method)]
public sealed class NeedsTheoryAttribute(params string[] programs) : TheoryAttribute
{
    public string[] Programs { get; } = programs;

    public bool Data { get; set; }

    public override string? Skip { get => Outside.Missing(Data, Programs); set => base.Skip = value; }
}
