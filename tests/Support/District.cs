using System.Text.Json;
using Siting.Formats.Rasters;
using Siting.Geo;

namespace Siting.Tests.Support;

/// <summary>
/// A study small enough to work out by hand: 40 by 30 cells of 100 m. Land is dearer the further it is from the cell in
/// row 10 and column 30, and a village lies at the middle of the cell in row 20 and column 10.
/// </summary>
internal static class District
{
    public const double West = 500_000,
        North = 5_203_000;
    public const string Village = "Église \"St. O'Neil\" <script>alert(1)</script>";

    public static string Write(Scratch files, string more = "", string code = "EPSG:32633")
    {
        float[] prices =
        [
            .. Enumerable.Range(0, 1200).Select(cell => (float)(10 + Math.Abs((cell / 40) - 10) + Math.Abs((cell % 40) - 30))),
        ];
        GeoTiffWriter.Write(files["price.tif"], new Grid(30, 40, new Placement(West, North, 100, -100), Crs.FromCode(code)), prices);
        Features(files, "villages.geojson", code, (Village, "Point", At(20.5, 10.5)));
        Features(files, "rivers.geojson", code, ("Long River", "LineString", new[] { At(25, 0), At(25, 40) }));
        return $$"""
            model = 'site'
            grid = 'price.tif'
            [layers]
            village = { distance_to = 'villages.geojson' }
            river = { distance_to = 'rivers.geojson' }
            [[exclude]]
            layer = 'village'
            at_most = 600
            [[exclude]]
            layer = 'river'
            at_most = 100
            [site]
            cells = 9
            compactness = 5
            [[factor]]
            raster = 'price.tif'
            [[factor]]
            layer = 'river'
            curve = [[0, 0], [3000, 0.3]]
            {{more}}
            """;
    }

    public static double[] At(double row, double column) => [West + (100 * column), North - (100 * row)];

    public static double[][][] Box(double top, double left, double bottom, double right) =>
        [
            [At(top, left), At(top, right), At(bottom, right), At(bottom, left), At(top, left)],
        ];

    public static void Features(
        Scratch files,
        string name,
        string code,
        params (string Name, string Type, object Coordinates)[] features
    ) =>
        files.Write(
            name,
            JsonSerializer.Serialize(
                new
                {
                    type = "FeatureCollection",
                    crs = new { type = "name", properties = new { name = code } },
                    features = features.Select(feature => new
                    {
                        type = "Feature",
                        properties = new { name = feature.Name },
                        geometry = new { type = feature.Type, coordinates = feature.Coordinates },
                    }),
                }
            )
        );
}
