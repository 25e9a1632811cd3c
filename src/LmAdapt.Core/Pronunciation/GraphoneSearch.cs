using System.Runtime.CompilerServices;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>Searches for the graphones that spell a word: a beam from its end, whose survivors are then read from its start.</summary>
internal sealed class GraphoneSearch(JointSequenceModel model)
{
    private const int Beam = 24;

    /// <summary>How far behind the best, in log10, a path may fall.</summary>
    private const double Margin = 4;

    private readonly ModelStepper forward = model.Forward.CreateStepper(), backward = model.Backward.CreateStepper();

    /// <summary>The likely phones of letters that the model has, the best first. Their probabilities sum to 1.</summary>
    public List<(string Phones, double Probability)> Pronounce(string letters)
    {
        List<Path> paths = [new(null, Vocabulary.Start, backward.Start, 0)];
        for (int i = letters.Length - 1; i >= 0; i--) paths = Extend(paths, model.IdsOf(letters[i]));

        List<(string Phones, double Score)> finished = [.. paths.Select(Finish).Where(path => path.Phones.Length > 0)];
        if (finished.Count == 0) return [];
        double best = finished.Max(path => path.Score);
        double total = finished.Sum(path => Log10.Power(path.Score - best));
        return [.. finished.GroupBy(path => path.Phones)
            .Select(same => (same.Key, Probability: same.Sum(path => Log10.Power(path.Score - best)) / total))
            .OrderByDescending(variant => variant.Probability)];
    }

    [MethodImpl(Hot.Loop)]
    private List<Path> Extend(List<Path> paths, int[] graphones)
    {
        var longer = new List<Path>();
        double best = double.NegativeInfinity;
        foreach (Path path in paths)
        {
            if (path.Score < best - Margin) break;
            foreach (int graphone in graphones)
            {
                double score = path.Score + backward.Step(path.State, graphone, out ModelState after);
                if (score < best - Margin) continue;
                best = Math.Max(best, score);
                longer.Add(new(path, graphone, after, score));
            }
        }

        return [.. longer.Where(path => path.Score >= best - Margin).OrderByDescending(path => path.Score).Take(Beam)];
    }

    private (string Phones, double Score) Finish(Path path)
    {
        var graphones = new List<int>();
        for (Path step = path; step.Earlier is not null; step = step.Earlier) graphones.Add(step.Graphone);

        double fromEnd = path.Score + backward.Step(path.State, Vocabulary.End, out _);
        double fromStart = 0;
        ModelState state = forward.Start;
        foreach (int graphone in graphones.Append(Vocabulary.End)) fromStart += forward.Step(state, graphone, out state);
        return (model.PhonesOf(graphones), (fromStart + fromEnd) / 2);
    }

    private sealed record Path(Path? Earlier, int Graphone, ModelState State, double Score);
}
