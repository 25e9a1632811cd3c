// Single look-ups through the public stepper, in the order of a beam search. bench/LookUps.ps1 runs it.
using System.Diagnostics;
using LmAdapt.Bench;
using LmAdapt.Formats;
using LmAdapt.Models;
using LmAdapt.Runtime;

if (args is not ["Record" or "Replay", string modelPath, string folder, ..])
{
    throw new ArgumentException("Give: Record model folder text, or Replay model folder.");
}

LanguageModel model = ModelFile.Read(modelPath, new Job { Threads = 1 });
if (args[0] == "Record")
{
    BeamTrace.Record(model, File.ReadAllLines(args[3])).Write(folder);
    return;
}

var trace = BeamTrace.Read(folder);
int[] ids = [.. trace.Words.Select(model.Vocabulary.GetId)];
var clock = Stopwatch.StartNew();
double sum = trace.Replay(model.CreateStepper(), ids);
Console.WriteLine(FormattableString.Invariant($"{clock.Elapsed.TotalSeconds} {trace.LookUps} {sum}"));
