using System.IO.Compression;

namespace Siting.Formats.Vectors;

/// <summary>A zipped Shapefile or KML file. It is unpacked in memory, so no name in it ever becomes a path.</summary>
internal static class ZipSource
{
    public static VectorFile Read(string path, string? layer)
    {
        using FileStream file = FileStart.Open(path);
        using var archive = new ZipArchive(file);

        // A Mac adds a file of its own for each.
        ZipArchiveEntry[] entries =
        [
            .. archive.Entries.Where(entry => entry.Name != "" && !entry.Name.StartsWith("._", StringComparison.Ordinal)),
        ];
        ZipArchiveEntry[] Ending(string ending) =>
            Array.FindAll(entries, entry => entry.Name.EndsWith(ending, StringComparison.OrdinalIgnoreCase));
        static string Stem(ZipArchiveEntry entry) => entry.FullName.Replace('\\', '/')[..^4];
        static string List(IEnumerable<string> names) =>
            string.Join(", ", names.Take(12).Select(name => TextFile.Quote(name)).DefaultIfEmpty("nothing"));
        bool isKml = Ending(".shp") is [];
        ZipArchiveEntry[] layers = Ending(isKml ? ".kml" : ".shp");
        if (layers is [])
            throw new InputException(
                path,
                $"it holds no Shapefile or KML, but {List(entries.Select(entry => entry.Name))}.",
                "Unpack it, and name the file."
            );

        // In a KMZ, the first is the document, and any others are those that it links to.
        if (isKml && (layers.Length == 1 || path.EndsWith(".kmz", StringComparison.OrdinalIgnoreCase)))
            return Kmz(path, layers, layer);
        if (
            Array.FindAll(layers, entry =>
                layer is null
                || Array.Exists([Stem(entry), entry.FullName], name => $"/{name}".EndsWith($"/{layer}", StringComparison.OrdinalIgnoreCase))
            )
            is not [var chosen]
        )
            throw new InputException(
                path,
                $"its layers are {List(layers.Select(Stem))}.",
                "Unpack it, and name one. A site's layer or boundary can also name it with table = \"...\"."
            );
        FilePart? Beside(string ending) =>
            Array.Find(Ending($".{ending}"), entry => Stem(entry).Equals(Stem(chosen), StringComparison.OrdinalIgnoreCase)) is { } found
                ? FilePart.Unpack(path, found)
                : null;
        FilePart main = FilePart.Unpack(path, chosen);
        return isKml ? KmlSource.Read(path, main, null) : ShapefileSource.Read(path, main, Beside, $"/vsizip/{path}/{chosen.FullName}");
    }

    private static VectorFile Kmz(string path, ZipArchiveEntry[] documents, string? folder)
    {
        if (documents.Length > 1 && documents.Sum(entry => (double)entry.Length) > Limits.TextBytes)
            throw new InputException(path, $"it unpacks to over {Limits.TextBytes / 1e6:N0} MB.", "Clip it to the study area.");
        ZipArchiveEntry main = documents.MinBy(entry => entry.FullName.Count('/'))!;
        Dictionary<string, ZipArchiveEntry> others = documents
            .Where(entry => entry != main)
            .DistinctBy(entry => entry.FullName)
            .ToDictionary(entry => entry.FullName);
        return KmlSource.Read(path, FilePart.Unpack(path, main), folder, target =>
            others.Remove(Uri.UnescapeDataString(target).TrimStart('.', '/'), out ZipArchiveEntry? linked)
                ? FilePart.Unpack(path, linked)
                : null
        );
    }
}
