using LmAdapt.Storage;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>The transcript of a recording after adapting, with the first pass and the model that led to it.</summary>
[Stored("adapted-transcript", 1)]
public sealed class AdaptedTranscript : Transcript, IStorable
{
    private const int ShownChanges = 3;

    internal AdaptedTranscript(Transcript lastPass, Transcript firstPass, AdaptedModel model, IReadOnlyList<WordChange> changes)
        : base(lastPass.Name, lastPass.Utterances, lastPass.Terms)
    {
        FirstPass = firstPass;
        Model = model;
        Changes = changes.ToList().AsReadOnly();
    }

    /// <summary>What the recogniser heard with the unadapted model.</summary>
    public Transcript FirstPass { get; }

    /// <summary>The model of the last pass.</summary>
    public AdaptedModel Model { get; }

    /// <summary>How that model was made.</summary>
    public AdaptationAccount Account => Model.Account;

    /// <summary>Where the words differ from the first pass.</summary>
    public IReadOnlyList<WordChange> Changes { get; }

    /// <summary>The commonest changes, in one line.</summary>
    public string Summary
    {
        get
        {
            if (Changes.Count == 0) return FormattableString.Invariant($"{Name}: Adapting changed none of {WordCount:N0} words.");
            IEnumerable<string> commonest = Changes
                .GroupBy(change => change.ToString())
                .OrderByDescending(same => same.Count())
                .ThenByDescending(same => same.First().After.Length)
                .Take(ShownChanges)
                .Select(same => same.Count() > 1 ? FormattableString.Invariant($"{same.Key} ({same.Count()} times)") : same.Key);
            string places = Changes.Count == 1 ? "place" : "places";
            return FormattableString.Invariant($"{Name}: Adapting changed {Changes.Count:N0} {places} in {WordCount:N0} words: ")
                + string.Join("; ", commonest);
        }
    }

    internal static new AdaptedTranscript Read(StoreReader reader, int version)
    {
        Transcript lastPass = reader.ReadObject<Transcript>();
        Transcript firstPass = reader.ReadObject<Transcript>();
        AdaptedModel model = reader.ReadObject<AdaptedModel>();
        var changes = new List<WordChange>();
        for (int left = reader.ReadInt32(); left > 0; left--)
        {
            string utterance = reader.ReadString();
            double start = reader.ReadDouble();
            changes.Add(new(utterance, double.IsNaN(start) ? null : start, reader.ReadString(), reader.ReadString()));
        }

        return new(lastPass, firstPass, model, changes);
    }

    void IStorable.Write(StoreWriter writer)
    {
        writer.WriteObject(Renamed(Name));
        writer.WriteObject(FirstPass);
        writer.WriteObject(Model);
        writer.Write(Changes.Count);
        foreach (WordChange change in Changes)
        {
            writer.Write(change.Utterance);
            writer.Write(change.Start ?? double.NaN);
            writer.Write(change.Before);
            writer.Write(change.After);
        }
    }
}
