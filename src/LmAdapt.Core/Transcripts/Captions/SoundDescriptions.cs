using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>
/// Takes <c>[music]</c>, <c>(DOOR SLAMS)</c> and the arrows between turns out of one file's captions, given in order.
/// </summary>
internal sealed class SoundDescriptions
{
    private static readonly Regex Sound = new(
        @"\[[^\[\]]*\]|<<[^<]*?>>|(?m:^[(（][^()（）]*[)）]$)|\(\p{Lu}[\p{Lu} ]{3,}\)|[♪♫]", RegexOptions.Compiled);

    private static readonly Regex Arrows = new(@"(?<!>)>+(?<!<\S*)[.,]?(?!\S)", RegexOptions.Compiled);

    // A description such as <<plays the piano>> may run on into the next caption.
    private bool isInDescription;

    public string Remove(string text)
    {
        if (isInDescription && text.Contains(">>")) text = "<<" + text;
        text = Sound.Replace(text, " ");
        int open = text.IndexOf("<<", StringComparison.Ordinal);
        isInDescription = open >= 0 && open + 2 < text.Length && char.IsLetter(text[open + 2]);
        return Arrows.Replace(isInDescription ? text.Substring(0, open) : text, " ");
    }
}
