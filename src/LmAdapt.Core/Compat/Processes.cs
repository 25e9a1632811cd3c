using System.Diagnostics;
#if !NET
using System.Text.RegularExpressions;
#endif

namespace LmAdapt.Compat;

/// <summary>Starts and ends programs alike on both editions of .NET.</summary>
internal static class Processes
{
#if NET
    public static void SetArguments(ProcessStartInfo start, IEnumerable<string> arguments)
    {
        foreach (string argument in arguments) start.ArgumentList.Add(argument);
    }

    public static void KillTree(Process process) => process.Kill(entireProcessTree: true);
#else
    // The C runtime's rules: backslashes are doubled only before a quote, the closing one included.
    public static void SetArguments(ProcessStartInfo start, IEnumerable<string> arguments) => start.Arguments = string.Join(
        " ", arguments.Select(argument => '"' + Regex.Replace(Regex.Replace(argument, @"(\\*)""", @"$1$1\"""), @"(\\+)\z", "$1$1") + '"'));

    public static void KillTree(Process process)
    {
        if (Machine.IsWindows)
        {
            var start = new ProcessStartInfo(Path.Combine(Environment.SystemDirectory, "taskkill.exe"), FormattableString.Invariant($"/T /F /PID {process.Id}"))
            {
                UseShellExecute = false,
                CreateNoWindow = true,
            };
            using Process taskkill = Process.Start(start);
            taskkill.WaitForExit();
        }

        if (!process.HasExited) process.Kill();
    }
#endif
}
