using Siting.Geo;
using Siting.Geo.Systems;
using Siting.Studies.Layers;
using Siting.Studies.Results;
using Siting.Tests.Support;

namespace Siting.Tests.EndToEnd.Geo;

/// <summary>Each layer beside GDAL's. They run on the example, and on real layers where SITING_RAW_DATA names their folder.</summary>
public sealed class GdalAgreementTests : IDisposable
{
    private readonly Scratch files = new();

    [SkippableTheory]
    [InlineData("example/elevation.tif")]
    [InlineData("spearfish/sfdem.tif")]
    [InlineData("wake/elev_ned_30m.tif")]
    public void Slope_IsWithinAHundredthOfAPercent(string heights)
    {
        Tools.Run("gdaldem", "slope", "-q", "-p", Data(heights), files["gdal.tif"]);
        AssertAgree(Layer(heights, $"slope_of = '{Data(heights)}'"), 0.01);
    }

    [SkippableTheory]
    [InlineData("example/elevation.tif")]
    [InlineData("spearfish/sfdem.tif")]
    [InlineData("wake/elev_ned_30m.tif")]
    public void Aspect_IsThatOfGdaldem(string heights)
    {
        Tools.Run("gdaldem", "aspect", "-q", Data(heights), files["gdal.tif"]);
        (double[] ours, double[] theirs) = (Layer(heights, $"aspect_of = '{Data(heights)}'").Values, Raster.Read(files["gdal.tif"]).Values);

        // GDAL gives flat ground no data, and adds heights in single precision.
        int agreeing = ours.Zip(theirs)
            .Count(pair =>
                double.IsNaN(pair.Second)
                    ? !(pair.First >= 0)
                    : pair.First >= 0 && Math.Abs(Math.IEEERemainder(pair.First - pair.Second, 360)) < 0.1
            );
        Assert.InRange(agreeing, 0.999 * ours.Length, ours.Length);
    }

    [SkippableTheory]
    [InlineData("example/elevation.tif", 1.7, 3)]
    [InlineData("spearfish/sfdem.tif", 1.7, 3)]
    [InlineData("spearfish/sfdem.tif", 30, 0)]
    [InlineData("wake/elev_ned_30m.tif", 10, 20)]
    public void Visibility_IsThatOfGdalViewshed(string heights, double eye, double target)
    {
        Grid grid = Raster.Read(Data(heights)).Grid;
        (double X, double Y)[] points =
        [
            .. new[] { (0.3, 0.2), (0.5, 0.55), (0.8, 0.7) }.Select(at =>
                grid.Placement.At((at.Item1 * grid.Rows) + 0.3, (at.Item2 * grid.Columns) + 0.3)
            ),
        ];
        var theirs = new double[grid.Rows * grid.Columns];
        foreach ((double x, double y) in points)
        {
            Tools.Run(
                "gdal_viewshed",
                "-q",
                "-ox",
                $"{x}",
                "-oy",
                $"{y}",
                "-oz",
                $"{eye}",
                "-tz",
                $"{target}",
                "-vv",
                "1",
                Data(heights),
                files["gdal.tif"]
            );
            theirs = [.. theirs.Zip(Raster.Read(files["gdal.tif"]).Values, (sum, seen) => sum + (seen == 1 ? 1 : 0))];
        }

        Tools.Run(
            "ogr2ogr",
            "-a_srs",
            SystemOf(heights),
            "-oo",
            "X_POSSIBLE_NAMES=x",
            "-oo",
            "Y_POSSIBLE_NAMES=y",
            files["eyes.gpkg"],
            files.Write("eyes.csv", "x,y\n" + string.Join('\n', points.Select(at => $"{at.X},{at.Y}")))
        );
        double[] ours = Layer(
            heights,
            $"visible_from = 'eyes.gpkg', heights = '{Data(heights)}', eye = '{eye} m', target = {target}"
        ).Values;

        // Most land is hidden, so agreement is counted on the cells that either calls visible.
        (double Ours, double Theirs)[] seen = [.. ours.Zip(theirs).Where(pair => pair.First + pair.Second > 0)];
        Assert.InRange(seen.Length, ours.Length / 50, ours.Length);
        Assert.InRange(seen.Count(pair => pair.Ours == pair.Theirs), 0.995 * seen.Length, seen.Length);
    }

    [SkippableTheory]
    [InlineData("example/elevation.tif", "example/roads.geojson", "", 0.998)]
    [InlineData("spearfish/sfdem.tif", "spearfish/restricted.shp", "", 1)]
    [InlineData("spearfish/sfdem.tif", "spearfish/archsites.shp", "", 1)]
    [InlineData("spearfish/sfdem.tif", "spearfish/roads.shp", "", 0.995)]
    [InlineData("wake/elev_ned_30m.tif", "wake/lakes.shp", "", 0.9995)]
    [InlineData("wake/elev_ned_30m.tif", "wake/geology.shp", "PERIMETER", 0.9995)]
    public void Rasterising_BurnsTheSameCells(string grid, string vector, string field, double share)
    {
        Tools.Run(
            "gdal_rasterize",
            [
                "-q",
                "-init",
                "0",
                .. field == "" ? ["-burn", "1"] : new[] { "-a", field },
                .. Frame(grid),
                InGridsSystem(grid, vector),
                files["gdal.tif"],
            ]
        );
        AssertAgree(Layer(grid, $"vector = '{Data(vector)}', fill = 0{(field == "" ? "" : $", attribute = '{field}'")}"), 0, share);
    }

    // GDAL measures exactly only in SQL, so a sample of cells is compared. Half a metre allows for the datums.
    [SkippableTheory]
    [InlineData("example/elevation.tif", "example/streams.geojson", 0.001)]
    [InlineData("spearfish/sfdem.tif", "spearfish/roads.shp", 0.001)]
    [InlineData("spearfish/sfdem.tif", "spearfish/restricted.shp", 0.001)]
    [InlineData("wake/elev_ned_30m.tif", "wake/pointsources.shp", 2)]
    public void Distance_IsExact(string grid, string vector, double metres)
    {
        (Grid on, double[] ours) = Layer(grid, $"distance_to = '{Data(vector)}'");
        int[] cells = [.. Enumerable.Range(0, 40).Select(at => at * (ours.Length / 40) + (at * 7))];
        string sql =
            $"SELECT {string.Join(", ", cells.Select(cell => $"MIN(ST_Distance(geom, MakePoint{on.Placement.At((cell / on.Columns) + 0.5, (cell % on.Columns) + 0.5)})) AS d{cell}"))} FROM shapes";
        string[] theirs = Tools
            .Run("ogr2ogr", "-f", "CSV", "/vsistdout/", InGridsSystem(grid, vector), "-sql", sql)
            .Output.Split('\n')[1]
            .Split(',');
        Assert.All(cells.Zip(theirs), pair => Assert.Equal(double.Parse(pair.Second.Trim('"')), ours[pair.First], metres));
    }

    [SkippableTheory]
    [InlineData("example/soil.tif", 5)]
    [InlineData("wake/landclass96.tif", 6)]
    public void DistanceToAClass_IsThatOfGdalProximity(string raster, int value)
    {
        Tools.Run("gdal_proximity.py", "-q", Data(raster), files["gdal.tif"], "-values", $"{value}", "-distunits", "GEO", "-ot", "Float32");
        AssertAgree(Layer(raster, $"distance_to = '{Data(raster)}', in = [{value}]"), 0.01, 0.99);
    }

    [SkippableTheory]
    [InlineData("wake/elev_ned_30m.tif", "wake/landuse_r.tif", "nearest", 0, 1)]
    [InlineData("wake/elev_ned_30m.tif", "wake/landclass96.tif", "nearest", 0, 0.97)]
    [InlineData("wake/elev_ned_30m.tif", "wake/landuse_r.tif", "average", 0.001, 1)]
    [InlineData("wake/landuse_r.tif", "wake/elev_ned_30m.tif", "bilinear", 0.001, 1)]
    [InlineData("example/soil.tif", "example/elevation.tif", "bilinear", 0.5, 0.98, "EPSG:4326")]
    [InlineData("wake/elev_ned_30m.tif", "wake/landuse_r.tif", "nearest", 0, 0.97, "EPSG:26917")]
    public void Resampling_IsThatOfGdalwarp(string grid, string raster, string method, double tolerance, double share, string via = null)
    {
        string source = via is null ? Data(raster) : files["moved.tif"];
        if (via is not null)
            Tools.Run("gdalwarp", "-q", "-t_srs", via, "-ot", "Float32", "-dstnodata", "-9999", Data(raster), source);
        Tools.Run(
            "gdalwarp",
            [
                "-q",
                "-et",
                "0",
                "-r",
                method == "nearest" ? "near" : method,
                "-dstnodata",
                "nan",
                "-t_srs",
                SystemOf(grid),
                .. Frame(grid),
                source,
                files["gdal.tif"],
            ]
        );
        AssertAgree(Layer(grid, $"raster = '{source}', resample = '{method}'"), tolerance, share);
    }

    // The tolerance in metres allows for GDAL's choice among a datum's published shifts.
    [SkippableTheory]
    [InlineData(32633, 15.5, 47, 0.01)]
    [InlineData(32756, 151.2, -33.9, 0.01)]
    [InlineData(25832, 10.5, 52, 0.01)]
    [InlineData(3857, 10.5, 52, 0.01)]
    [InlineData(2154, 2.3, 48.9, 0.01)]
    [InlineData(3035, 20, 44, 0.01)]
    [InlineData(5070, -103, 44, 2)]
    [InlineData(3577, 150, -33, 2)]
    [InlineData(32119, -78.7, 35.8, 2)]
    [InlineData(2193, 174.8, -41.3, 0.01)]
    [InlineData(2157, -6.3, 53.3, 0.01)]
    [InlineData(2180, 21, 52.2, 0.01)]
    [InlineData(3826, 120.8, 24.5, 0.01)]
    [InlineData(27700, -1.5, 53, 3)]
    [InlineData(28992, 4.9, 52.4, 1)]
    [InlineData(2056, 8.5, 47.4, 1)]
    [InlineData(31467, 9.2, 48.8, 4)]
    [InlineData(23030, -3.7, 40.4, 12)]
    [InlineData(26713, -103.8, 44.4, 12)]
    public void Reprojection_ByCodeOrByPrjFile_IsThatOfGdal(int code, double lon, double lat, double metres)
    {
        double[] theirs =
        [
            .. Tools
                .Run("sh", "-c", $"echo {lon} {lat} | {Tools.Find("gdaltransform")} -s_srs EPSG:4326 -t_srs EPSG:{code} -output_xy")
                .Output.Split(' ')
                .Select(double.Parse),
        ];
        string Wkt(string dialect) => Tools.Run("gdalsrsinfo", "--single-line", "-o", dialect, $"EPSG:{code}").Output.Trim();
        foreach (
            Crs crs in new[]
            {
                Crs.FromEpsg((ushort)code),
                Crs.FromWkt(Wkt("wkt_esri")),
                Crs.FromWkt(Wkt("wkt1").Replace("AUTHORITY", "NOTE")),
            }
        )
        {
            (double x, double y) = Reprojection.Between(Crs.LonLat, crs, (lon, lat)).Apply(lon, lat);
            Assert.InRange(double.Hypot(x - theirs[0], y - theirs[1]), 0, metres);
            (x, y) = Reprojection.Between(crs, Crs.LonLat, (lon, lat)).Apply(x, y);
            Assert.InRange(double.Hypot(x - lon, y - lat), 0, 1e-6);
        }
    }

    public void Dispose() => files.Dispose();

    private static string Data(string name)
    {
        if (name.Split('/') is ["example", var file])
            return Tools.Example("landfill", file);
        string folder = Environment.GetEnvironmentVariable("SITING_RAW_DATA");
        Skip.If(folder is null, "This test needs the Spearfish and Wake layers.");
        return Path.Combine(folder, name);
    }

    private static string[] Frame(string grid) => ["-ot", "Float32", .. Raster.Read(Data(grid)).Grid.WarpArguments().Split(' ')];

    private static string SystemOf(string grid) => Tools.Run("gdalsrsinfo", "--single-line", "-o", "wkt1", Data(grid)).Output.Trim();

    private string InGridsSystem(string grid, string vector)
    {
        Tools.Run(
            "ogr2ogr",
            grid.StartsWith("wake", StringComparison.Ordinal) ? "-t_srs" : "-a_srs",
            SystemOf(grid),
            "-nln",
            "shapes",
            "-nlt",
            "GEOMETRY",
            files["shapes.gpkg"],
            Data(vector)
        );
        return files["shapes.gpkg"];
    }

    private Raster Layer(string grid, string keys)
    {
        string problem = files.Write(
            "p.toml",
            $"model = 'site'\ngrid = '{Data(grid)}'\n[layers]\nours = {{ {keys} }}\n[site]\ncells = 1\n[[factor]]\nlayer = 'ours'\n"
        );
        Preparation.Write(problem, files["out"], _ => { }, _ => { });
        return Raster.Read(files["out/ours.tif"]);
    }

    private void AssertAgree(Raster ours, double tolerance, double share = 1)
    {
        double[] theirs = Raster.Read(files["gdal.tif"]).Values;
        Assert.True(theirs.Distinct().Count() > 1, "GDAL's layer is blank.");
        Assert.InRange(
            ours.Values.Zip(theirs).Count(pair => pair.First.Equals(pair.Second) || Math.Abs(pair.First - pair.Second) <= tolerance)
                / (double)theirs.Length,
            share,
            1
        );
    }
}
