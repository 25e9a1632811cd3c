using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LmAdapt.Models;

namespace LmAdapt.Bench;

/// <summary>
/// The look-ups of a beam search, recorded so that any library can repeat them. At each step every hypothesis tries the spoken
/// word and some rivals, and the best results go on.
/// </summary>
/// <param name="Steps">For each step: 1 if a sentence starts, the candidates' places in the words, and the results that go on.</param>
internal sealed record BeamTrace(string[] Words, int[] Steps)
{
    private const int Beam = 8;
    private const int Candidates = 16;
    private const int StepLength = 1 + Candidates + Beam;

    // In log10, how much better the spoken word sounds than a rival.
    private const double AcousticLead = 2;

    public long LookUps => (long)Steps.Length / StepLength * Beam * Candidates;

    /// <summary>Half of the rivals are drawn from the running text, and half from its different words, most of which are rare.</summary>
    public static BeamTrace Record(LanguageModel model, string[] lines)
    {
        string[][] sentences = [.. lines.Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))];
        string[] words = [.. sentences.SelectMany(sentence => sentence).Distinct()];
        var places = words.Index().ToDictionary(word => word.Item, word => word.Index);
        int[] running = [.. sentences.SelectMany(sentence => sentence).Select(word => places[word])];
        int[] ids = [.. words.Select(model.Vocabulary.GetId)];
        ModelStepper stepper = model.CreateStepper();
        var random = new Random(1);
        var steps = new List<int>();
        foreach (string[] sentence in sentences)
        {
            Hypothesis[] beam = [new(0, stepper.Start, 0)];
            foreach ((int position, string spoken) in sentence.Index())
            {
                int[] candidates = [places[spoken], .. Enumerable.Range(1, Candidates - 1).Select(Rival)];
                beam = Advance(stepper, beam, [.. candidates.Select(place => ids[place])]);
                steps.AddRange([position == 0 ? 1 : 0, .. candidates, .. beam.Select(hypothesis => hypothesis.Result)]);
            }
        }

        return new(words, [.. steps]);

        int Rival(int number) => number % 2 == 0 ? random.Next(words.Length) : running[random.Next(running.Length)];
    }

    public static BeamTrace Read(string folder)
    {
        byte[] steps = File.ReadAllBytes(Path.Combine(folder, "steps.bin"));
        return new(File.ReadAllLines(Path.Combine(folder, "words.txt")), MemoryMarshal.Cast<byte, int>(steps).ToArray());
    }

    public void Write(string folder)
    {
        File.WriteAllLines(Path.Combine(folder, "words.txt"), Words);
        File.WriteAllBytes(Path.Combine(folder, "steps.bin"), MemoryMarshal.AsBytes(Steps.AsSpan()));
    }

    /// <summary>The sum of all scores, by which two libraries can be seen to do the same work.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Replay(ModelStepper stepper, int[] ids)
    {
        var beam = new ModelState[Beam];
        var results = new ModelState[Beam * Candidates];
        double sum = 0;
        for (int step = 0; step < Steps.Length; step += StepLength)
        {
            if (Steps[step] == 1) Array.Fill(beam, stepper.Start);
            for (int result = 0; result < results.Length; result++)
            {
                int word = ids[Steps[step + 1 + (result % Candidates)]];
                sum += stepper.Step(beam[result / Candidates], word, out results[result]);
            }

            for (int kept = 0; kept < Beam; kept++) beam[kept] = results[Steps[step + 1 + Candidates + kept]];
        }

        return sum;
    }

    private static Hypothesis[] Advance(ModelStepper stepper, Hypothesis[] beam, int[] words)
    {
        var results = new List<Hypothesis>();
        foreach (Hypothesis hypothesis in beam)
        {
            for (int candidate = 0; candidate < words.Length; candidate++)
            {
                double score = stepper.Step(hypothesis.State, words[candidate], out ModelState after);
                results.Add(new(results.Count, after, hypothesis.Score + score + (candidate == 0 ? AcousticLead : 0)));
            }
        }

        // Hypotheses in one state are merged, as a decoder merges them. Repeats fill the beam only if too few states differ.
        Hypothesis[] ranked = [.. results.OrderByDescending(result => result.Score)];
        return [.. ranked.DistinctBy(result => result.State).Concat(ranked).Take(Beam)];
    }

    private readonly record struct Hypothesis(int Result, ModelState State, double Score);
}
