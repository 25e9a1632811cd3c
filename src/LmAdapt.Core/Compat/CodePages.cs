using System.Text;

namespace LmAdapt.Compat;

/// <summary>Legacy encodings, which .NET keeps in a provider of its own. The provider is not registered: that would change the host.</summary>
internal static class CodePages
{
#if NET
    public static Encoding Get(string name) => CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);

    public static Encoding Get(int number) => CodePagesEncodingProvider.Instance.GetEncoding(number) ?? Encoding.GetEncoding(number);
#else
    public static Encoding Get(string name) => Encoding.GetEncoding(name);

    public static Encoding Get(int number) => Encoding.GetEncoding(number);
#endif
}
