using System.Globalization;
using System.Xml;
using System.Xml.Linq;

namespace Siting.Formats.Rasters;

/// <summary>What GDAL and ArcGIS note of a band in XML: in the file's own metadata, or in an .aux.xml beside it, which goes first.</summary>
internal sealed record BandNotes(double? NoData, double Scale, double Offset)
{
    /// <exception cref="InputException">The notes are damaged, so the cells' meaning is unknown.</exception>
    public static BandNotes Read(string path, int band, string metadata = "")
    {
        string sidecar = path + ".aux.xml";
        XElement? noted = File.Exists(sidecar)
            ? Parse(TextFile.Read(sidecar), sidecar)
                .Elements("PAMRasterBand")
                .FirstOrDefault(entry => (string?)entry.Attribute("band") == $"{band}")
            : null;
        XElement[] items = metadata.Contains("role=", StringComparison.Ordinal)
            ? [.. Parse(metadata, path).Elements("Item").Where(item => (string?)item.Attribute("sample") == $"{band - 1}")]
            : [];
        double Term(string name, double usual) =>
            (
                noted?.Element(name)
                ?? Array.Find(items, item => name.Equals((string?)item.Attribute("role"), StringComparison.OrdinalIgnoreCase))
            )
                is not { } given
                ? usual
            : Number(given) is var number && double.IsFinite(number) ? number
            : throw new InputException(
                path,
                $"the {name.ToLowerInvariant()} of band {band} is {TextFile.Quote(given.Value)}.",
                "It must be a number."
            );
        return new BandNotes(noted?.Element("NoDataValue") is { } missing ? Number(missing) : null, Term("Scale", 1), Term("Offset", 0));
    }

    public void Unscale(double[] values)
    {
        if ((Scale, Offset) == (1, 0))
            return;
        for (int cell = 0; cell < values.Length; cell++)
            values[cell] = (values[cell] * Scale) + Offset;
    }

    private static double Number(XElement element) =>
        double.TryParse(element.Value.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? number
            : double.NaN;

    private static XElement Parse(string text, string path)
    {
        try
        {
            using var reader = XmlReader.Create(new StringReader(text), new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit });
            return XElement.Load(reader);
        }
        catch (XmlException error)
        {
            throw new InputException(
                path,
                $"its XML is damaged on line {error.LineNumber}, and may hold the nodata value or a scale.",
                "Copy or export it again."
            );
        }
    }
}
