using System.Collections.Concurrent;
using System.Text.Json;
using Xunit.Runners;

// Arguments: the report to write, in the form that build/Start-Pester.ps1 writes, and optionally part of the tests' names.
string report = args[0];
string filter = args.ElementAtOrDefault(1) ?? "";
var skipped = new ConcurrentQueue<string>();
int passed = 0;
int failed = 0;

using var finished = new ManualResetEventSlim();
AssemblyRunner runner = AssemblyRunner.WithoutAppDomain(Path.Combine(AppContext.BaseDirectory, "LmAdapt.Tests.Unit.dll"));
runner.TestCaseFilter = test => filter.Length > 0
    ? test.DisplayName.Contains(filter, StringComparison.Ordinal)
    : !IsSameEverywhere(test.TestMethod.TestClass.Class.Name);
runner.OnTestPassed = _ => Interlocked.Increment(ref passed);
runner.OnTestSkipped = test => skipped.Enqueue($"{test.TestDisplayName}: {test.SkipReason}");
runner.OnTestFailed = test => Fail($"{test.TestDisplayName}\n{test.ExceptionMessage}\n{test.ExceptionStackTrace}");
runner.OnErrorMessage = error => Fail($"{error.MesssageType}\n{error.ExceptionMessage}");
runner.OnExecutionComplete = _ => finished.Set();
runner.Start();
finished.Wait();
File.WriteAllText(report, JsonSerializer.Serialize(new { Passed = passed, Failed = failed, Skipped = skipped }));

// Checks of the source, and parsers fed thousands of altered files, do not depend on the system. They take minutes under Wine.
static bool IsSameEverywhere(string testClass) =>
    testClass.StartsWith("LmAdapt.Tests.Project.", StringComparison.Ordinal) || testClass.EndsWith("MutationTests", StringComparison.Ordinal);

void Fail(string message)
{
    Interlocked.Increment(ref failed);
    Console.WriteLine($"Failed {message}");
}
