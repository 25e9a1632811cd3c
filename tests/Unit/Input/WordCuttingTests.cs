using System.Text;
using LmAdapt.Compat;
using LmAdapt.Text;

namespace LmAdapt.Tests.Input;

public sealed unsafe class WordCuttingTests
{
    [Fact]
    public void The_vector_and_the_plain_mask_mark_the_bytes_up_to_a_space()
    {
        var random = new SeededRandom(1);
        byte* bytes = stackalloc byte[ByteMasks.Width];
        for (int round = 0; round < 2000; round++)
        {
            ulong expected = 0;
            for (int at = 0; at < ByteMasks.Width; at++)
            {
                bytes[at] = (byte)(round % 2 == 0 ? random.Next(256) : 30 + random.Next(5) + (128 * random.Next(2)));
                if (bytes[at] <= ' ') expected |= 1UL << at;
            }

            Assert.Equal(expected, ByteMasks.UpToSpace(bytes));
            Assert.Equal(expected, ByteMasks.UpToSpaceWithoutVectors(bytes));
        }
    }

    [Theory]
    [InlineData(1, 2)]
    [InlineData(2, 12)]
    [InlineData(3, 40)]
    [InlineData(4, 3000)]
    public void A_text_is_cut_as_splitting_its_strings_cuts_it(int seed, int longestWord)
    {
        var random = new SeededRandom(seed);
        string[] lines = [.. Enumerable.Range(0, 60).Select(_ => Line(random.Next(5) == 0 ? 700 : random.Next(6)))];
        string[] expected = [.. lines
            .Select(line => string.Join(" ", line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)))
            .Where(line => line.Length > 0)];
        SentenceList text = Corpus.FromLines(lines).Read(new Job());
        Assert.Equal(expected, Enumerable.Range(0, text.Count).Select(text.Text));

        string Line(int words) => string.Concat(Enumerable.Range(0, words).Select(_ => Word() + Gap()));
        string Word() => new string('a', random.Next(longestWord)) + "béz"[random.Next(3)];
        string Gap() => random.Next(50) == 0 ? new(' ', 200) : random.Next(9) == 0 ? "\t" : " ";
    }

    [Fact]
    public void Words_that_differ_in_any_one_byte_get_their_own_numbers()
    {
        var words = new List<string>();
        for (int length = 1; length <= 40; length++)
        {
            string plain = new('a', length);
            words.Add(plain);
            words.Add(plain + "\0");
            words.AddRange(Enumerable.Range(0, length).Select(at => plain.Remove(at, 1).Insert(at, "b")));
        }

        var table = new WordTable();
        Assert.Equal(Enumerable.Range(0, words.Count), words.Select(table.Intern).ToArray());
        Assert.Equal(Enumerable.Range(0, words.Count), words.Select(word => table.Find(Encoding.UTF8.GetBytes(word))));
        Assert.All(words, word => Assert.Equal(-1, table.Find(Encoding.UTF8.GetBytes(word + "c"))));
    }
}
