namespace LmAdapt.Speech;

/// <summary>A letter and the phones that it stands for in some word, separated by spaces. A silent letter has none.</summary>
internal readonly record struct Graphone(char Letter, string Phones);
