namespace Siting.Tests.Cluster.Combined;

/// <summary>A coordinate system, and where on its map a study lies. Places are drawn in metres from the study's south-west corner.</summary>
/// <param name="Epsg">Null for plain coordinates.</param>
internal sealed record Frame(string Name, int? Epsg, double West, double South, double XPerMetre, double YPerMetre)
{
    public static readonly Frame[] All =
    [
        new("no system", null, 0, 0, 1, 1),
        new("UTM", 32633, 500_000, 5_200_000, 1, 1),
        new("US feet", 2264, 2_000_000, 700_000, 3.28, 3.28),
        new("Web Mercator", 3857, 1_670_000, 5_940_000, 1.47, 1.47),
        new("northing first", 3035, 4_700_000, 2_680_000, 1, 1),
        new("another datum", 2100, 476_000, 4_205_000, 1, 1),
        new("degrees", 4326, 15, 47, 1 / 76_000.0, 1 / 111_000.0),
    ];

    public bool IsKnown => Epsg is not null;

    public bool IsDegrees => Epsg == 4326;

    public string Axes => IsDegrees ? "lon,lat" : "x,y";

    public double[] At(double east, double north) => [Math.Round(West + (east * XPerMetre), 7), Math.Round(South + (north * YPerMetre), 7)];
}
