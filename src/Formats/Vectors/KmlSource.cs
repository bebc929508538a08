using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.KML;
using Siting.Geo;

namespace Siting.Formats.Vectors;

/// <summary>The placemarks of a KML document, with their names, folders and extended data. No link leads out of its archive.</summary>
internal static partial class KmlSource
{
    /// <param name="folder">Null for all.</param>
    /// <param name="linked">Gives another document of the same archive, once.</param>
    public static VectorFile Read(string path, FilePart document, string? folder, Func<string, FilePart?>? linked = null)
    {
        XElement root = Load(document);
        for (var open = new Queue<XElement>(All(root, "NetworkLink")); open.TryDequeue(out XElement? link);)
        {
            if (All(link, "href").FirstOrDefault()?.Value.Trim() is not { } target || linked?.Invoke(target) is not { } part)
                continue;
            XElement inner = Load(part);
            All(inner, "NetworkLink").ToList().ForEach(open.Enqueue);
            link.Name = "Folder";
            link.Add(inner);
        }

        XElement[] marks = [.. All(root, "Placemark").Take(Limits.Features + 1)];
        if (marks.Length > Limits.Features)
            throw VectorFile.TooMany(path);
        (int Index, XElement Item)[] chosen =
        [
            .. marks.Index().Where(mark => folder is null || Folders(mark.Item).Contains(folder, StringComparer.OrdinalIgnoreCase)),
        ];
        if (chosen is [] && marks is not [])
            throw new InputException(
                path,
                $"its folders are {string.Join(", ", marks.SelectMany(Folders).Distinct().Take(12).Select(name => TextFile.Quote(name)).DefaultIfEmpty("none"))}.",
                "Name one of them as the table, or leave that key out."
            );
        string? links = All(root, "NetworkLink").Any() ? "it links to other files, which are not read." : null;
        const string LinkCure = "Open it in Google Earth, and save the places themselves.";
        if (marks is [] && links is not null)
            throw new InputException(path, links, LinkCure);
        var reader = new KMLReader();
        VectorFile file = Faults.Collect(faults =>
            VectorFile.Of(
                path,
                [
                    .. chosen.Select(mark =>
                        (faults.Try(() => ShapeOf(mark.Item, reader, path, mark.Index + 1)), Attributes(mark.Item), mark.Index + 1)
                    ),
                ]
            )
        );
        if (links is not null)
            file.Warnings.Add($"{path}: {links} {LinkCure}");
        return file with { Crs = Crs.LonLat };
    }

    private static XElement Load(FilePart document)
    {
        const int RoomOfATree = 10;
        Limits.CheckMemory(document.Name, (long)RoomOfATree * document.Bytes.Length);
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            return XmlFile.Load(document.Name, settings => XmlReader.Create(new MemoryStream(document.Bytes), settings, UsualPrefixes()));
        }
        catch (XmlException error)
        {
            throw new InputException(
                document.Name,
                $"its XML is cut off or damaged on line {error.LineNumber}.",
                "Copy or export it again."
            );
        }
    }

    // ArcGIS and others use these without declaring them.
    private static XmlParserContext UsualPrefixes()
    {
        var prefixes = new XmlNamespaceManager(new NameTable());
        Array.ForEach(["xsi", "gx", "atom"], prefix => prefixes.AddNamespace(prefix, prefix));
        return new XmlParserContext(null, prefixes, null, XmlSpace.None);
    }

    // Each version of KML has its own namespace, and some files have none.
    private static IEnumerable<XElement> All(XElement within, string name) =>
        within.DescendantsAndSelf().Where(part => part.Name.LocalName == name);

    private static string? Own(XElement owner, string name) =>
        owner.Elements().FirstOrDefault(part => part.Name.LocalName == name)?.Value.Trim();

    private static IEnumerable<string> Folders(XElement mark) => mark.Ancestors().Select(FolderName).OfType<string>();

    // A folder's name comes before its placemarks and styles, which may be very many.
    private static string? FolderName(XElement folder) =>
        folder.Elements().Take(8).FirstOrDefault(part => part.Name.LocalName == "name")?.Value.Trim();

    private static Dictionary<string, string> Attributes(XElement mark)
    {
        Dictionary<string, string> values = new(StringComparer.OrdinalIgnoreCase);
        IEnumerable<(string?, string?)> given =
        [
            .. All(mark, "SimpleData").Select(data => ((string?)data.Attribute("name"), (string?)data.Value.Trim())),
            .. All(mark, "Data").Select(data => ((string?)data.Attribute("name"), Own(data, "value"))),
            ("name", Own(mark, "name")),
            ("description", Own(mark, "description")),
            ("folder", Folders(mark).FirstOrDefault()),
        ];
        foreach ((string? name, string? value) in given)
        {
            if (name is not null && value is not null)
                values.TryAdd(name, value);
        }

        return values;
    }

    private static Geometry? ShapeOf(XElement mark, KMLReader reader, string path, int number)
    {
        if (All(mark, "Track").Any())
            throw new InputException(
                path,
                $"placemark {number} is a track, which is not read.",
                $"Convert it: {GdalCommands.ToGeoPackage(path)}"
            );
        try
        {
            Geometry[] parts =
            [
                .. mark.Descendants()
                    .Where(part =>
                        part.Name.LocalName is "Point" or "LineString" or "Polygon"
                        || (part.Name.LocalName == "LinearRing" && part.Parent!.Name.LocalName is "Placemark" or "MultiGeometry")
                    )
                    .Where(part => All(part, "coordinates").Any(list => !string.IsNullOrWhiteSpace(list.Value)))
                    .Select(part => reader.Read(Bare(part).ToString(SaveOptions.DisableFormatting))),
            ];
            Geometry? shape = parts is [] ? null : parts[0].Factory.BuildGeometry(parts);
            return shape is null || new Envelope(-360, 360, -90, 90).Covers(shape.EnvelopeInternal)
                ? shape
                : throw new InvalidDataException();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw new InputException(
                path,
                $"placemark {number} has coordinates that make no shape.",
                "A position is lon,lat in degrees, a line has two or more, and a polygon three."
            );
        }
    }

    // The library wants a shape without namespaces or styles, each hole in its own boundary, and no space after a comma.
    private static XElement Bare(XElement shape)
    {
        static XElement Points(XElement path)
        {
            string list = Gap().Replace(All(path, "coordinates").Single().Value.Trim(), gap => gap.Value.Contains(',') ? "," : " ");

            // Google Earth closes a ring by itself.
            string first = list.Split(' ')[0];
            list += path.Name.LocalName == "LinearRing" && !list.EndsWith($" {first}", StringComparison.Ordinal) ? $" {first}" : "";

            // With decimal commas, a position seems to have more than three numbers.
            return list.Split(' ').All(position => position.Count(',') <= 2) ? new("coordinates", list) : throw new InvalidDataException();
        }

        static XElement Ring(XElement ring) => new(ring.Parent!.Name.LocalName, new XElement("LinearRing", Points(ring)));
        return shape.Name.LocalName == "Polygon"
            ? new("Polygon", All(shape, "LinearRing").Select(Ring))
            : new(shape.Name.LocalName == "Point" ? "Point" : "LineString", Points(shape));
    }

    [GeneratedRegex(@"[\s,]+")]
    private static partial Regex Gap();
}
