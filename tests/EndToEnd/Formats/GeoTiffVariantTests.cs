using System.Text.Json.Nodes;
using Siting.Formats;
using Siting.Studies;
using Siting.Studies.Layers;
using Siting.Tests.Support;

namespace Siting.Tests.EndToEnd.Formats;

public sealed class GeoTiffVariantTests : IDisposable
{
    private readonly Scratch files = new();

    [SkippableTheory]
    [InlineData("-ot Int16 -co COMPRESS=ZSTD -co PREDICTOR=2", "1 2 NaN 4")]
    [InlineData("-ot Float32 -co COMPRESS=ZSTD -co PREDICTOR=3 -co TILED=YES", "1 2 NaN 4")]
    [InlineData("-ot Float64 -co COMPRESS=LZW -co PREDICTOR=2 -co ENDIANNESS=BIG", "1 2 NaN 4")]
    [InlineData("-ot Int16 -co COMPRESS=PACKBITS -co TILED=YES", "1 2 NaN 4")]
    [InlineData("-ot Int16 -a_scale 0.5 -a_offset 10", "10.5 11 NaN 12")]
    [InlineData("-ot Int16 -a_scale 2 -co PROFILE=GeoTIFF", "2 4 NaN 8")]
    [InlineData("-ot Int16 -a_nodata none -mask mask --config GDAL_TIFF_INTERNAL_MASK YES", "1 2 NaN 4")]
    [InlineData("-ot Int16 -a_nodata none -mask mask --config GDAL_TIFF_INTERNAL_MASK NO", "1 2 NaN 4")]
    [InlineData("-ot Int64 -co BIGTIFF=YES -co ENDIANNESS=BIG -co COMPRESS=DEFLATE -co PREDICTOR=2", "1 2 NaN 4")]
    [InlineData("-ot Float32 -co NBITS=16 -a_nodata 4 -srcwin 1 0 1 2", "2 NaN")]
    [InlineData("-ot Byte -a_nodata none -b 1 -b mask -co ALPHA=YES", "1 2 NaN 4")]
    [InlineData("-ot Int16 -co PROFILE=BASELINE", "1 2 NaN 4")]
    public void AsGdalWritesIt_ReadsAsItMeans(string options, string expected)
    {
        Tools.Run("gdal_translate", ["-q", .. options.Split(' '), files.Grid("plain.asc", "1 2", "-9999 4"), files["variant.tif"]]);
        Assert.Equal(expected, string.Join(' ', Raster.Read(files["variant.tif"]).Values));
    }

    [SkippableFact]
    public void ASparseCloudOptimisedFile_WithOverviews_HasMissingCellsWhereItHasNoBlocks()
    {
        string[] options = "-q -of COG -co SPARSE_OK=YES -co BLOCKSIZE=128 -srcwin -200 -150 400 300 -ot Int16 -b mask -b 1".Split(' ');
        Tools.Run("gdal_translate", [.. options, files.Grid("plain.asc", "1 2", "-9999 4"), files["sparse.tif"]]);
        Assert.Equal(
            [((150 * 400) + 200, 1), ((150 * 400) + 201, 2), ((151 * 400) + 201, 4)],
            Raster.Read(files["sparse.tif"], band: 2).Values.Index().Where(cell => !double.IsNaN(cell.Item))
        );
    }

    [SkippableFact]
    public void Inspect_AgreesWithGdalOnItsOwnTestFiles()
    {
        string folder = Environment.GetEnvironmentVariable("SITING_FORMAT_SAMPLES");
        Skip.If(folder is null, "This test needs GDAL's sample files, and their expected.csv.");
        Assert.All(File.ReadLines(Path.Combine(folder, "expected.csv")).Skip(1).Select(line => line.Split(',')), row =>
        {
            JsonObject found;
            try
            {
                found = Inspection.Of(Path.Combine(folder, row[0]), 1, null, _ => { });
            }
            catch (InputException refusal) when (row[^1] == "1")
            {
                Assert.Contains("gdal", refusal.Message);
                return;
            }

            string[] names = ["rows", "columns", "missing", "min", "max", "sum"];
            double[] ours =
            [
                .. names
                    .Select(name => found[name])
                    .Concat(found["transform"]?.AsArray() ?? [])
                    .OfType<JsonNode>()
                    .Select(value => double.Parse(value.ToJsonString())),
            ];
            double[] theirs = [.. string.Join(' ', row[1..^1]).Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(double.Parse)];
            Assert.Equal(theirs, ours, (one, other) => Math.Abs(one - other) <= 1e-6 * Math.Abs(one));
        });
    }

    [Fact]
    public void Inspect_SaysHowATableIsUnderstood()
    {
        JsonNode found = Running
            .Siting("inspect", files.Write("t.csv", "Towns\nID;Longitude;Population\n007;15,5;12\n8;16,25;\n"), "--json")
            .Json;
        Assert.Equal(
            (2, "text", "lon", 16.25, 1),
            (
                (int)found["header_line"],
                (string)found["fields"][0]["type"],
                (string)found["fields"][1]["serves_as"],
                (double)found["fields"][1]["max"],
                (int)found["fields"][2]["empty"]
            )
        );
    }

    public void Dispose() => files.Dispose();
}
