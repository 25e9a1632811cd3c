using LmAdapt.Tests.Input;
using LmAdapt.Text;

namespace LmAdapt.Tests.Terms;

public sealed class TermListTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly List<string> warnings = [];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("a.txt", "Varroa\n\nRed Hat  OpenShift\r\nVarroa\n", "Varroa|Red Hat OpenShift")]
    [InlineData("a.txt", "# pests\nVarroa # a mite\n// tools\nC# compiler\n", "Varroa|C# compiler")]
    [InlineData("a.txt", "wax, comb; queen\ndrone,\n", "wax|comb|queen|drone")]
    [InlineData("a.txt", "wax,12\ncomb,3\n", "wax|comb")]
    [InlineData("a.txt", "     12 wax\n      3 royal jelly\n      9 comb\n", "wax|royal jelly|comb")]
    [InlineData("a.txt", "wax 12\ncomb 3\nqueen 40\n", "wax|comb|queen")]
    [InlineData("a.txt", "Windows 11\t4\nRuiz, Ana\t2\n", "Windows 11|Ruiz, Ana")]
    [InlineData("a.txt", "Windows 11\n7 Eleven\nVarroa\n1984\n", "Windows 11|7 Eleven|Varroa|1984")]
    [InlineData("a.txt", "- Varroa\n* **Nosema**\n3. Apis\n• Bombus\n", "Varroa|Nosema|Apis|Bombus")]
    [InlineData("a.txt", "Pests:\nVarroa\nPeople: Ana, Jan\n", "Varroa|Ana|Jan")]
    [InlineData("a.txt", "Acme, Inc., 20,000 Leagues\n\"Ruiz, Ana\"\n", "Acme, Inc.|20,000 Leagues|Ruiz, Ana")]
    [InlineData("a.txt", "Colony Collapse Disorder (CCD)\n", "Colony Collapse Disorder|CCD")]
    [InlineData("a.csv", "\uFEFF\"Term\",\"Score\"\n\"Dwayne \"\"Rock\"\" J\",\"1,5\"\n\"Apis\",\"2\"\n", "Dwayne \"Rock\" J|Apis")]
    [InlineData("a.csv", "sep=;\nId;Name\n1;Ruiz, Ana\n2;Jan\n", "Ruiz, Ana|Jan")]
    [InlineData("a.csv", "Begriff,Anzahl\nWabe,3\nImker,4\n", "Wabe|Imker")]
    [InlineData("a.csv", "Name\nAna\n", "Ana")]
    [InlineData("a.csv", "Pests of 2024\n\nTerm,Note\nVarroa,\"a mite,\nreddish\"\nNosema,\n", "Varroa|Nosema")]
    [InlineData("a.json", "[\"Ruiz, Ana\", {\"name\": \"Apis\", \"kind\": \"bee\"}]", "Ruiz, Ana|Apis")]
    [InlineData("a.csv", "Pests,,Seen\nName,Count,First\nVarroa,3,2024-05-01\n", "Varroa")]
    [InlineData("a.md", "| Term | Count |\n|---|--:|\n| Apis | 3 |\n", "Apis")]
    public void Lists_are_read_without_a_word(string name, string content, string expected)
    {
        Assert.Equal(expected, Read(name, content));
        Assert.Empty(warnings);
    }

    [Theory]
    [InlineData("a.txt", "Windows 11\nOffice 365\n", "Windows 11|Office 365", "part of the entry")]
    [InlineData("a.txt", "Varroa 12\nNosema 7\nApis 7\n", "Varroa|Nosema|Apis", "as a count")]
    [InlineData("a.txt", "12 bees\n", "bees", "as a count")]
    [InlineData("a.txt", "#SaveBees\nApis\n", "Apis", "as a comment")]
    [InlineData("a.txt", "Varroa: a mite\nNosema - a gut parasite\n", "Varroa|Nosema", "explanation")]
    [InlineData("a.txt", "Apis\nwe went to see the hives on the hill in early may\n", "Apis", "too long")]
    [InlineData("a.csv", "Team,Name\nSales,Ana\nLegal,Jan\n", "Ana|Jan", "not 'Team'")]
    [InlineData("a.csv", "Name,Count\nVarroa,3\nTotal,3\n", "Varroa", "a total")]
    [InlineData("a.tsv", "Varroa\tmite\nApis\tbee\n", "Varroa|Apis", "first column")]
    [InlineData("a.csv", "Varroa,mite\nApis,bee\n", "Varroa|mite|Apis|bee", "Every cell")]
    public void Guesses_are_said_aloud(string name, string content, string expected, string warning)
    {
        Assert.Equal(expected, Read(name, content));
        Assert.Contains(warning, Assert.Single(warnings));
    }

    [Fact]
    public void Quotes_keep_what_a_guess_would_drop()
    {
        Assert.Equal("#SaveBees|12 bees|Dune: Part Two", Read("a.txt", "\"#SaveBees\"\n\"12 bees\"\n\"Dune: Part Two\"\n"));
        Assert.Empty(warnings);
    }

    [Fact]
    public void A_workbook_gives_its_column_of_terms_and_not_its_wordiest()
    {
        byte[] workbook = Documents.Zip(Documents.Xlsx("Note|Term\na mite that lives on bees|Varroa\nkeeps the hives on the hill|Ruiz, Ana"));
        Assert.Equal(["Varroa", "Ruiz, Ana"], TermList.Read(folder.Write("a.xlsx", workbook), NewJob()).Terms.Select(term => term.Text));
    }

    [Fact]
    public void Damaged_lists_give_terms_or_a_clear_error()
    {
        byte[] sample = "Term,Count\n# note\n\"Ruiz, Ana\",2\n- GPT-4 (C++ & .NET): x\nnginx => engine x\t3\n北京 $5 1,000th O'Neil's\n"u8.ToArray();
        Vocabulary words = Vocabulary.Of(["the", "北"]);
        for (int seed = 0; seed < 400; seed++)
        {
            string path = folder.Write(seed % 2 == 0 ? "a.csv" : "a.txt", Mutator.Mutate(sample, new(seed)));
            Exception? fault = Record.Exception(() =>
            {
                TermList terms = TermList.Read(path, new Job());
                Assert.All(terms.Spell(words, new Job()).SelectMany(term => term.Forms), Assert.NotEmpty);
                Assert.All(terms.Terms, term => Assert.NotEmpty(terms.Find(Utterance.Split(term.Spoken is null ? term.Text : "nginx " + term.Text))));
            });
            Assert.True(fault is null or LmAdaptException, $"Seed {seed}: {fault}");
        }
    }

    [Fact]
    public void A_list_without_terms_is_an_error() =>
        Assert.Equal("NoTerms", Assert.Throws<LmAdaptException>(() => Read("a.txt", "# nothing yet\n")).Id);

    [Theory]
    [InlineData("Red Hat", "the red", "red hat")]
    [InlineData("Red Hat", "THE RED", "RED HAT")]
    [InlineData("Red Hat", "the The Paris red", "Red Hat")]
    [InlineData("paris", "the The Paris red", "Paris")]
    [InlineData("OpenShift", "the open shift", "openshift|open shift")]
    [InlineData("OpenShift", "the open shift openshift", "openshift")]
    [InlineData("McAllister", "the mc allister", "mcallister")]
    [InlineData("GPT-4", "the", "gpt four|g p t four")]
    [InlineData("GPT", "the g. p. t.", "gpt|g. p. t.")]
    [InlineData("NASA", "the nasa", "nasa")]
    [InlineData("Office 365", "the", "office three hundred sixty five|office three sixty five")]
    [InlineData("Area 51", "the 2 3 4", "area 51|area fifty one")]
    [InlineData("C++", "the", "c plus plus")]
    [InlineData("C#", "the", "c sharp")]
    [InlineData(".NET", "the net", "dot net")]
    [InlineData("R&D", "the", "r and d")]
    [InlineData("Dr. O’Neil-Ruiz", "the", "doctor o'neil ruiz")]
    [InlineData("nginx => engine x", "the", "engine x")]
    [InlineData("北京大学", "北 京 大 学", "北 京 大 学")]
    public void Terms_are_spelt_as_the_model_spells(string term, string words, string expected)
    {
        SpeltTerm spelt = Assert.Single(TermList.Parse([term], NewJob()).Spell(Vocabulary.Of(words.Split(' ')), NewJob()));
        Assert.Equal(expected, string.Join("|", spelt.Forms.Select(form => string.Join(" ", form))));
    }

    [Fact]
    public void Accents_that_a_large_model_never_writes_are_dropped()
    {
        Vocabulary words = Vocabulary.Of(Enumerable.Range(0, 1000).Select(i => $"café{i}"));
        Assert.Equal(["zoe", "rené", "lokke"], TermList.Of(["Zoë René Løkke"]).Spell(words, NewJob())[0].Forms[0]);
    }

    [Fact]
    public void Digits_in_another_language_ask_for_the_spoken_form()
    {
        Vocabulary german = Vocabulary.Of(["und", "vier", "the"]);
        TermList.Parse(["A4 => a vier"], NewJob()).Spell(german, NewJob());
        Assert.Empty(warnings);
        TermList.Of(["A4"]).Spell(german, NewJob());
        Assert.Contains("'A4'", Assert.Single(warnings));
    }

    private Job NewJob() => new() { OnWarning = warnings.Add };

    private string Read(string name, string content) =>
        string.Join("|", TermList.Read(folder.Write(name, content), NewJob()).Terms.Select(term => term.Text));
}
