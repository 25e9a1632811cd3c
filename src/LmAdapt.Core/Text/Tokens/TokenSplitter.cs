namespace LmAdapt.Text;

/// <summary>Cuts text into the tokens of an acoustic model, which are known by their ids.</summary>
internal abstract class TokenSplitter(string path)
{
    public const int NoToken = -1;

    /// <summary>What SentencePiece puts in place of the space before a word.</summary>
    public const char WordStart = '\u2581';

    // Where a model's folder keeps its tokenizer, the best first.
    private static readonly string[] UsualNames = ["*.model", "*.bpemodel", "vocab.json", "tokens.txt"];

    public string Path => path;

    /// <summary>Each token's text, by its id.</summary>
    public abstract IReadOnlyDictionary<int, string> Pieces { get; }

    /// <summary>The token for what cannot be spelt, or <see cref="NoToken"/>.</summary>
    public abstract int Unknown { get; }

    /// <summary>The token that stands between two words, or <see cref="NoToken"/>.</summary>
    public virtual int Separator => NoToken;

    /// <summary>Whether a word's tokens are the same wherever it stands, so that each word needs cutting only once.</summary>
    public virtual bool SplitsWordsAlone => true;

    /// <summary>Opens a SentencePiece model, a list of tokens, or a folder that has one. The content tells which.</summary>
    public static TokenSplitter Open(string path, Job job)
    {
        if (Directory.Exists(path)) path = FindIn(path, job);
        byte[] head = ReadHead(path);
        if (SentencePieceFile.Recognizes(head)) return new SentencePieceSplitter(path);
        if (head.AsSpan().IndexOf("ustar"u8) == 257 || head is [0x1F, 0x8B, ..])
        {
            throw Invalid(path, "This is an archive, as a .nemo file is. Unpack it with 'tar -xf', and give its tokenizer.model.");
        }

        return ListedTokenSplitter.Read(path, job);
    }

    public static LmAdaptException Invalid(string path, string message, long line = 0, Exception? inner = null) =>
        new("InvalidTokenizer", message, path, line, inner);

    /// <summary>The tokens of a word, or of a sentence unless <see cref="SplitsWordsAlone"/>. Safe on any thread.</summary>
    public abstract int[] Split(string text);

    private static byte[] ReadHead(string path)
    {
        using var reader = new BinaryReader(InputPath.OpenRead(path));
        return reader.ReadBytes(512);
    }

    private static string FindIn(string folder, Job job)
    {
        foreach (string name in UsualNames)
        {
            string ending = name.TrimStart('*');
            string[] found = [.. Directory.GetFiles(folder, name).Where(file => file.EndsWith(ending, StringComparison.OrdinalIgnoreCase))];
            if (found.Length == 0) continue;
            if (found.Length > 1) throw Invalid(folder, $"The folder has several {name} files. Give the one that the acoustic model uses.");
            Guess.Safe(job, folder, $"The tokenizer is {System.IO.Path.GetFileName(found[0])}.");
            return found[0];
        }

        throw Invalid(folder, "The folder has no SentencePiece .model, vocab.json or tokens.txt. Give the tokenizer's file.");
    }
}
