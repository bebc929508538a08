using System.IO.Compression;
using System.Text;
using Siting.Formats.Vectors;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Formats;

/// <summary>The fields of Shapefiles and KML files, as programs really write them.</summary>
public sealed class AttributeTests : InputTests
{
    [Theory]
    [InlineData('N', "9999999999", "9999999999")]
    [InlineData('N', "12345678901234567890", "12345678901234567890")]
    [InlineData('N', "360610001001000.0000", "360610001001000")]
    [InlineData('N', "100", "100")]
    [InlineData('N', "1.50000000000e+010", "15000000000")]
    [InlineData('F', "12,500", "12.5")]
    [InlineData('N', "-1.#IND", "")]
    [InlineData('N', "nan", "")]
    [InlineData('N', "**********", "")]
    [InlineData('D', "20240229", "2024-02-29")]
    [InlineData('D', "00000000", "")]
    [InlineData('L', "?", "")]
    [InlineData('M', "17", "")]
    public void AValueOfADbf_IsRead(char type, string stored, string expected) =>
        Assert.Equal([expected, "x"], Assert.Single(Dbf(("a", type, stored), ("b", 'C', "x")).Features).Values);

    [Fact]
    public void ADbf_MayHaveManyFields_AndRepeatTheirNames()
    {
        VectorFile file = Dbf([
            ("population", 'N', "1"),
            ("population", 'N', "2"),
            .. Enumerable.Range(0, 300).Select(at => ($"f{at}", 'C', "x")),
        ]);
        Assert.Equal(["population", "population_2", "f0"], file.Fields[..3]);
        Says(Assert.Single(file.Doubts).Value, "several fields named \"population\"", "population_2");
    }

    [Fact]
    public void AFilterValueThatMatchesNothing_ShowsThoseThatAreThere()
    {
        Files.Grid("land.asc", "1 2", "3 4");
        IEnumerable<string> features = Enumerable
            .Range(0, 30)
            .Select(at => $"class {at}")
            .Append("Primary")
            .Select(kind => $$"""{ "properties": { "kind": "{{kind}}" }, "geometry": { "type": "Point", "coordinates": [1010, 2010] } }""");
        Files.Write("a.geojson", $$"""{ "features": [{{string.Join(',', features)}}] }""");
        Read(
            "model = 'site'\ngrid = 'land.asc'\nsite.cells = 1\nfactor = [{ layer = 'a' }]\nlayers.a = { distance_to = 'a.geojson', where.kind = ['class 3', 'primary'] }"
        );
        Warned("is \"primary\"", "include \"Primary\", \"class 0\"");
    }

    [Fact]
    public void AnUnknownKeyInAnUnusedLayer_DrawsAWarning()
    {
        Files.Grid("land.asc", "1 2", "3 4");
        ReadSite("land.asc", "site.cells = 1\nlayers.spare = { raster = 'land.asc', resampel = 'nearest' }");
        Says(Warnings[1], "p.toml:3", "unknown key \"resampel\"", "\"resample\"");
    }

    [Fact]
    public void AKmlFile_AsPeopleWriteIt_HasItsShapesAndFolders()
    {
        Files.Write(
            "a.kml",
            """
            <k:kml xmlns:k="http://earth.google.com/kml/2.1"><k:Document xsi:schemaLocation="a b"><k:name>Plan</k:name>
            <k:NetworkLink><k:Link><k:href>more.kml</k:href></k:Link></k:NetworkLink>
            <k:Folder><k:name>Lakes</k:name><k:Placemark><k:name>A &amp; B</k:name><k:description><![CDATA[<b>deep</b>]]></k:description>
              <k:ExtendedData><k:Data name="depth"><k:displayName>Depth</k:displayName><k:value> 12 </k:value></k:Data></k:ExtendedData>
              <k:Polygon><k:extrude>1</k:extrude><k:outerBoundaryIs><k:LinearRing><k:coordinates>
                0, 0, 5   9,0,5
                9,9,5 0,9,5 0,0,5 </k:coordinates></k:LinearRing></k:outerBoundaryIs><k:innerBoundaryIs>
                <k:LinearRing><k:coordinates>1,1 2,1 2,2 1,2 1,1</k:coordinates></k:LinearRing>
                <k:LinearRing><k:coordinates>3,3 4,3 4,4 3,4 3,3</k:coordinates></k:LinearRing></k:innerBoundaryIs></k:Polygon></k:Placemark></k:Folder>
            <k:Placemark><k:MultiGeometry><k:Point><k:coordinates>-1.5e0,2</k:coordinates></k:Point>
              <k:LineString><k:coordinates>0,0 3,4</k:coordinates></k:LineString></k:MultiGeometry></k:Placemark></k:Document></k:kml>
            """
        );
        VectorFile file = VectorFile.Read(Files["a.kml"]);
        Assert.Equal(["depth", "name", "description", "folder"], file.Fields);
        Assert.Equal(["12", "A & B", "<b>deep</b>", "Lakes"], file.Features[0].Values);
        Assert.Equal(
            (79, "GEOMETRYCOLLECTION (POINT (-1.5 2), LINESTRING (0 0, 3 4))"),
            (file.Features[0].Shape.Area, file.Features[1].Shape.AsText())
        );
        Says(Assert.Single(file.Warnings), "links to other files");
        Assert.Single(VectorFile.Read(Files["a.kml"], "lakes").Features);
        Refused(() => VectorFile.Read(Files["a.kml"], "rivers"), "\"Lakes\"");
    }

    [Theory]
    [InlineData("<kml><Placemark><Point><coordinates>500000,4000000</coordinates></Point></Placemark></kml>", "placemark 1")]
    [InlineData("<kml><Placemark><Point><coordinates>9,5,45,2</coordinates></Point></Placemark></kml>", "placemark 1")]
    [InlineData("<!DOCTYPE kml [<!ENTITY a SYSTEM 'land.asc'>]><kml>&a;</kml>", "damaged")]
    [InlineData("<kml>\n<Placemark>", "line 2")]
    public void AWrongKmlFile_IsRefused(string text, string words) =>
        Refused(() => VectorFile.Read(Files.Write("a.kml", text)), "a.kml", words);

    [Theory]
    [InlineData("doc.kml", 1_500_000_000u, "the limit for such a file is 1,000 MB")]
    [InlineData("doc.kml", 900_000_000u, "damaged")]
    [InlineData("dem.tif", 10u, "holds no Shapefile or KML, but \"dem.tif\"")]
    public void AnArchive_IsJudgedBeforeItIsUnpacked(string name, uint claimed, string words)
    {
        using (ZipArchive zip = ZipFile.Open(Files["a.zip"], ZipArchiveMode.Create))
        using (Stream entry = zip.CreateEntry(name).Open())
            entry.Write("<kml></kml>"u8);
        byte[] bytes = File.ReadAllBytes(Files["a.zip"]);
        BitConverter.GetBytes(claimed).CopyTo(bytes, bytes.AsSpan().IndexOf("PK\x01\x02"u8) + 24);
        Refused(() => VectorFile.Read(Save("a.zip", bytes)), words);
    }

    private VectorFile Dbf(params (string Name, char Type, string Value)[] fields)
    {
        const int Width = 24;
        byte[] Entry((string Name, char Type, string) field) =>
            [.. Encoding.ASCII.GetBytes(field.Name.PadRight(11, '\0')), (byte)field.Type, 0, 0, 0, 0, Width, .. new byte[15]];
        byte[] bytes =
        [
            3,
            124,
            1,
            1,
            1,
            0,
            0,
            0,
            .. BitConverter.GetBytes((short)(33 + (32 * fields.Length))),
            .. BitConverter.GetBytes((short)(1 + (Width * fields.Length))),
            .. new byte[20],
            .. fields.SelectMany(Entry),
            13,
            32,
            .. Encoding.ASCII.GetBytes(string.Concat(fields.Select(field => field.Value.PadLeft(Width)))),
        ];
        return VectorFile.Read(Save("a.dbf", bytes), needsShapes: false);
    }
}
