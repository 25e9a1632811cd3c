using System.Globalization;
using LmAdapt.Formats;

namespace LmAdapt.Speech;

/// <summary>
/// Reads the archives that Kaldi's decoders write, such as <c>lat.1.gz</c>: for each utterance its id, a space and an FST.
/// </summary>
internal sealed class KaldiBinaryLattices(BinaryInput input, KaldiArchive archive, Job job)
{
    private const string CompactArcs = "compactlattice44";
    private const string PlainArcs = "lattice4";
    private const int LongestId = 4096;
    private const int SmallestState = (2 * sizeof(float)) + sizeof(long);
    private const int SmallestArc = (3 * sizeof(int)) + (2 * sizeof(float));

    public static bool Recognizes(ReadOnlySpan<byte> head)
    {
        int space = head.IndexOf((byte)' ');
        return space > 0 && FstHeader.Recognizes(head.Slice(space + 1));
    }

    public static IEnumerable<Lattice> Read(ModelSource source, LatticeReadOptions options, Job job)
    {
        using var input = new BinaryInput(source, job);
        var reader = new KaldiBinaryLattices(input, new KaldiArchive(source.Path, options, job), job);
        while (input.Remaining > 0) yield return reader.ReadLattice();
    }

    private Lattice ReadLattice()
    {
        string id = ReadId();
        FstHeader header = FstHeader.Read(input, job);
        if (header.Type != FstHeader.Vector || header.ArcType is not (CompactArcs or PlainArcs))
        {
            throw new LmAdaptException(
                "InvalidLattice", $"The archive holds FSTs with '{header.ArcType}' arcs, and no lattices. Give the decoder's output.", input.Path);
        }

        bool isCompact = header.ArcType == CompactArcs;
        input.RequireRoom(header.StateCount, SmallestState);
        for (int state = 0; state < header.StateCount; state++)
        {
            archive.AddFinal(state, ReadWeight(isCompact), 0);
            long arcCount = input.Read<long>();
            input.RequireRoom(arcCount, SmallestArc);
            for (long arc = 0; arc < arcCount; arc++) ReadArc(state, isCompact);
        }

        return archive.Finish(id, (int)Math.Max(0, header.Start));
    }

    private string ReadId()
    {
        var id = new List<byte>();
        for (byte unit = input.Read<byte>(); unit != ' '; unit = input.Read<byte>())
        {
            if (unit < ' ' || id.Count == LongestId) throw input.Damaged("an utterance has no id");
            id.Add(unit);
        }

        return Utf8Text.Encoding.GetString(id.ToArray());
    }

    private void ReadArc(int state, bool isCompact)
    {
        int transition = input.Read<int>();
        int word = input.Read<int>();
        KaldiWeight weight = ReadWeight(isCompact);
        int next = input.Read<int>();
        if (word < 0 || next < 0) throw input.Damaged("an arc has a negative number");
        if (!isCompact && transition != 0) weight = weight with { Frames = 1 };
        archive.AddArc(state, next, word.ToString(CultureInfo.InvariantCulture), weight, 0);
    }

    // A compact weight goes on with its transitions, one for each frame.
    private KaldiWeight ReadWeight(bool isCompact)
    {
        var weight = new KaldiWeight(input.Read<float>(), input.Read<float>(), isCompact ? input.Read<int>() : 0);
        input.RequireRoom(weight.Frames, sizeof(int));
        for (int frame = 0; frame < weight.Frames; frame++) input.Read<int>();
        return weight.IsSound ? weight : throw input.Damaged("a cost is not a number");
    }
}
