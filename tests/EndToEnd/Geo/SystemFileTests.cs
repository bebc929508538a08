using System.Text.Json.Nodes;
using Siting.Studies.Results;
using Siting.Studies.Site;
using Siting.Tests.Support;

namespace Siting.Tests.EndToEnd.Geo;

/// <summary>Coordinate systems in users' files and in ours: their names, their heights, their datums and their longitudes.</summary>
public sealed class SystemFileTests : InputTests
{
    private const string Near = "model = 'site'\ngrid = 'land.tif'\nsite.cells = 1\n[[factor]]\nlayer = 'a'\n[layers]\n";

    public SystemFileTests() => Files.Grid("plain.asc", "0 10 20 30", "0 10 20 30", "0 10 20 30", "0 10 20 30");

    [SkippableTheory]
    [InlineData("EPSG:2263", 1_000_000, 200_000)]
    [InlineData("EPSG:5514", -740_000, -1_040_000)]
    [InlineData("EPSG:2053", 20_000, 2_900_000)]
    [InlineData("EPSG:27572", 600_000, 2_400_000)]
    [InlineData("ESRI:54009", 1_000_000, 5_000_000)]
    [InlineData("ESRI:102003", 100_000, 200_000)]
    public async Task OutputsOfAGridWithAnEsriPrj_AreNamedRightlyByGdal(string code, int x, int y)
    {
        Translate($"-of AAIGrid -a_srs {code} -a_ullr {x} {y + 400} {x + 400} {y}", "plain.asc", "land.asc");
        File.Delete(Files["land.asc.aux.xml"]);
        await Write(ReadSite("land.asc"));
        string name = Tools.Run("gdalsrsinfo", "--single-line", "-o", "wkt2", code).Output.Split('"')[1];
        Assert.StartsWith(
            $"PROJCRS[\"{name}\"",
            Tools.Run("gdalsrsinfo", "--single-line", "-o", "wkt2", Files["out/sites.tif"]).Output.Trim()
        );
        Assert.EndsWith(
            $"ID[\"{code.Replace(":", "\",")}]]",
            Tools.Run("gdalsrsinfo", "--single-line", "-o", "wkt2", Files["out/sites.gpkg"]).Output.Trim()
        );
    }

    [SkippableFact]
    public async Task OutputsOfAGridWithItsOwnKeys_KeepThatSystem()
    {
        const string Own =
            "+proj=aea +lat_0=30 +lon_0=12 +lat_1=35 +lat_2=45 +x_0=1000 +y_0=0 +ellps=intl +towgs84=-87,-98,-121,0,0,0,0 +units=ft +no_defs";
        Tools.Run("gdal_translate", "-q", "-a_srs", Own, Files["plain.asc"], Files["land.tif"]);
        await Write(ReadSite("land.tif"));
        Assert.All(["out/sites.tif", "out/sites.gpkg"], file =>
            Assert.Equal(Own, Tools.Run("gdalsrsinfo", "-o", "proj4", Files[file]).Output.Trim())
        );
    }

    [SkippableTheory]
    [InlineData(4, "good to about 12 m here, and a cell is 4 m")]
    [InlineData(30, null)]
    public async Task ASiteOnNad27InAlaska_LandsWhereGdalPutsIt_AndARoughShiftIsSaid(int cell, string? doubt)
    {
        Translate($"-a_srs EPSG:26706 -a_ullr 470000 {7_190_000 + (4 * cell)} {470_000 + (4 * cell)} 7190000", "plain.asc", "land.tif");
        await Write(ReadSite("land.tif", "site.cells = 16"));
        Tools.Run("ogr2ogr", "-t_srs", "EPSG:4326", Files["gdal.geojson"], Files["out/sites.gpkg"]);
        double West(string file) =>
            JsonNode.Parse(File.ReadAllText(Files[file]))["features"][0]["geometry"]["coordinates"][0].AsArray().Min(at => (double)at[0]);
        Assert.Equal(West("gdal.geojson"), West("out/sites.geojson"), 1e-6);
        Read($"{Near}a = {{ distance_to = 'gdal.geojson' }}");
        Assert.Equal(doubt is null ? 0 : 2, Warnings.Count);
        Assert.All(Warnings, warning => Says(warning, ".geojson", doubt));
    }

    [SkippableFact]
    public void ADatumWithNoKnownShift_IsSaidToBeAGuess()
    {
        Translate("-a_srs EPSG:2383 -a_ullr 500000 3400120 500120 3400000", "plain.asc", "land.tif");
        Files.Write("a.geojson", """{ "type": "Point", "coordinates": [114.0005, 30.7207] }""");
        Read($"{Near}a = {{ distance_to = 'a.geojson' }}");
        Says(Warnings[0], "no shift", "Xian", "hundreds of metres");
    }

    [SkippableTheory]
    [InlineData("ESRI:54030", "the map's lengths are taken")]
    [InlineData("EPSG:22700", null)]
    public void LayersInOneSystem_NeedNoConversion_ThoughItsMethodIsUnknown(string code, string? doubt)
    {
        Translate($"-a_srs {code}", "plain.asc", "land.tif");
        Files.Write("a.csv", "x,y\n1045,2105\n");
        Tools.Run("ogr2ogr", "-a_srs", code, "-oo", "X_POSSIBLE_NAMES=x", "-oo", "Y_POSSIBLE_NAMES=y", Files["a.shp"], Files["a.csv"]);
        Assert.Equal([30, 0, 30, 60], Layer("distance_to = 'a.shp'")[..4]);
        Assert.Equal(doubt is null ? 0 : 1, Warnings.Count(warning => warning.Contains(doubt ?? "")));
        Files.Write("b.geojson", """{ "type": "Point", "coordinates": [0, 0] }""");
        Refused(() => Layer("distance_to = 'b.geojson'"), "b.geojson", "is not one that Siting can convert", $"ogr2ogr -t_srs {code}");
    }

    [SkippableTheory]
    [InlineData("-a_srs EPSG:32633+8228", 0.3048)]
    [InlineData("-a_srs EPSG:2263+5703 -a_ullr 1000000 200393.7 1000393.7 200000", 1)]
    [InlineData("-a_srs EPSG:32633+6360 -co PROFILE=BASELINE", 0.3048006)]
    [InlineData("-a_srs EPSG:7415 -a_ullr 155000 463120 155120 463000", 1)]
    public void Heights_FollowTheUnitOfTheirSystem(string options, double metres)
    {
        Translate(options, "plain.asc", "land.tif");
        Assert.Equal(100 * 10 * metres / 30, Layer("slope_of = 'land.tif'")[5], 1e-4);
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("plain.asc.aux.xml", "<PAMDataset><PAMRasterBand band='1'><UnitType>cm</UnitType></PAMRasterBand></PAMDataset>", 0.01)]
    [InlineData(
        "plain.asc.aux.xml",
        "<PAMDataset><PAMRasterBand band='1'><UnitType>feet (NAVD88)</UnitType></PAMRasterBand></PAMDataset>",
        0.3048
    )]
    [InlineData("plain.prj", "Projection UTM\nZone 15\nDatum WGS84\nZunits FEET\nUnits METERS\n", 0.3048006)]
    [InlineData("plain.prj", "LOCAL_CS[\"a\",UNIT[\"Meter\",1.0]],VERTCS[\"b\",VDATUM[\"c\"],UNIT[\"Foot\",0.3048]]", 0.3048)]
    public void Heights_FollowTheUnitBesideTheirFile(string name, string text, double metres)
    {
        Files.Write(name, text);
        double Slope(string more) =>
            ((SiteStudy)Read($"{Near.Replace("land.tif", "plain.asc")}a = {{ slope_of = 'plain.asc'{more} }}")).Factors[0].Values[5];
        Assert.Equal(100 * 10 * metres / 30, Slope(""), 1e-4);
        Assert.Empty(Warnings);
        Assert.Equal(100 * 10 / 30.0, Slope(", height_unit = 'm'"), 1e-9);
        Warned("declares heights", "height_unit");
    }

    [SkippableTheory]
    [InlineData(
        "EPSG:4326",
        "179.8 -16.6 180.2 -17",
        "[[[[179.9,-18],[180,-18],[180,-16],[179.9,-16],[179.9,-18]]],[[[-180,-18],[-179.9,-18],[-179.9,-16],[-180,-16],[-180,-18]]]]"
    )]
    [InlineData("EPSG:4326", "-180.2 -16.6 -179.8 -17", "[[[[179.9,-18],[-179.9,-18],[-179.9,-16],[179.9,-16],[179.9,-18]]]]")]
    [InlineData("EPSG:4326", "359.8 50.4 360.2 50", "[[[[-0.1,49],[0.1,49],[0.1,51],[-0.1,51],[-0.1,49]]]]")]
    [InlineData(
        "EPSG:3857",
        "20015244 -1880000 20059772 -1920000",
        "[[[[179.9,-18],[180,-18],[180,-16],[179.9,-16],[179.9,-18]]],[[[-180,-18],[-179.9,-18],[-179.9,-16],[-180,-16],[-180,-18]]]]"
    )]
    [InlineData(
        "EPSG:32660",
        "692000 5580000 720000 5552000",
        "[[[[179.79,49],[179.99,49],[179.99,51],[179.79,51],[179.79,49]]],[[[-20,-5],[20,-5],[20,80],[-20,80],[-20,-5]]]]"
    )]
    public void APolygon_MeetsTheGridAcrossEverySeam(string system, string corners, string parts)
    {
        Translate($"-a_srs {system} -a_ullr {corners}", "plain.asc", "land.tif");
        Files.Write("a.geojson", $$"""{ "type": "MultiPolygon", "coordinates": {{parts}} }""");
        Assert.All(Layer("vector = 'a.geojson'").Chunk(4), row => Assert.Equal([0, 1, 1, 0], row));
    }

    [SkippableTheory]
    [InlineData("EPSG:4326", "-100 40.4 -99.6 40", "260 40.4 260.4 40", "")]
    [InlineData("EPSG:4326", "-160 40 160 -40", "0 40 360 -40", ", resample = 'nearest'", "20 30 0 10")]
    [InlineData("EPSG:32614", "414700 4472500 448800 4428000", "260 40.4 260.4 40", ", resample = 'nearest'")]
    public void ARasterFrom0To360_MeetsOneFromMinus180(string system, string corners, string others, string keys, string row = "0 10 20 30")
    {
        Translate($"-a_srs {system} -a_ullr {corners}", "plain.asc", "land.tif");
        Translate($"-a_srs EPSG:4326 -a_ullr {others}", "plain.asc", "east.tif");
        Assert.Equal(row, string.Join(' ', Layer($"raster = 'east.tif'{keys}")[4..8]));
    }

    [SkippableTheory]
    [InlineData("EPSG:3413", "0 -1600000 400 -1600400", "[[-180,66.5],[180,66.5],[180,90],[-180,90],[-180,66.5]]", 1)]
    [InlineData("EPSG:3413", "-200 200 200 -200", "[[-180,66.5],[180,66.5],[180,90],[-180,90],[-180,66.5]]", 1)]
    [InlineData("EPSG:32633", "500000 7700400 500400 7700000", "[[-180,66.5],[180,66.5],[180,90],[-180,90],[-180,66.5]]", 1)]
    [InlineData("EPSG:32633", "500000 7300400 500400 7300000", "[[-180,66.5],[180,66.5],[180,90],[-180,90],[-180,66.5]]", 0)]
    [InlineData("EPSG:3413", "0 -1600000 400 -1600400", "[[-180,-70],[-60,-70],[60,-70],[180,-70],[180,-90],[-180,-90],[-180,-70]]", 0)]
    public void ACapOfTheGlobe_CoversWhatLiesUnderIt(string system, string corners, string ring, double covered)
    {
        Translate($"-a_srs {system} -a_ullr {corners}", "plain.asc", "land.tif");
        Files.Write(
            "a.geojson",
            $$"""{ "type": "MultiPolygon", "coordinates": [[{{ring}}], [[[-50,60],[-49,60],[-49,61],[-50,60]]], [[[14,60],[15,60],[15,61],[14,60]]], [[[-40,80],[-39,80],[-39,81],[-40,80]]]] }"""
        );
        Assert.All(Layer("distance_to = 'a.geojson'"), metres => Assert.Equal(covered, metres == 0 ? 1 : 0));
    }

    [SkippableFact]
    public async Task ASiteAroundAPole_IsACapInGeoJson()
    {
        Translate("-a_srs EPSG:3413 -a_ullr -20000 20000 20000 -20000", "plain.asc", "land.tif");
        await Write(ReadSite("land.tif", "site.cells = 16"));
        Siting.Formats.Vectors.VectorFile written = Siting.Formats.Vectors.VectorFile.Read(Files["out/sites.geojson"]);
        Assert.Equal((-180, 180, 90), (written.Extent().MinX, written.Extent().MaxX, written.Extent().MaxY));
        Assert.InRange(written.Features[0].Shape.Area / 360, 0.2, 0.3);
    }

    [SkippableFact]
    public async Task ASiteAcross180Degrees_IsCutThereInGeoJson()
    {
        Translate("-a_srs EPSG:4326 -a_ullr 179.8 -16.6 180.2 -17", "plain.asc", "land.tif");
        await Write(ReadSite("land.tif", "site.cells = 16"));
        JsonNode shape = JsonNode.Parse(File.ReadAllText(Files["out/sites.geojson"]))["features"][0]["geometry"];
        Assert.Equal(
            [(-180, -179.8), (179.8, 180)],
            shape["coordinates"]
                .AsArray()
                .Select(part => part[0].AsArray().Select(at => (double)at[0]))
                .Select(lons => (lons.Min(), lons.Max()))
                .Order()
        );
    }

    [SkippableTheory]
    [InlineData("-a_srs EPSG:25832 -a_ullr 9 48.004 9.004 48", "looks like degrees")]
    [InlineData("-a_srs EPSG:4326", "claims to be in degrees")]
    [InlineData("-a_srs EPSG:2100 -a_ullr 4200000 480120 4200120 480000", "far from where EPSG:2100 is used")]
    [InlineData("-a_srs EPSG:3857 -a_ullr 0 7200000 200000 7000000", "more area than the smallest")]
    [InlineData("-a_srs EPSG:32633 -ot Byte -b 1 -b 1 -b 1 -co PHOTOMETRIC=RGB", "picture")]
    public void ADoubtfulRaster_IsSolvedWithAWarning(string options, string words)
    {
        Translate(options, "plain.asc", "land.tif");
        ReadSite("land.tif");
        Warned("land.tif", words);
    }

    private double[] Layer(string keys) => ((SiteStudy)Read($"{Near}a = {{ {keys} }}")).Factors[0].Values;

    private async Task Write(Siting.Studies.Problems.IStudy study) =>
        new ResultFolder(Files["out"], Warnings.Add).Write(await Solve(study));
}
