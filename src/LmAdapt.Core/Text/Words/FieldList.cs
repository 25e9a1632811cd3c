using System.Runtime.CompilerServices;

namespace LmAdapt.Text;

/// <summary>Where a word or a number lies in a buffer.</summary>
internal readonly record struct Field(int Start, int Length);

/// <summary>
/// Cuts a stretch of text into fields and lines. Finding all the gaps first spares the branch at the end of each word, which
/// no processor can predict. One thread uses one list.
/// </summary>
/// <param name="gaps">Bit k says that byte k parts fields. No byte above a space can, and a line end must.</param>
internal sealed unsafe class FieldList(ulong gaps)
{
    public const ulong SpacesAndControls = ulong.MaxValue;

    /// <summary>A stretch of this many bytes has fields enough to overlap their cache misses, and fits the nearest cache.</summary>
    public const int UsualStretch = 1024;

    private int[] candidates = new int[2 * UsualStretch];
    private Field[] fields = new Field[2 * UsualStretch];
    private int[] lineEnds = new int[2 * UsualStretch];
    private int fieldCount;
    private int lineCount;

    public ReadOnlySpan<Field> Fields => fields.AsSpan(0, fieldCount);

    /// <summary>For each line end in the stretch, the number of fields before it.</summary>
    public ReadOnlySpan<int> LineEnds => lineEnds.AsSpan(0, lineCount);

    /// <summary>Replaces the list by that of a stretch whose last byte is a gap.</summary>
    public void Read(byte* text, int begin, int end)
    {
        int count;
        while (!TryFindCandidates(text, begin, end, out count))
        {
            candidates = new int[2 * candidates.Length];
            fields = new Field[candidates.Length];
            lineEnds = new int[candidates.Length];
        }

        Cut(text, begin, count);
    }

    // Eight positions are written at a time, needed or not. Those too many are overwritten later.
    [MethodImpl(Hot.Inline)]
    private static void WritePositions(ulong mask, int offset, int* target)
    {
        do
        {
            target[0] = TakeLowest(ref mask, offset);
            target[1] = TakeLowest(ref mask, offset);
            target[2] = TakeLowest(ref mask, offset);
            target[3] = TakeLowest(ref mask, offset);
            target[4] = TakeLowest(ref mask, offset);
            target[5] = TakeLowest(ref mask, offset);
            target[6] = TakeLowest(ref mask, offset);
            target[7] = TakeLowest(ref mask, offset);
            target += 8;
        }
        while (mask != 0);
    }

    [MethodImpl(Hot.Inline)]
    private static int TakeLowest(ref ulong mask, int offset)
    {
        int position = offset + Bits.TrailingZeros(mask);
        mask &= mask - 1;
        return position;
    }

    // Lists the spaces and control characters, unless there are too many.
    [MethodImpl(Hot.Loop)]
    private bool TryFindCandidates(byte* text, int begin, int end, out int count)
    {
        int found = 0;
        int room = candidates.Length - (2 * ByteMasks.Width);
        int at = begin;
        fixed (int* target = candidates)
        {
            for (; at + ByteMasks.Width <= end && found < room; at += ByteMasks.Width)
            {
                ulong mask = ByteMasks.UpToSpace(text + at);
                WritePositions(mask, at, target + found);
                found += Bits.Count(mask);
            }

            for (; at < end && found < room; at++)
            {
                target[found] = at;
                found += text[at] <= ' ' ? 1 : 0;
            }
        }

        count = found;
        return at == end;
    }

    [MethodImpl(Hot.Loop)]
    private void Cut(byte* text, int start, int candidateCount)
    {
        ulong parting = gaps;
        int fieldsFound = 0;
        int linesFound = 0;
        fixed (Field* field = fields)
        fixed (int* lineEnd = lineEnds)
        {
            foreach (int position in candidates.AsSpan(0, candidateCount))
            {
                byte unit = text[position];
                if (((parting >> unit) & 1) == 0) continue;
                field[fieldsFound] = new(start, position - start);
                fieldsFound += position > start ? 1 : 0;
                lineEnd[linesFound] = fieldsFound;
                linesFound += unit == '\n' ? 1 : 0;
                start = position + 1;
            }
        }

        fieldCount = fieldsFound;
        lineCount = linesFound;
    }
}
