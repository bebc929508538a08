using System.Xml;
using System.Xml.Linq;
using Siting.Geo;

namespace Siting.Formats.Rasters;

/// <summary>How a band's stored numbers become values.</summary>
/// <param name="Unit">Of its values, as the file names it.</param>
internal sealed record BandNotes(double? NoData, double Scale, double Offset, string? Unit);

/// <summary>What GDAL and ArcGIS note in an .aux.xml beside a raster. As in GDAL, it goes before what a GeoTIFF itself says.</summary>
internal sealed class AuxiliaryXml(string raster, string path, XElement? root)
{
    /// <summary>ArcGIS keeps the system, and the links of a raster that was fitted by hand, in its own element.</summary>
    private XElement? ArcGisTransform => root?.Descendants("GeodataXform").FirstOrDefault();

    /// <exception cref="InputException">It is damaged, so the cells' meaning is unknown.</exception>
    public static AuxiliaryXml Beside(string raster) =>
        Sidecars.Appended(raster, "aux.xml") is { } path && TextFile.Read(path, Limits.NoteBytes).Trim() is { Length: > 0 } text
            ? new(raster, path, Parse(text, path))
            : new(raster, raster, null);

    public Crs? ReadCrs() =>
        Sidecars.ParseCrs((root?.Element("SRS") ?? ArcGisTransform?.Element("SpatialReference")?.Element("WKT"))?.Value, path);

    public Placement? ReadPlacement()
    {
        if (root?.Element("GeoTransform") is not { } transform)
        {
            return (root?.Element("GCPList") ?? ArcGisTransform?.Element("SourceGCPs")) is { HasElements: true }
                ? throw Sidecars.NotNorthUp(raster)
                : null;
        }

        return transform.Value.Split(',').Select(CellText.Parse).ToArray() is [{ } x, { } width, { } turn, { } y, { } shear, { } height]
            ? Sidecars.NorthUp(raster, new Placement(x, y, width, height), turn, shear)
            : throw new InputException(path, $"its GeoTransform is {TextFile.Quote(transform.Value)}.", "It must be six numbers.");
    }

    /// <param name="metadata">The XML in a GeoTIFF's own tag.</param>
    public BandNotes Band(int band, string metadata = "")
    {
        XElement? noted = root?.Elements("PAMRasterBand").FirstOrDefault(entry => (string?)entry.Attribute("band") == $"{band}");
        XElement[] items = metadata.Contains("role=", StringComparison.Ordinal)
            ? [.. Parse(metadata, raster).Elements("Item").Where(item => (string?)item.Attribute("sample") == $"{band - 1}")]
            : [];
        XElement? Find(string name) =>
            noted?.Element(name)
            ?? Array.Find(items, item => name.Equals((string?)item.Attribute("role"), StringComparison.OrdinalIgnoreCase));
        double? Term(string name)
        {
            XElement? given = Find(name);
            return given is null ? null
                : CellText.Parse(given.Value) is { } number && (name == "NoDataValue" || double.IsFinite(number)) ? number
                : throw new InputException(path, $"the {name} of band {band} is {TextFile.Quote(given.Value)}.", "It must be a number.");
        }

        return new BandNotes(ExactNoData(noted) ?? Term("NoDataValue"), Term("Scale") ?? 1, Term("Offset") ?? 0, Find("UnitType")?.Value);
    }

    // GDAL adds the bytes of a value that its 15 digits do not give back.
    private static double? ExactNoData(XElement? band) =>
        (string?)band?.Element("NoDataValue")?.Attribute("le_hex_equiv") is { Length: 16 } hex && hex.All(char.IsAsciiHexDigit)
            ? BitConverter.ToDouble(Convert.FromHexString(hex))
            : null;

    private static XElement Parse(string text, string path)
    {
        try
        {
            return XmlFile.Load(path, settings => XmlReader.Create(new StringReader(text), settings));
        }
        catch (XmlException error)
        {
            throw new InputException(
                path,
                $"its XML is damaged on line {error.LineNumber}, and may hold the nodata value, a scale or the raster's place.",
                "Copy or export it again."
            );
        }
    }
}
