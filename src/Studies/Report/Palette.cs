namespace Siting.Studies.Report;

/// <summary>Colours that colour-blind readers can tell apart, mostly Okabe and Ito's. On a map, shape or pattern says the same again.</summary>
internal static class Palette
{
    public const string Blue = "#0072b2",
        Sky = "#8fcdf0",
        Orange = "#e69f00",
        Vermilion = "#d55e00",
        Green = "#009e73",
        Purple = "#a8467f",
        Black = "#111111",
        Slate = "#8a949e";

    /// <summary>From worse to better. It darkens evenly, so that it reads in grey, and stays light enough for labels.</summary>
    public static string[] Suitability { get; } = ["#fffde0", "#dcf0b4", "#9ad6b4", "#55b0bd", "#2f80b4"];

    /// <summary>For areas that only need telling from their neighbours.</summary>
    public static string[] Tints { get; } = [Blue, Orange, Green, Purple, "#f0e442", Slate, Sky];

    public static string[] Rules { get; } = ["#7a4a00", Blue, Purple, Black, "#006b4e", Vermilion];
}
