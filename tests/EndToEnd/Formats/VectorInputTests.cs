using System.Buffers.Binary;
using System.Text.Json.Nodes;
using Siting.Formats.Vectors;
using Siting.Studies;
using Siting.Tests.Support;

namespace Siting.Tests.EndToEnd.Formats;

public sealed class VectorInputTests : InputTests
{
    private const string Holed = "MULTIPOLYGON (((0 0,0 10,10 10,10 0,0 0),(2 2,4 2,4 4,2 4,2 2)),((20 0,20 1,21 1,21 0,20 0)))",
        Square = "POLYGON ((30 0,30 5,35 5,35 0,30 0))";

    [SkippableTheory]
    [InlineData("a.shp", "-lco ENCODING=UTF-8 -dim XYZM", "Brück")]
    [InlineData("a.shp", "-lco ENCODING=CP1250 -dim XYZ", "Łódź")]
    [InlineData("a.shp", "-lco ENCODING=LDID/201", "Москва")]
    [InlineData("a.gpkg", "-dim XYZM", "Łódź")]
    [InlineData("a.geojson", "-dim XYZ", "Łódź")]
    public void AVectorFile_AsGdalWritesIt_HasItsShapesAndNames(string name, string options, string place)
    {
        VectorFile file = VectorFile.Read(Convert(name, options, (place, Holed), ("007", Square)));
        Assert.Equal(
            [(place, 100 - 4 + 1.0), ("007", 25.0)],
            file.Features.Select(one => (one.Values[file.Field("name").Value], one.Shape.Area))
        );
        Assert.Equal("EPSG:32633", file.Crs.Code);
        Assert.Empty(file.Warnings);
    }

    [SkippableTheory]
    [InlineData("UTF-8")]
    [InlineData("CP1252")]
    public void AShapefile_WithoutItsSideFiles_GivesWhatIsLeft(string encoding)
    {
        string path = Convert("a.shp", $"-lco ENCODING={encoding}", ("Brück", Holed));
        foreach (string ending in (string[])["cpg", "shx", "prj"])
            File.Delete(Files[$"a.{ending}"]);
        Assert.Equal(("Brück", null), (VectorFile.Read(path).Features[0].Values[0], VectorFile.Read(path).Crs));
        File.Delete(Files["a.dbf"]);
        Assert.Equal(97, VectorFile.Read(path).Features[0].Shape.Area);
        Files.Grid("land.asc", "1 2", "3 4");
        Refused(
            () =>
                Read(
                    "model = 'site'\ngrid = 'land.asc'\nsite.cells = 1\nlayers.a = { vector = 'a.shp', where = { name = 'B' } }\n[[factor]]\nlayer = 'a'"
                ),
            ".dbf missing"
        );
    }

    [SkippableTheory]
    [InlineData("a.shp")]
    [InlineData("a.gpkg")]
    [InlineData("a.geojson")]
    public void EmptyShapesAreLeftOut_AndInvalidOnesMended_ButAPlaceIsNeverDropped(string name)
    {
        const string BowTie = "POLYGON ((0 0,2 2,2 0,0 2,0 0))";
        VectorFile file = VectorFile.Read(Convert(name, "-dim XY", ("a", Square), ("b", ""), ("c", "POLYGON EMPTY"), ("d", BowTie)));
        Assert.Equal([(1, 25.0), (4, 2.0)], file.Features.Select(feature => (feature.Number, feature.Shape.Area)));
        Says(string.Join('\n', file.Warnings), "2 features have no shape", "were mended");
        Refused(() => ReadCover(name), "no shape", "2, 3");
    }

    [SkippableFact]
    public void AnEditedShapefile_IsReadByItsIndex_WithoutItsDeletedRows()
    {
        string path = Convert("a.shp", "-dim XY", ("a", Holed), ("b", Square), ("c", Square));
        (byte[] index, byte[] table) = (File.ReadAllBytes(Files["a.shx"]), File.ReadAllBytes(Files["a.dbf"]));
        Save("a.shx", [.. index[..100], .. index[108..116], .. index[100..108], .. index[116..]]);
        table[BinaryPrimitives.ReadUInt16LittleEndian(table.AsSpan(8)) + (2 * BinaryPrimitives.ReadUInt16LittleEndian(table.AsSpan(10)))] =
            (byte)'*';
        Save("a.dbf", table);
        Assert.Equal([("a", 25.0), ("b", 97.0)], VectorFile.Read(path).Features.Select(one => (one.Values[0], one.Shape.Area)));
    }

    [SkippableFact]
    public void SideFilesOfAnotherShapefile_OrACutOffOne_AreRefused()
    {
        string path = Convert("a.shp", "-dim XY", ("a", Holed), ("b", Square));
        Convert("b.shp", "-dim XY", ("a", Holed));
        File.Copy(Files["b.dbf"], Files["a.dbf"], overwrite: true);
        Refused(() => VectorFile.Read(path), "a.dbf", "1 rows", "2 shapes");
        Refused(() => VectorFile.Read(Save("a.shp", File.ReadAllBytes(path)[..^20])), "a.shp", "cut off");
    }

    [SkippableFact]
    public void Curves_GetTheCommandThatStraightensThem()
    {
        string path = Convert("a.gpkg", "-dim XY", ("a", "CIRCULARSTRING (0 0,1 1,2 0)"));
        Refused(() => VectorFile.Read(path), "curves", "CONVERT_TO_LINEAR");
    }

    [Theory]
    [InlineData("""{ "geometryType": "esriGeometryPoint", "features": [{ "geometry": { "x": 1, "y": 2 } }] }""", "Esri JSON")]
    [InlineData("""{ "type": "Piont", "coordinates": [1, 2] }""", "no GeoJSON")]
    [InlineData("""{ "type": "Point", "coordinates": ["1,5", 2] }""", "make no Point")]
    [InlineData("""{ "type": "Point", "coordinates": [1, 2""", "cut off")]
    public void DoubtfulJson_IsRefusedWithItsCause(string text, string cause) =>
        Refused(() => VectorFile.Read(Files.Write("a.geojson", text)), "a.geojson", cause);

    [SkippableFact]
    public void Inspect_GivesWhatOgrinfoDoes()
    {
        JsonObject found = Inspection.Of(Convert("a.gpkg", "-a_srs EPSG:2264", ("a", Holed), ("b", Square)), 1, null, Warnings.Add);
        double[] box = [.. found["extent"].AsArray().Select(side => (double)side)];
        Says(
            Tools.Run("ogrinfo", "-so", "-al", Files["a.gpkg"]).Output,
            $"Feature Count: {found["features"]}",
            $"Extent: ({box[0]:F6}, {box[1]:F6}) - ({box[2]:F6}, {box[3]:F6})",
            $"LENGTHUNIT[\"{found["unit"]}\"",
            $"{found["fields"][1]["name"]}: String"
        );
        Assert.Equal("EPSG:2264", (string)found["crs"]);
    }

    private string Convert(string name, string options, params (string Name, string Shape)[] features)
    {
        string source = Files.Write("source.csv", $"name,WKT\n{string.Concat(features.Select(one => $"{one.Name},\"{one.Shape}\"\n"))}");
        Tools.Run("ogr2ogr", ["-oo", "KEEP_GEOM_COLUMNS=NO", "-a_srs", "EPSG:32633", .. options.Split(' '), Files[name], source]);
        return Files[name];
    }
}
