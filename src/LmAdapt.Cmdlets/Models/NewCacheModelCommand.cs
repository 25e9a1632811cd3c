using LmAdapt.Models;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsCommon.New, "CacheModel")]
[OutputType(typeof(CacheModel))]
public sealed class NewCacheModelCommand : CacheCmdlet
{
    [Parameter]
    public CacheMethod Method { get; set; }

    private protected override void Process(LanguageModel model) => WriteObject(AddCache(model, Method));
}
