// The jobs of bench/KenLM.ps1 on the net472 engine, through its public API: Mono has no PowerShell to host the cmdlets.
using System.Globalization;
using LmAdapt.Estimation;
using LmAdapt.Evaluation;
using LmAdapt.Formats;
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
    default:
        throw new ArgumentException("Unknown job: " + string.Join(" ", args));
}
