namespace LmAdapt.Recipes;

/// <summary>The record of a finished step: its files, which are in the folder of its key, and what it took and said.</summary>
internal sealed record Receipt(string Key, IReadOnlyList<FileHash> Files, double Seconds, IReadOnlyList<string> Warnings, bool IsRecords)
{
    public const string FileName = "receipt.bin", OutputName = "output.bin", WrittenFolder = "files";

    /// <summary>The release whose receipts name no version.</summary>
    public const string FirstVersion = "0.1.0";

    /// <summary>The release that made the step.</summary>
    public string Version { get; private init; } = StepRunner.Version;

    public string Identity => FileHash.OfText(string.Join("\n", Files.Select(file => $"{file.Sha256} {file.Name}")));

    /// <summary>The receipt in a step's folder, if it is there and every file that it lists is whole.</summary>
    /// <param name="readsFiles">Whether to check the content even of files whose length and time are as recorded.</param>
    public static Receipt? Find(string folder, bool readsFiles, Job job)
    {
        try
        {
            if (!File.Exists(Path.Combine(folder, FileName)) || StoredValue.Load(Path.Combine(folder, FileName), job) is not Map map) return null;
            var receipt = new Receipt(
                Values.Text(map["key"]),
                Values.Items(map["files"]).ConvertAll(FileHash.FromValue),
                Values.Number(map["seconds"]),
                Values.Items(map["warnings"]).ConvertAll(Values.Text),
                map["records"] is true)
            {
                Version = map["version"] as string ?? FirstVersion,
            };
            return receipt.Key == Path.GetFileName(folder) && receipt.Files.All(IsWhole) ? receipt : null;
        }
        catch (Exception error) when (error is LmAdaptException or InvalidDataException or RecipeFault)
        {
            return null;
        }

        bool IsWhole(FileHash file)
        {
            string path = Path.Combine(folder, file.Name);
            return readsFiles ? file.HasContent(path, job) : file.Matches(path, job);
        }
    }

    public void Save(string folder, Job job) => StoredValue.Save(
        Path.Combine(folder, FileName),
        new Map
        {
            ["key"] = Key,
            ["files"] = Files.Select(file => (object?)file.ToValue()).ToList(),
            ["seconds"] = Seconds,
            ["warnings"] = Warnings.ToList<object?>(),
            ["records"] = IsRecords,
            ["version"] = Version,
        },
        job);
}
