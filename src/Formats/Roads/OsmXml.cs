using System.Xml;

namespace Siting.Formats.Roads;

/// <summary>OpenStreetMap's XML, as its web site, Overpass, JOSM and osmium write it.</summary>
internal sealed class OsmXml(string path) : OsmFile(path)
{
    protected override void ReadWays(Action<OsmWay> take)
    {
        (List<long> nodes, Dictionary<string, string> tags) = ([], []);
        foreach (XmlReader xml in Elements())
        {
            // Overpass ends a query that ran out of time or memory with a remark, in a file that is otherwise sound.
            if (xml.Name == "remark" && xml.Read() && xml.Value.Contains("error", StringComparison.Ordinal))
                throw new InputException(
                    Path,
                    $"the download stopped early: {TextFile.Quote(xml.Value.Trim())}.",
                    "Download it again, or a smaller area."
                );
            if (xml.Name != "way" || xml.IsEmptyElement || IsDeleted(xml))
                continue;
            long id = XmlConvert.ToInt64(xml["id"]!);
            nodes.Clear();
            tags.Clear();
            while (xml.Read() && xml.Depth > 1)
            {
                if (xml is { NodeType: XmlNodeType.Element, Name: "nd" })
                    nodes.Add(XmlConvert.ToInt64(xml["ref"]!));
                else if (xml is { NodeType: XmlNodeType.Element, Name: "tag" })
                    tags[xml["k"]!] = xml["v"]!;
            }

            take(new OsmWay(id, [.. nodes], tags.GetValueOrDefault));
        }
    }

    // Overpass's "out geom" gives the coordinates inside the ways.
    protected override void ReadNodes(Action<OsmNode> take)
    {
        foreach (XmlReader xml in Elements())
        {
            if (xml.Name is "node" or "nd" && xml["lon"] is { } lon && !IsDeleted(xml) && (xml["id"] ?? xml["ref"]) is { } id)
                take(new OsmNode(XmlConvert.ToInt64(id), XmlConvert.ToDouble(lon), XmlConvert.ToDouble(xml["lat"]!)));
        }
    }

    private static bool IsDeleted(XmlReader xml) => xml["action"] == "delete" || xml["visible"] == "false";

    private IEnumerable<XmlReader> Elements()
    {
        const int StepsBetweenReports = 4096;
        using FileStream file = FileStart.Open(Path);
        using var xml = XmlReader.Create(file, new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, IgnoreWhitespace = true });
        if (!xml.IsStartElement("osm"))
            throw new InvalidDataException($"it starts with {TextFile.Quote(xml.Name)}");
        for (long steps = 0; xml.Read(); steps++)
        {
            if (steps % StepsBetweenReports == 0)
                Progress((double)file.Position / file.Length);
            if (xml.NodeType == XmlNodeType.Element)
                yield return xml;
        }
    }
}
