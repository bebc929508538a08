using System.Text;
using Siting.Bench.Targets;
using Siting.Library;
using Siting.SearchCore.Engine;
using Siting.Seed.Local;
using Siting.Seed.Storage;
using Siting.Studies;
using Siting.Studies.Layers;
using Siting.Studies.Plans;
using Siting.Studies.Problems;
using Siting.Studies.Site.Kao;
using Siting.Tests.Support;

namespace Siting.Tests.EndToEnd.Formats.Mutation;

/// <summary>A sound file, and what a user would do with it.</summary>
/// <param name="Read">Gives a study to solve, a raster, or anything else.</param>
/// <param name="Pack">Makes the file from its content, where a checksum would otherwise stop every change at the door.</param>
internal sealed record Sample(string Path, Func<object> Read, Func<byte[], byte[]> Pack = null)
{
    public byte[] Content { get; } = File.ReadAllBytes(Path);

    public void Write(byte[] content) => File.WriteAllBytes(Path, Pack?.Invoke(content) ?? content);
}

/// <summary>Small files for each reader.</summary>
internal sealed class Samples(Scratch files)
{
    private const string Shapes =
            """
                { "type": "FeatureCollection", "crs": { "type": "name", "properties": { "name": "EPSG:32633" } }, "features": [
                { "type": "Feature", "properties": { "id": "Brück", "weight": 2.5, "kind": 1 }, "geometry": { "type": "Polygon", "coordinates":
                  [[[1000, 2000], [1100, 2000], [1100, 2110], [1000, 2000]], [[1060, 2010], [1090, 2040], [1090, 2010], [1060, 2010]]] } },
                { "type": "Feature", "properties": { "id": "007", "weight": 4, "kind": 2 }, "geometry": { "type": "MultiPolygon", "coordinates":
                  [[[[1120, 2120], [1150, 2120], [1150, 2170], [1120, 2120]]], [[[1000, 2120], [1030, 2120], [1030, 2150], [1000, 2120]]]] } } ] }
                """,
        Towns = "id,x,y,residents,waste,fixed_cost,capacity,existing\nA,0,0,10,4,5,20,0\n007,3,4,20,8.5,6,20,0\nC,20,0,7,3,2,9,1\n",
        Land = "model = 'site'\ngrid = 'land.asc'\nsite.cells = 3\n";

    public Sample[] Of(string reader)
    {
        files.RandomGrid("land.asc", 6, 1);
        files.Write("towns.csv", Towns);
        files.Write("shapes.geojson", Shapes);
        return reader switch
        {
            "GeoTIFF" => [.. Tiffs()],
            "ASCII grid" => Grids(),
            "table" => Tables(),
            "workbook" => Books(),
            "vector file" => Vectors(),
            "download" => Downloads(),
            "roads" => Roads(),
            "problem file" => Problems(),
            "option file" => Options(),
            "plan" => Plans(),
            _ => [.. Checkpoints()],
        };
    }

    private static void Quiet(string warning) => Assert.NotEmpty(warning);

    private Sample Inspected(string name, string layer = null) =>
        new(files[name], () => Inspection.Of(files[layer ?? name], 1, null, Quiet).ToJsonString());

    private Sample Studied(string name, string problem) => new(files[name], () => new ProblemFile(files["p.toml"], problem).Read(Quiet));

    private Sample AsFactor(string name, string layer = null) =>
        Studied(name, $"model = 'site'\nsite.area = '0.2 ha'\n[[factor]]\nraster = '{layer ?? name}'");

    private IEnumerable<Sample> Tiffs()
    {
        string[] ways =
        [
            "-ot Byte -a_srs EPSG:2264 -co NBITS=7 -a_nodata 0",
            "-ot Int16 -a_srs +proj=laea -a_scale 2 -co COMPRESS=LZW -co PREDICTOR=2 -co ENDIANNESS=BIG -co BLOCKYSIZE=2",
            "-ot Float32 -co COMPRESS=ZSTD -co PREDICTOR=3 -co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16 -co BIGTIFF=YES",
            "-ot Float64 -b 1 -b 1 -co INTERLEAVE=BAND -co COMPRESS=PACKBITS -mask mask --config GDAL_TIFF_INTERNAL_MASK YES",
            "-ot Int32 -a_srs EPSG:32633 -a_scale 2 -co COMPRESS=DEFLATE -co PROFILE=BASELINE -co TFW=YES",
        ];
        foreach ((int at, string way) in ways.Index())
        {
            Tools.Run("gdal_translate", ["-q", .. way.Split(' '), files["land.asc"], files[$"{at}.tif"]]);
            yield return new Sample(files[$"{at}.tif"], () => Raster.Read(files[$"{at}.tif"]));
            yield return Inspected($"{at}.tif");
        }

        yield return AsFactor("1.tif");
        yield return AsFactor("4.tfw", "4.tif");
        yield return AsFactor("4.tif.aux.xml", "4.tif");
    }

    private Sample[] Grids()
    {
        files.Write(
            "grass.txt",
            "north: 2150\nsouth: 2000\neast: 1100\nwest: 1000\nrows: 3\ncols: 2\nnull: *\nmultiplier: 2\n1 2\n* 4\n5 6.5\n"
        );
        files.Write("bare.txt", "1 2 3\n4 5 6\n");
        files.Write("land.prj", Tools.Run("gdalsrsinfo", "-o", "wkt_esri", "EPSG:32119").Output);
        files.Write("grass.prj", Tools.Run("gdalsrsinfo", "-o", "wkt2", "EPSG:32119").Output);
        string moved = $"{Land}[[factor]]\nraster = 'grass.txt'\nresample = 'bilinear'";
        return
        [
            Inspected("land.asc"),
            Inspected("grass.txt"),
            AsFactor("land.asc"),
            AsFactor("grass.txt"),
            AsFactor("land.prj", "land.asc"),
            AsFactor("grass.prj", "grass.txt"),
            Studied("land.prj", moved),
            Studied("bare.txt", "model = 'site'\nheaderless = true\nsite.cells = 2\n[[factor]]\nraster = 'bare.txt'"),
        ];
    }

    private static string Cover(string table, string more = "") =>
        $"model = 'cover'\ndemand = '{table}'\n{more}\n[level1]\ncount = 1\nradius = 5\n[level2]\ncount = 1\nradius = 18\n";

    private static string Waste(string more = "") =>
        $"model = 'undesirable'\nusers = 'towns.csv'\ncandidates = 'towns.csv'\ntransport_cost = 0.5\nimpact_radius = 6\nmin_separation = 4\n{more}\n";

    private Sample[] Tables()
    {
        files.Write("german.csv", "Orte\n\nID;Longitude;Latitude;Population\n\"A;1\";13,5;52,25;1.234,5\nB;13,6;52,3;17\n");
        files.Write("list.csv", "from,to,distance\nA,A,0\nA,007,2\n007,007,0\n007,C,9.5\nC,C,0\nC,A,inf\n");
        files.Write("matrix.csv", ",A,007,C\nA,0,2,\n007,9,0,4\nC,inf,1,0\n");
        return
        [
            Inspected("german.csv"),
            Inspected("matrix.csv"),
            Studied("german.csv", Cover("german.csv")),
            Studied("towns.csv", Cover("towns.csv")),
            Studied("towns.csv", Waste()),
            Studied("list.csv", Cover("towns.csv", "distances = 'list.csv'")),
            Studied("matrix.csv", Waste("distances = 'matrix.csv'")),
        ];
    }

    private Sample[] Books()
    {
        Tools.Run("ogr2ogr", "-oo", "AUTODETECT_TYPE=YES", files["gdal.xlsx"], files["towns.csv"]);
        files.Write("own.xlsx", Workbooks.Rows(Towns));
        return
        [
            Inspected("gdal.xlsx"),
            Studied("own.xlsx", Cover("own.xlsx")) with
            {
                Pack = rows => Workbooks.Of(Encoding.UTF8.GetString(rows)),
            },
        ];
    }

    private Sample[] Vectors()
    {
        Tools.Run("ogr2ogr", "-dim", "XYZ", "-lco", "ENCODING=UTF-8", files["shapes.shp"], files["shapes.geojson"]);
        Tools.Run("ogr2ogr", "-lco", "SPATIAL_INDEX=NO", files["shapes.gpkg"], files["shapes.geojson"]);
        Sample Laid(string name) =>
            Studied(
                name,
                $"{Land}layers.a = {{ vector = '{name}', attribute = 'kind', fill = 0 }}\nlayers.b = {{ distance_to = '{name}' }}\n"
                    + "[[factor]]\nlayer = 'a'\n[[factor]]\nlayer = 'b'"
            );
        return
        [
            .. "shp shx dbf prj cpg".Split(' ').Select(ending => Inspected($"shapes.{ending}", "shapes.shp")),
            Inspected("shapes.gpkg"),
            Inspected("shapes.geojson"),
            Laid("shapes.shp"),
            Laid("shapes.geojson"),
            Studied("shapes.geojson", Cover("shapes.geojson")),
        ];
    }

    private Sample[] Downloads()
    {
        Tools.Run("ogr2ogr", "-f", "LIBKML", files["shapes.kml"], files["shapes.geojson"]);
        Tools.Run("ogr2ogr", "-f", "LIBKML", files["shapes.kmz"], files["shapes.geojson"]);
        Tools.Run("ogr2ogr", files["shapes.shp.zip"], files["shapes.geojson"]);
        files.Write("od.csv", "OriginID,DestinationID,DestinationRank,Total_Minutes\nA,A,1,0\nA,007,2,4.5\n007,C,1,3\nC,C,1,0\n");
        Tools.Run("ogr2ogr", "-q", "-f", "ESRI Shapefile", "-oo", "AUTODETECT_TYPE=NO", files["od.dbf"], files["od.csv"]);
        files.Write("land.prj", Tools.Run("gdalsrsinfo", "-o", "wkt1", "EPSG:32633").Output);
        files.Write("world.asc", File.ReadAllText(files["land.asc"]));
        files.Write("world.prj", Tools.Run("gdalsrsinfo", "-o", "wkt_esri", "ESRI:54009").Output);
        const string Far =
            "model = 'site'\ngrid = 'world.asc'\nsite.area = '0.2 ha'\nlayers.a = { slope_of = 'world.asc' }\nlayers.b = { distance_to = 'well.kml' }\n"
            + "factor = [{ layer = 'a' }, { layer = 'b' }]\nresults = { count = 2, min_distance = '40 m' }";
        files.Write(
            "well.kml",
            "<kml><Placemark><LineString><coordinates>0.01,0.017 0.02,0.018</coordinates></LineString></Placemark></kml>"
        );
        return
        [
            Inspected("shapes.kml"),
            Inspected("shapes.kmz"),
            Inspected("shapes.shp.zip"),
            Studied("shapes.kml", Cover("shapes.kml")),
            Studied("shapes.kml", $"{Land}layers.a = {{ vector = 'shapes.kml' }}\n[[factor]]\nlayer = 'a'"),
            Studied("od.dbf", Cover("towns.csv", "distances = 'od.dbf'")),
            Studied("world.prj", Far),
            Studied("world.asc", Far),
            Studied("well.kml", Far),
            Studied("towns.csv", Cover("towns.csv", "epsg = 3857")),
        ];
    }

    private Sample[] Problems()
    {
        const string Factors = "[[factor]]\nname = 'a'\nraster = \"land.asc\"\nweight = 2\n[[factor]]\nname = 'b'\nraster = 'land.asc'\n";
        string[] texts =
        [
            $"model = 'site'\ngoal = 'max'\n[site]\ncells = [2, 3]\ncompactness = 1.5\nmax_half_perimeter = 4\nmax_corners = 2\nmax_bridge = 1\nmax_reach_x = 2\ncutoff = 3\nholes = false\n{Factors}min_total = 4\nmax_value = 95\n[results]\ncount = 2\nmin_distance = 40\n",
            $"{Land}layers.s = {{ slope_of = 'land.asc' }}\nlayers.d = {{ distance_to = 'shapes.geojson', where = {{ kind = [1] }} }}\n[[exclude]]\nlayer = 'd'\nabove = 500\n[[factor]]\nlayer = 's'\ncurve = [[0, 60], [8, 1]]\n[[factor]]\nlayer = 'd'\nrescale = [1, 100]\n[weights]\npairwise = [['s', 'd', 3]]\n",
            $"model = 'site'\n[site]\narea = '0.2 ha'\nperimeter_slack = '10%'\n{Factors}[two_stage]\nblock = 2\nmax_blocks = 4\nmax_side = 2\nmin_open_share = 0.5\n",
            $"{Land}{Factors}goal = 'max'\n[results]\nnoninferior = true\nlimit = 50\n",
            Cover("towns.csv", "method = 'paper'\ncolumns.weight = 'waste'"),
            Waste("max_sites = 2\nmax_haul = 30\nmax_cost_increase = '23.5%'"),
        ];
        return
        [
            .. texts
                .Select((text, at) => files.Write($"{at}.toml", text))
                .Select(path => new Sample(path, () => ProblemFile.Read(path, Quiet))),
        ];
    }

    private Sample[] Roads()
    {
        var roads = new RandomRoads(1);
        files.Write(
            "places.csv",
            $"id,x,y\n{string.Concat(roads.MainPoints.Take(4).Select(point => $"p{point},{roads.Points[point].X},{roads.Points[point].Y}\n"))}"
        );
        files.Write("a.osm", roads.AsOsm());
        files.Write("a.geojson", roads.AsGeoJson());
        files.Write("a.csv", roads.AsTable());
        Tools.Run("osmium", "cat", files["a.osm"], "-o", files["a.pbf"]);
        Tools.Run("osmium", "cat", files["a.osm"], "-f", "pbf,pbf_compression=none", "-o", files["plain.pbf"]);
        Sample Driven(string name, string keys = "") =>
            Studied(
                name,
                $"model = 'cover'\nepsg = 32633\ndemand = 'places.csv'\nlevel1 = {{ count = 1, radius = '9 min' }}\n[network]\nroads = '{name}'\n{keys}"
            );
        return
        [
            Driven("a.osm"),
            Driven("a.pbf"),
            Driven("plain.pbf"),
            Driven("a.geojson", "speed = 'kmh'\noneway = 'way'\njoin_within = 50"),
            Driven("a.csv"),
            Studied("land.asc", "model = 'cover'\ndemand = 'land.asc'\ndemand_cell_size = 60\nlevel1 = { count = 1, radius = 70 }"),
        ];
    }

    private Sample[] Options()
    {
        string mask = files.Write("mask.txt", "1 1 1\n1 0 1\n1 1 1\n"),
            factor = files.Write("factor.txt", "1 2 3\n4 5 6\n7 8 9\n"),
            options = files.Write(
                "options.txt",
                "# sizes\nAREAmin=2;\nAREAmax = 3;\nw0 = 10; w1 = 1;\nU0 = 5;\nu1 = 8;\nL1 = 2;\ncurrBestObj = 800;\nalternative = false;\ncheckNoninferior=false;\ncheckHcon=3;\nmaxCornerGrids=3;\n"
            );
        return [new(options, () => new ProblemFile("options", Sitecomp.ToToml(mask, [factor], options, Quiet)).Read(Quiet))];
    }

    private Sample[] Plans()
    {
        Sample Evaluated(string problem, string name, string plan)
        {
            IStudy study = new ProblemFile(files["p.toml"], problem).Read();
            return new Sample(files.Write(name, plan), () => PlanFile.Evaluate(study, files[name], _ => { }));
        }

        const string Site = $"{Land}[[factor]]\nraster = 'land.asc'";
        return
        [
            Evaluated(Site, "site.json", """{ "model": "site", "solutions": [{ "cells": [[0, 1], [0, 2], [1, 2]] }] }"""),
            Evaluated(Site, "site.csv", "row,column\n0,1\n0,2\n1,2\n"),
            Evaluated(Site, "site.geojson", Shapes),
            Evaluated(Cover("towns.csv"), "cover.json", """{ "level1": ["A"], "level2": ["007"] }"""),
            Evaluated(Cover("towns.csv"), "cover.csv", "id,level\nA,1\n007,2\n"),
            Evaluated(Waste(), "waste.json", """{ "open": ["A", "C"], "assignment": { "A": "A", "007": "A", "C": "C" } }"""),
            Evaluated(Waste(), "waste.csv", "user,site\nA,A\n007,A\nC,C\n"),
        ];
    }

    private IEnumerable<Sample> Checkpoints()
    {
        string fixtures = Path.Combine(Tools.Repository, "tests", "Fixtures");
        foreach (string model in (string[])["site", "cover", "undesirable"])
        {
            string folder = Directory.CreateDirectory(files[$"{model}/checkpoint"]).FullName;
            foreach (string file in Directory.GetFiles(Path.Combine(fixtures, "format1", model, "checkpoint")))
                File.Copy(file, Path.Combine(folder, Path.GetFileName(file)));
            var input = new JobInput(Problem.Load(Path.Combine(fixtures, "inputs", $"{model}.toml")));
            object Resume()
            {
                using var checkpoints = new LocalCheckpoints(files[model], input, Quiet);
                return checkpoints.Resume(new SearchRules()).Snapshot().Conclude();
            }

            string checkpoint = Path.Combine(folder, "checkpoint");
            byte[] Seal(byte[] payload)
            {
                ChecksummedFile.Write(files["sealed"], payload);
                return File.ReadAllBytes(files["sealed"]);
            }

            yield return new Sample(checkpoint, Resume);
            File.WriteAllBytes(checkpoint, ChecksummedFile.Read(checkpoint));
            yield return new Sample(checkpoint, Resume, Seal);
        }
    }
}
