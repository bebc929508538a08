namespace Siting.Geo.Projections;

/// <summary>An ellipsoid, and how it lies against WGS 84.</summary>
/// <param name="Shift">Helmert's seven numbers, as position vectors. Empty for none, and null if unknown.</param>
/// <param name="ErrorMetres">About how far off that shift can be.</param>
internal sealed record Datum(string Name, double Axis, double InverseFlattening, double[]? Shift, double ErrorMetres = 0)
{
    // The figures are those of the EPSG registry. The modern national datums lie within a metre or two of WGS 84.
    private static readonly (int[] Codes, string[] Names, Datum Datum)[] Known =
    [
        ([4326], ["wgs1984", "wgs84", "worldgeodeticsystem1984"], new("WGS_1984", 6378137, 298.257223563, [])),
        (
            [4269, 4152, 4759, 6318, 4617, 4258, 4283, 7844, 4167, 4171, 4674, 3824, 4612, 6668, 4490, 4619, 4173, 4148, 4737],
            [
                "northamerican1983",
                "northamericandatum1983",
                "northamericandatumof1983",
                "nad83",
                "nad1983",
                "etrs",
                "etrf",
                "europeanterrestrial",
                "gda",
                "geocentricdatumofaustralia",
                "nzgd2000",
                "newzealandgeodeticdatum2000",
                "rgf",
                "reseaugeodesiquefrancais",
                "sirgas",
                "sistemadereferenciageocentrico",
                "twd1997",
                "taiwandatum1997",
                "jgd",
                "japanesegeodeticdatum",
                "china2000",
                "sweref99",
                "irenet95",
                "hartebeesthoek",
                "korea2000",
            ],
            new("GRS_1980", 6378137, 298.257222101, [])
        ),
        (
            [4277],
            ["osgb", "ordnancesurveyofgreatbritain"],
            new("OSGB_1936", 6377563.396, 299.3249646, [446.448, -125.157, 542.06, 0.15, 0.247, 0.842, -20.489], 2)
        ),
        (
            [4289],
            ["amersfoort"],
            new("Amersfoort", 6377397.155, 299.1528128, [565.4171, 50.3319, 465.5524, -0.398957, 0.343988, -1.87740, 4.0725], 1)
        ),
        ([4149, 4150], ["ch1903"], new("CH1903", 6377397.155, 299.1528128, [674.374, 15.056, 405.346, 0, 0, 0, 0], 2)),
        ([4314], ["deutscheshauptdreiecksnetz"], new("DHDN", 6377397.155, 299.1528128, [598.1, 73.7, 418.2, 0.202, 0.045, -2.455, 6.7], 3)),
        ([4230], ["european1950", "europeandatum1950"], new("European_Datum_1950", 6378388, 297, [-87, -98, -121, 0, 0, 0, 0], 10)),
        (
            [4267],
            ["northamerican1927", "northamericandatum1927", "nad27"],
            new("North_American_Datum_1927", 6378206.4, 294.9786982138982, [-8, 160, 176, 0, 0, 0, 0], 10)
        ),
    ];

    public static Datum Wgs84 => Known[0].Datum;

    /// <param name="code">Of the geographic system, or of the datum, which is 2000 more.</param>
    public static Datum? FromEpsg(int? code) =>
        Array.Find(Known, entry => entry.Codes.Any(own => own == code || (own < 5000 && own + 2000 == code))).Datum;

    public static Datum? FromName(string name)
    {
        string folded = WktNode.Fold(name.StartsWith("D_", StringComparison.Ordinal) ? name[2..] : name);
        return Array.Find(Known, entry => entry.Names.Any(own => folded.StartsWith(own, StringComparison.Ordinal))).Datum;
    }

    public bool Matches(Datum other) =>
        (Shift, other.Shift) is ([], []) || (WktNode.Fold(Name) == WktNode.Fold(other.Name) && Math.Abs(Axis - other.Axis) < 0.01);
}
