using System.Drawing;

namespace Siting.Studies.Report;

/// <summary>Colours that colour-blind readers can tell apart: the viridis scale, and those of Okabe and Ito.</summary>
internal static class Palette
{
    public const string Grey = "#d9d9d9",
        Blue = "#0072b2",
        Sky = "#56b4e9",
        Orange = "#e69f00",
        Vermilion = "#d55e00",
        Green = "#009e73",
        Pink = "#cc79a7",
        Black = "#111111",
        Slate = "#8a949e";

    public static string[] Viridis { get; } = ["#440154", "#3b528b", "#21918c", "#5ec962", "#fde725"];

    public static string[] Classes { get; } = [Slate, Orange, Sky, Green, "#f0e442", Blue, Pink, Black];

    public static byte[] Bytes(string colour) => ColorTranslator.FromHtml(colour) is var parsed ? [parsed.R, parsed.G, parsed.B] : [];

    /// <summary>The scale in so many even steps, as bytes of red, green and blue.</summary>
    public static IEnumerable<byte> Steps(int count) =>
        Enumerable
            .Range(0, count)
            .Select(step => step * (Viridis.Length - 1.0) / (count - 1))
            .SelectMany(at =>
                Bytes(Viridis[(int)at]).Zip(Bytes(Viridis[(int)Math.Ceiling(at)]), (from, to) => (byte)double.Lerp(from, to, at % 1))
            );
}
