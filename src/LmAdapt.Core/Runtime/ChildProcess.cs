using System.ComponentModel;
using System.Diagnostics;

namespace LmAdapt.Runtime;

/// <summary>
/// A program that runs with a list of arguments, never through a shell. Cancelling the job ends it and its children.
/// </summary>
internal sealed class ChildProcess : IDisposable
{
    private const int PollMilliseconds = 50;

    private readonly Process process;
    private readonly Job job;
    private readonly List<Thread> readers = [];

    private ChildProcess(Process process, Job job)
    {
        this.process = process;
        this.job = job;
    }

    /// <summary>The full path of a program given by its path or found on PATH; null if there is none.</summary>
    public static string? Find(string program)
    {
        // Windows hands batch files to a shell, which would read arguments as commands, so only real programs are looked for.
        bool needsExtension = Machine.IsWindows && !program.EndsWith(".exe", StringComparison.OrdinalIgnoreCase);
        return FindFile(needsExtension ? program + ".exe" : program);
    }

    /// <summary>As <see cref="Find"/>, for a file of exactly this name, whether it can be run or not.</summary>
    public static string? FindFile(string file)
    {
        if (file.IndexOfAny(Path.GetInvalidPathChars()) >= 0) return null;
        bool isPath = file.IndexOfAny(['/', Path.DirectorySeparatorChar]) >= 0;
        IEnumerable<string> places = isPath ? [file] : SearchFolders().Select(folder => Path.Combine(folder, file));
        return places.Where(File.Exists).Select(Path.GetFullPath).FirstOrDefault();
    }

    /// <summary>
    /// Gives the exit code. The callbacks get each line of the two outputs, each on a thread of its own, and must not throw.
    /// </summary>
    public static int Run(
        string program, IEnumerable<string> arguments, string? folder, Action<string> onOutput, Action<string> onError, Job job)
    {
        using ChildProcess child = Start(program, arguments, folder, onError, job);
        child.ReadLines(child.process.StandardOutput, onOutput);
        return child.Wait();
    }

    /// <summary>As <see cref="Run"/>, with the bytes of the standard output saved to a file.</summary>
    public static int RunToFile(
        string program, IEnumerable<string> arguments, string? folder, string path, Action<string> onError, Job job)
    {
        using FileStream file = File.Create(path);
        using ChildProcess child = Start(program, arguments, folder, onError, job);
        var buffer = new byte[1 << 14];
        for (int read = child.ReadOutput(buffer); read > 0; read = child.ReadOutput(buffer)) file.Write(buffer, 0, read);
        return child.Wait();
    }

    /// <summary>Starts a program whose output the caller takes with <see cref="ReadOutput"/>. Disposing ends it.</summary>
    public static ChildProcess Start(string program, IEnumerable<string> arguments, string? folder, Action<string> onError, Job job)
    {
        job.Cancellation.ThrowIfCancellationRequested();
        var child = new ChildProcess(Launch(program, arguments, folder), job);
        child.process.StandardInput.Close();
        child.ReadLines(child.process.StandardError, onError);
        return child;
    }

    /// <summary>Fills the buffer from the program's output, and gives the number of bytes: fewer only at the end.</summary>
    public int ReadOutput(byte[] buffer)
    {
        int filled = 0;
        while (filled < buffer.Length)
        {
            Task<int> reading = process.StandardOutput.BaseStream.ReadAsync(buffer, filled, buffer.Length - filled);
            reading.Wait(job.Cancellation);
            if (reading.Result == 0) break;
            filled += reading.Result;
        }

        return filled;
    }

    /// <summary>Waits until the program has ended and its lines are read, and gives the exit code.</summary>
    public int Wait()
    {
        while (!process.WaitForExit(PollMilliseconds) || !readers.All(reader => reader.Join(PollMilliseconds)))
        {
            job.Cancellation.ThrowIfCancellationRequested();
        }

        job.Cancellation.ThrowIfCancellationRequested();
        return process.ExitCode;
    }

    public void Dispose()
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
        finally
        {
            process.Dispose();
        }
    }

    private static IEnumerable<string> SearchFolders() => (Environment.GetEnvironmentVariable("PATH") ?? "")
        .Split(Path.PathSeparator)
        .Select(folder => folder.Trim('"'))
        .Where(folder => folder.Length > 0 && folder.IndexOfAny(Path.GetInvalidPathChars()) < 0);

    private static Process Launch(string program, IEnumerable<string> arguments, string? folder)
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
            string message = $"The program cannot be started. Check that it is executable. {error.Message}";
            throw new LmAdaptException("ProgramNotStarted", message, program, inner: error);
        }
    }

    private void ReadLines(StreamReader stream, Action<string> onLine)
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
        readers.Add(thread);
    }
}
