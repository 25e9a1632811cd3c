using System.ComponentModel;
using System.Diagnostics;

namespace LmAdapt.Runtime;

/// <summary>Runs a program with a list of arguments, never through a shell. Cancelling the job ends it and its children.</summary>
internal static class ChildProcess
{
    /// <summary>The full path of a program given by its path or found on PATH; null if there is none.</summary>
    public static string? Find(string program)
    {
        // Windows hands batch files to a shell, which would read arguments as commands, so only real programs are looked for.
        string file = Machine.IsWindows && !program.EndsWith(".exe", StringComparison.OrdinalIgnoreCase) ? program + ".exe" : program;
        IEnumerable<string> places = file.IndexOfAny(['/', Path.DirectorySeparatorChar]) >= 0
            ? [file]
            : (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Where(folder => folder.Length > 0).Select(folder => Path.Combine(folder.Trim('"'), file));
        return places.Where(File.Exists).Select(Path.GetFullPath).FirstOrDefault();
    }

    /// <summary>Gives the exit code. The callbacks get each line of the two outputs, each on a thread of its own, and must not throw.</summary>
    public static int Run(string program, IEnumerable<string> arguments, string? folder, Action<string> onOutput, Action<string> onError, Job job)
    {
        job.Cancellation.ThrowIfCancellationRequested();
        using Process process = Start(program, arguments, folder);
        try
        {
            process.StandardInput.Close();
            Thread[] readers = [Pump(process.StandardOutput, onOutput), Pump(process.StandardError, onError)];
            while (!process.WaitForExit(50) || !readers.All(reader => reader.Join(50))) job.Cancellation.ThrowIfCancellationRequested();
            job.Cancellation.ThrowIfCancellationRequested();
            return process.ExitCode;
        }
        finally
        {
            End(process);
        }
    }

    private static Process Start(string program, IEnumerable<string> arguments, string? folder)
    {
        var start = new ProcessStartInfo(program)
        {
            UseShellExecute = false,
            CreateNoWindow = true,
            WorkingDirectory = folder ?? "",
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Utf8Text.Encoding,
            StandardErrorEncoding = Utf8Text.Encoding,
        };
        Processes.SetArguments(start, arguments);
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new LmAdaptException("ProgramNotStarted", $"The program cannot be started. Check that it is executable. {error.Message}", program, inner: error);
        }
    }

    private static Thread Pump(StreamReader stream, Action<string> onLine)
    {
        var thread = new Thread(() =>
        {
            try
            {
                while (stream.ReadLine() is { } line) onLine(line);
            }
            catch (Exception error) when (error is IOException or ObjectDisposedException)
            {
                // The program was ended.
            }
        });
        thread.IsBackground = true;
        thread.Start();
        return thread;
    }

    private static void End(Process process)
    {
        try
        {
            if (process.HasExited) return;
            Processes.KillTree(process);
            process.WaitForExit(1000);
        }
        catch (Exception error) when (error is InvalidOperationException or Win32Exception or AggregateException)
        {
            // It ended by itself in the meantime.
        }
    }
}
