using LmAdapt.Speech;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsCommon.New, "Lexicon")]
[OutputType(typeof(Lexicon))]
public sealed class NewLexiconCommand : CorpusCmdlet
{
    private protected override void Process(Corpus corpus) => WriteObject(Run(job => Variants.Count(corpus, job)));
}
