using System.Text.Json.Nodes;
using Siting.Formats;
using Siting.Formats.Rasters;
using Siting.Geo;
using Siting.Studies.Layers;
using Siting.Tests.Support;

namespace Siting.Tests.EndToEnd.Formats;

public sealed class RasterTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [SkippableTheory]
    [InlineData("-ot Byte")]
    [InlineData("-ot Int16 -co COMPRESS=LZW -co PREDICTOR=2")]
    [InlineData("-ot UInt16 -co COMPRESS=DEFLATE -co PREDICTOR=2 -co ENDIANNESS=BIG")]
    [InlineData("-ot Int32 -co COMPRESS=PACKBITS -co BLOCKYSIZE=7")]
    [InlineData("-ot Float32 -co COMPRESS=DEFLATE -co PREDICTOR=3 -co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16")]
    [InlineData("-ot Float64 -co BIGTIFF=YES -mo AREA_OR_POINT=Point")]
    [InlineData("-b 1 -b 1 -co INTERLEAVE=BAND -co COMPRESS=DEFLATE")]
    [InlineData("-co PROFILE=BASELINE -co TFW=YES")]
    public void Read_WhatGdalWrote_EqualsItsSource(string options)
    {
        string source = scratch.RandomGrid("source.asc", 37, 1);
        Tools.Run("gdal_translate", ["-a_nodata", "50", .. options.Split(' '), source, scratch["copy.tif"]]);
        Raster expected = Raster.Read(source),
            read = Raster.Read(scratch["copy.tif"]);
        Assert.Equal(expected.Values.Select(value => value == 50 ? double.NaN : value), read.Values);
        Assert.Equal(new Placement(1000, 2000 + (37 * 30), 30, -30), read.Grid.Placement);
    }

    [SkippableTheory]
    [InlineData("GTiff", "EPSG:26713")]
    [InlineData("GTiff", "EPSG:2264")]
    [InlineData("GTiff", "+proj=lcc +lat_0=33.75 +lon_0=-79.1 +lat_1=36.2 +lat_2=34.3 +x_0=609601.22 +datum=NAD83")]
    [InlineData("AAIGrid", "EPSG:32633")]
    [InlineData("AAIGrid", "EPSG:4326")]
    public void SitesTif_InGdal_HasTheInputsGridAndCrs(string format, string crs)
    {
        Tools.Run(
            "gdal_translate",
            "-of",
            format,
            "-a_srs",
            crs,
            "-a_ullr",
            "10",
            "50",
            "13",
            "48.5",
            scratch.RandomGrid("source.asc", 12, 1),
            scratch["cost.grid"]
        );
        string problem = scratch.Write("p.toml", "model = 'site'\n[site]\ncells = 6\n[[factor]]\nraster = 'cost.grid'");
        JsonNode result = Running.Siting("solve", problem, "--json", "--out", scratch["out"]).Json;

        JsonNode input = Tools.Run("gdalinfo", "-json", "-proj4", scratch["cost.grid"]).Json,
            output = Tools.Run("gdalinfo", "-json", "-proj4", scratch["out/sites.tif"]).Json;
        Assert.Equal(input["geoTransform"].ToJsonString(), output["geoTransform"].ToJsonString());
        Assert.Equal((string)input["coordinateSystem"]["proj4"], (string)output["coordinateSystem"]["proj4"]);
        Tools.Run("gdal_translate", "-of", "AAIGrid", scratch["out/sites.tif"], scratch["sites.asc"]);
        double[] cells = Raster.Read(scratch["sites.asc"]).Values;
        Assert.Equal(
            result["solutions"][0]["cells"].AsArray().Select(cell => ((int)cell[0] * 12) + (int)cell[1]),
            Enumerable.Range(0, 144).Where(cell => cells[cell] == 1)
        );
    }

    [Fact]
    public void Read_CutOffTiff_IsRefused()
    {
        GeoTiffWriter.Write(scratch["whole.tif"], new Grid(40, 40), [.. Enumerable.Range(0, 1600).Select(cell => (byte)(cell * cell))]);
        byte[] whole = File.ReadAllBytes(scratch["whole.tif"]);
        for (int length = 0; length < whole.Length - 8; length += 13)
        {
            File.WriteAllBytes(scratch["cut.tif"], whole[..length]);
            Assert.Contains("cut.tif", Assert.Throws<InputException>(() => Raster.Read(scratch["cut.tif"])).Message);
        }
    }
}
