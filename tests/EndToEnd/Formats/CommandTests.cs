using System.Reflection;
using System.Text.RegularExpressions;
using Siting.Formats;
using Siting.Studies.Site;
using Siting.Tests.Support;

namespace Siting.Tests.EndToEnd.Formats;

/// <summary>Each suggested command is copied from its message into a shell, and what it makes is then read without complaint.</summary>
public sealed partial class CommandTests : InputTests
{
    private const string Factor = "factor = [{ raster = 'FILE' }]",
        Distance = "grid = 'land.tif'\nlayers.a = { distance_to = 'FILE' }\nfactor = [{ layer = 'a' }]",
        Burnt = "grid = 'land.tif'\nlayers.a = { vector = 'FILE' }\nfactor = [{ layer = 'a' }]",
        Second = "factor = [{ raster = 'land.tif' }, { raster = 'FILE', name = 'b' }]";

    // The maker of the command, the problem, the file that draws it, and a shell line that makes this file as $F.
    private static readonly (string Maker, string Keys, string File, string Making)[] Cases =
    [
        ("ToGeoTiff", Factor, "a.img", "gdal_translate -of HFA land.tif $F"),
        ("ToGeoTiff", Factor, "a.gpkg", "gdal_translate -ot Float32 land.tif $F"),
        ("Recompress", Factor, "a.tif", "gdal_translate -co COMPRESS=LZMA land.tif $F"),
        ("Recompress", Factor, "a.tif", "gdal_translate -ot CFloat32 land.tif $F"),
        (
            "Recompress",
            "factor = [{ raster = 'FILE', band = 1 }]",
            "a.tif",
            "gdal_translate -ot Byte -b 1 -b 1 -b 1 -co COMPRESS=JPEG -co PHOTOMETRIC=YCBCR land.tif $F"
        ),
        ("DeclareNoData", Factor, "a.asc", "sed 's/ 16/ 2147483647/' land.asc > $F"),
        ("DeclareDegrees", Factor, "a.tif", "gdal_translate -a_ullr 15 45.004 15.004 45 land.tif $F"),
        (
            "Straighten",
            Factor,
            "a.tif",
            "gdal_translate -gcp 0 0 500000 5000120 -gcp 4 0 500120 5000130 -gcp 0 4 500010 5000000 -a_srs EPSG:32633 land.tif $F"
        ),
        ("Resample", Second, "a.tif", "gdalwarp -tr 20 20 land.tif $F"),
        ("Resample", Second, "a.tif", "gdalwarp -t_srs EPSG:4326 land.tif $F"),
        ("ToTrueScale", Factor, "a.tif", "gdal_translate -a_srs EPSG:3857 -a_ullr 0 7200000 200000 7000000 -outsize 40 40 land.tif $F"),
        ("ToTrueScale", Factor, "a.tif", "gdal_translate -a_srs EPSG:4326 -a_ullr 0 60 30 40 -outsize 40 40 land.tif $F"),
        (
            "Reproject",
            "grid = 'land.tif'\nfactor = [{ raster = 'FILE', resample = 'nearest' }]",
            "a.tif",
            "gdalwarp -t_srs ESRI:54030 land.tif $F"
        ),
        ("Reproject", Distance, "a.shp", "ogr2ogr -t_srs ESRI:54030 $F well.geojson"),
        (
            "Reproject",
            Distance,
            "a.geojson",
            "ogr2ogr -t_srs IGNF:ETRS89LAEA b.geojson well.geojson; sed 's/\"urn[^\"]*\"/\"IGNF:ETRS89LAEA\"/' b.geojson > $F"
        ),
        ("ToGeoPackage", Distance, "a.gml", "ogr2ogr $F well.geojson"),
        ("ToGeoPackage", Burnt, "a.gdb", "ogr2ogr -f OpenFileGDB $F well.geojson"),
        ("ToGeoPackage", Burnt, "a.fgb", "ogr2ogr $F well.geojson"),
        (
            "ToGeoPackage",
            Distance,
            "a.json",
            "echo '{\"geometryType\":\"esriGeometryPoint\",\"spatialReference\":{\"wkid\":32633},\"fields\":[],\"features\":[{\"geometry\":{\"x\":500050,\"y\":5000050}}]}' > $F"
        ),
        (
            "ToGeoPackage",
            Distance,
            "a.gpkg",
            "printf 'id,WKT\\n1,\"CIRCULARSTRING(500000 5000000,500050 5000050,500100 5000000)\"\\n' > b.csv; ogr2ogr -a_srs EPSG:32633 $F b.csv"
        ),
        (
            "ToGeoPackage",
            Distance,
            "a.shp",
            "printf 'id,WKT\\n1,\"TIN Z(((500000 5000000 1,500090 5000090 1,500100 5000000 1,500000 5000000 1)))\"\\n' > b.csv; ogr2ogr -a_srs EPSG:32633 $F b.csv"
        ),
        (
            "ToGeoPackage",
            Distance,
            "a.kml",
            "echo '<kml xmlns=\"http://www.opengis.net/kml/2.2\" xmlns:gx=\"http://www.google.com/kml/ext/2.2\"><Document><Placemark><gx:Track><when>2020-01-01T00:00:00Z</when><when>2020-01-01T00:01:00Z</when><gx:coord>15 45.1535 0</gx:coord><gx:coord>15.001 45.154 0</gx:coord></gx:Track></Placemark></Document></kml>' > $F"
        ),
        (
            "TableToPoints",
            "grid = 'land.asc'\nlayers.a = { distance_to = 'FILE' }\nfactor = [{ layer = 'a' }]",
            "a.csv",
            "printf 'name,Easting,Northing\\nA,1050,2050\\n' > $F"
        ),
    ];

    public static TheoryData<int> Numbers => [.. Enumerable.Range(0, Cases.Length)];

    [SkippableTheory]
    [MemberData(nameof(Numbers))]
    public void ASuggestedCommand_MakesAFileThatIsRead(int number)
    {
        (_, string keys, string name, string making) = Cases[number];
        name = $"my $(touch pwned) {name}";
        Prepare();
        Shell($"F='{name}'; {making.Replace("$F", "\"$F\"")}");
        string command = Command(Complaint(keys.Replace("FILE", name)));
        Shell(command);
        Assert.False(File.Exists(Files["pwned"]));
        Warnings.Clear();
        var study = (SiteStudy)Read($"model = 'site'\nsite.cells = 1\n{keys.Replace("FILE", Made().Match(command).Value)}");
        Assert.InRange(study.Context.Land.OpenCells, 9, int.MaxValue);
        Assert.Empty(Warnings);
    }

    [SkippableFact]
    public void TheCommandsThatOnlyShow_ShowWhatTheyPromise()
    {
        Prepare();
        Assert.Contains("Min/Max=1.000,16.000", Shell(Command(Complaint(Distance.Replace("'FILE'", "'land.tif', in = [99]")))));
        Files.Write("land.prj", "nonsense");
        Files.Write("land.prj", Shell(Command(Complaint(Factor.Replace("FILE", "land.asc")))));
        Assert.Equal(32633, ((SiteStudy)ReadSite("land.asc")).Grid.Crs.Epsg);
    }

    [Fact]
    public void EveryCommand_IsAmongThoseTried()
    {
        Assert.Equal(
            typeof(GdalCommands).GetMethods(BindingFlags.Public | BindingFlags.Static).Select(maker => maker.Name).Order(),
            Cases.Select(one => one.Maker).Union(["ShowRange", "ShowSystem"]).Order()
        );
        Assert.All(
            Directory
                .GetFiles(Path.Combine(Tools.Repository, "src"), "*.cs", SearchOption.AllDirectories)
                .Where(file => Path.GetFileName(file) != "GdalCommands.cs"),
            file => Assert.DoesNotMatch(@"(gdal[a-z_]+|ogr2ogr) [-{\\]", File.ReadAllText(file))
        );
    }

    private static string Command(string message) => Assert.Single(Suggested().Matches(message)).Value;

    [GeneratedRegex("(?<=: )(gdal[a-z_]+|ogr2ogr) .*$")]
    private static partial Regex Suggested();

    [GeneratedRegex(@"features\.gpkg|[a-z-]+\.tif$")]
    private static partial Regex Made();

    private void Prepare()
    {
        Files.Grid("land.asc", "1 2 3 4", "5 6 7 8", "9 10 11 12", "13 14 15 16");
        Translate("-a_srs EPSG:32633 -a_ullr 500000 5000120 500120 5000000", "land.asc", "land.tif");
        Files.Write("well.geojson", """{ "type": "Point", "coordinates": [15.0005, 45.154] }""");
    }

    private string Shell(string line) => Tools.Run("sh", "-ec", $"cd '{Files.Root}'; {line}").Output;

    private string Complaint(string keys)
    {
        try
        {
            Read($"model = 'site'\nsite.cells = 1\n{keys}");
            return Assert.Single(Warnings);
        }
        catch (InputException error)
        {
            return error.Message;
        }
    }
}
