#if NET
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace LmAdapt.Tests.Project;

/// <summary>Holds the engine to the picture in docs/architecture.md: a folder uses only the floors below its own.</summary>
public sealed class FloorTests
{
    private const string Usings = "global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq; " +
        "global using System.Threading; global using System.Threading.Tasks; global using LmAdapt.Compat; global using LmAdapt.Runtime;";

    private static readonly CSharpParseOptions Syntax = new(LanguageVersion.Latest, preprocessorSymbols: ["NET"]);

    [Fact]
    public void NoFolderUsesOneAboveOrBesideIt()
    {
        string engine = Outside.Checkout("src/LmAdapt.Core");
        Dictionary<string, string> sources = Directory.GetFiles(engine, "*.cs", SearchOption.AllDirectories)
            .ToDictionary(file => Path.GetRelativePath(engine, file).Replace('\\', '/'), File.ReadAllText);
        Dictionary<string, int> floors = PicturedFloors();
        Assert.Equal(sources.Keys.Select(FolderOf).Distinct().Order(), floors.Keys.Order());
        string[] faults = UpwardUses(sources, floors);
        Assert.True(faults.Length == 0, string.Join("\n", faults));
    }

    [Fact]
    public void AnUpwardTypeConstantOrExtensionIsFoundButANamesakeIsNot()
    {
        var sources = new Dictionary<string, string>
        {
            ["High/Roof.cs"] = "class Roof { public const int Tiles = 3; Cellar below; } static class Ladder { public static void Climb(this Cellar c) { } }",
            ["Low/Cellar.cs"] = "class Cellar { int count = Roof.Tiles; void Leave() => this.Climb(); }",
            ["Low/Plan.cs"] = "class Plan { int Roof { get; set; } int Twice => 2 * Roof; }",
        };
        Assert.Equal(
            ["Low/Cellar.cs uses Roof of High", "Low/Cellar.cs uses Climb of High"],
            UpwardUses(sources, new() { ["Low"] = 1, ["High"] = 2 }));
    }

    private static string FolderOf(string path) => path.Split('/')[0];

    // A floor is a line of the picture: its number, and then its folders.
    private static Dictionary<string, int> PicturedFloors() =>
        Regex.Matches(File.ReadAllText(Outside.Checkout("docs/architecture.md")), @"(?m)^ *(\d+)  (?:([A-Z][a-z]+) *)+\|")
            .SelectMany(floor => floor.Groups[2].Captures.Select(folder => (folder.Value, Number: int.Parse(floor.Groups[1].ValueSpan, provider: null))))
            .ToDictionary(folder => folder.Value, folder => folder.Number);

    private static string[] UpwardUses(Dictionary<string, string> sources, Dictionary<string, int> floors)
    {
        SyntaxTree[] trees = [.. sources.Select(source => CSharpSyntaxTree.ParseText(source.Value, Syntax, source.Key))];
        IEnumerable<MetadataReference> runtime = Directory.GetFiles(Path.GetDirectoryName(typeof(object).Assembly.Location)!, "System.*.dll")
            .Where(file => !file.Contains(".Native", StringComparison.Ordinal))
            .Select(file => MetadataReference.CreateFromFile(file));
        var compilation = CSharpCompilation.Create(
            "Engine", [.. trees, CSharpSyntaxTree.ParseText(Usings, Syntax)], runtime, new(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true));
        ILookup<string, string> homes = trees
            .SelectMany(tree => DeclaredNames(tree).Select(name => (Name: name, Folder: FolderOf(tree.FilePath))))
            .ToLookup(declared => declared.Name, declared => declared.Folder);
        return [.. trees.SelectMany(FaultsOf).Distinct()];

        // Binding is slow, so only names that a forbidden folder declares are bound.
        IEnumerable<string> FaultsOf(SyntaxTree tree)
        {
            string own = FolderOf(tree.FilePath);
            SemanticModel meaning = compilation.GetSemanticModel(tree);
            return from name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
                   where homes[name.Identifier.Text].Any(IsForbidden)
                   let symbol = meaning.GetSymbolInfo(name).Symbol
                   where symbol is not (null or INamespaceSymbol)
                   let home = symbol.Locations[0].SourceTree?.FilePath
                   where home is not null && IsForbidden(FolderOf(home))
                   select $"{tree.FilePath} uses {name.Identifier.Text} of {FolderOf(home)}";

            bool IsForbidden(string folder) => folder != own && floors[folder] >= floors[own];
        }
    }

    private static IEnumerable<string> DeclaredNames(SyntaxTree tree) => tree.GetRoot().DescendantNodes().Select(node => node switch
    {
        BaseTypeDeclarationSyntax type => type.Identifier.Text,
        DelegateDeclarationSyntax type => type.Identifier.Text,
        MethodDeclarationSyntax { ParameterList.Parameters: [var first, ..] } method when first.Modifiers.Any(SyntaxKind.ThisKeyword) => method.Identifier.Text,
        _ => "",
    });
}
#endif
