// The jobs of bench/KenLM.ps1 on the net472 engine, through its public API: Mono has no PowerShell to host the cmdlets.
using System.Diagnostics;
using System.Globalization;
using LmAdapt.Adaptation;
using LmAdapt.Estimation;
using LmAdapt.Evaluation;
using LmAdapt.Formats;
using LmAdapt.Models;
using LmAdapt.Runtime;
using LmAdapt.Text;

var job = new Job();
switch (args)
{
    case ["Estimate", string text, string order, string arpa]:
        var options = new EstimationOptions { Order = int.Parse(order, CultureInfo.InvariantCulture) };
        ModelFile.Write(arpa, Estimator.Estimate(Corpus.FromFiles([text]), options, job), ModelFormat.Arpa, job);
        break;
    case ["Load", string model]:
        ModelFile.Read(model, job);
        break;
    case ["Score", string model, string text]:
        Console.WriteLine(Perplexity.Measure(ModelFile.Read(model, job), Corpus.FromFiles([text]), null, job).Perplexity.ToString(CultureInfo.InvariantCulture));
        break;
    case ["Adapt", string model, string text]:
        LanguageModel background = model.EndsWith(".txt", StringComparison.Ordinal)
            ? Estimator.Estimate(Corpus.FromFiles([model]), new EstimationOptions(), job) : ModelFile.Read(model, job);
        Time(() => Mde.Adapt(background, Corpus.FromFiles([text]), MdeOptions.Default, job));
        break;
    case ["Merge", string first, string second]:
        LanguageModel[] models = [ModelFile.Read(first, job), ModelFile.Read(second, job)];
        Time(() => Interpolation.Mix(models, null, job).ToBackoff(job));
        break;
    default:
        throw new ArgumentException("Unknown job: " + string.Join(" ", args));
}

static void Time(Action work)
{
    var clock = Stopwatch.StartNew();
    work();
    Console.WriteLine(FormattableString.Invariant($"{clock.Elapsed.TotalSeconds}"));
}
