using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace Siting.Geo.Systems;

/// <summary>The EPSG and ESRI definitions, which generate.py packs. An entry is unpacked when it is first asked for.</summary>
internal static class Catalog
{
    private static readonly ZipArchive Archive = new(typeof(Catalog).Assembly.GetManifestResourceStream("catalog.zip")!);
    private static readonly Dictionary<string, byte[]> Unpacked = [];

    /// <param name="code">Such as EPSG:2100.</param>
    public static (WktNode Wkt, LonLatBox Area)? System(string code) =>
        code.Split(':') is [var authority, var digits]
        && int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
        && Lines($"{authority}/{number / 100}", $"{number}") is [[var area, var wkt]]
            ? (WktNode.Parse(wkt)!, LonLatBox.Parse(area))
            : null;

    /// <summary>The codes of the systems that go by a name, with the likeliest first.</summary>
    public static string[] Named(string name) => Words(WktNode.Fold(name));

    /// <summary>A system that is built on the datum or the projection with this EPSG code.</summary>
    public static WktNode? Having(string part, int? code) =>
        code is not null && Words($"{part} {code}") is [var first] ? System(first)?.Wkt : null;

    /// <summary>The axis and inverse flattening of an ellipsoid, or the metres or radians of a unit. Empty if there is none.</summary>
    public static double[] Figures(string kind, int? code) => code is null ? [] : Numbers(string.Join(' ', Words($"{kind} {code}")));

    /// <param name="key">A code, or a folded name.</param>
    public static string? Datum(string key) => Lines("datums", key) is [[var datum]] ? datum : null;

    public static IEnumerable<Helmert> ShiftsFrom(string datum) =>
        Lines("shifts", datum).Select(line => new Helmert(line[0], Numbers(line[1])[0], LonLatBox.Parse(line[2]), Numbers(line[3])));

    public static double[] Numbers(string text) =>
        Array.ConvertAll(text.Split(' ', StringSplitOptions.RemoveEmptyEntries), word => double.Parse(word, CultureInfo.InvariantCulture));

    private static string[] Words(string key) => Lines("names", key) is [[var words]] ? words.Split(' ') : [];

    private static List<string[]> Lines(string entry, string key)
    {
        ReadOnlySpan<byte> rest = Unpack(entry),
            start = Encoding.UTF8.GetBytes($"\n{key}\t");
        List<string[]> lines = [];
        while (rest.IndexOf(start) is >= 0 and int at)
        {
            rest = rest[(at + start.Length)..];
            lines.Add(Encoding.UTF8.GetString(rest[..rest.IndexOf((byte)'\n')]).Split('\t'));
        }

        return lines;
    }

    private static byte[] Unpack(string name)
    {
        lock (Unpacked)
        {
            if (Unpacked.TryGetValue(name, out byte[]? bytes))
                return bytes;
            ZipArchiveEntry? entry = Archive.GetEntry(name);
            using Stream? content = entry?.Open();
            bytes = new byte[entry?.Length ?? 0];
            content?.ReadExactly(bytes);
            return Unpacked[name] = bytes;
        }
    }
}
