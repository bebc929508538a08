using Siting.Geo.Projections;

namespace Siting.Geo.Systems;

/// <summary>
/// What a system's definition means, however it was spelled. Coordinates come in a GIS's order: east before north, and
/// other directions as the definition lists them.
/// </summary>
internal sealed class MapSystem
{
    private const double Degree = Math.PI / 180;
    private readonly Ellipsoid figure;
    private readonly ProjectionParameters terms = new();
    private readonly string method;
    private readonly Projection? projection;

    // Degrees east of Greenwich, and the degrees or metres of a unit.
    private readonly double meridian,
        unit;

    // What x and y count, as multiples of east and north.
    private readonly (int East, int North) xAxis = (1, 0),
        yAxis = (0, 1);

    private MapSystem(WktNode root, WktNode globe, WktNode datum, Ellipsoid figure)
    {
        (Datum, this.figure, IsGeographic) = (new Datum(datum, figure), figure, root == globe);
        double angle = globe.Child("UNIT")?.Number(1) ?? Degree;
        angle = Math.Abs(angle - Degree) < 1e-9 ? Degree : angle;

        // The prime meridian is in degrees, but for Paris, which some programs give in grads.
        meridian = globe.Child("PRIMEM")?.Number(1) ?? 0;
        meridian *= Math.Abs(meridian - 2.5969213) < 1e-6 ? 0.9 : 1;
        unit = IsGeographic ? angle / Degree : root.Child("UNIT")?.Number(1) ?? 1;
        method = MethodOf(root);
        if (IsGeographic)
            return;
        foreach (WktNode term in root.Children)
        {
            if (term.Keyword == "PARAMETER")
                Note(WktNode.Fold(term.Name), term.Number(1), angle);
        }

        if (Axes(root) is not var (x, y))
            return;
        (xAxis, yAxis) = (x, y);
        try
        {
            projection = terms is { Others.Count: 0, Scale: > 0.5 and < 2 } ? Methods.Find(method, terms, figure) : null;
        }
        catch (Exception error) when (error.GetBaseException() is ArgumentException)
        {
            // The parameters make no projection, so the system stays unknown.
        }
    }

    public Datum Datum { get; }

    public bool IsGeographic { get; }

    /// <summary>Its coordinates can be placed on the globe.</summary>
    public bool IsKnown => IsGeographic || projection is not null;

    /// <summary>About so much, in its own unit.</summary>
    public double HundredMetres => (IsGeographic ? 0.001 : 100) / unit;

    /// <summary>After how much of x the map repeats. Null if it does not.</summary>
    public double? Period =>
        IsGeographic ? 360 / unit
        : projection is { IsCylindrical: true } && xAxis == (1, 0) ? 2 * projection.Forward(Math.PI, 0).X / unit
        : null;

    /// <summary>Null if it is on no Earth.</summary>
    /// <param name="root">In the first version of WKT.</param>
    public static MapSystem? Of(WktNode root) =>
        (root.Keyword == "GEOGCS" ? root : root.Child("GEOGCS")) is { } globe
        && globe.Child("DATUM") is { } datum
        && datum.Child("SPHEROID") is { } shape
        && (shape.Number(1), shape.Number(2)) is ( > 6e6 and < 7e6 and var axis, (0 or > 100) and var inverse)
        && new MapSystem(root, globe, datum, new Ellipsoid(axis, inverse))
            is { unit: > 1e-6 and < 1e6, meridian: >= -360 and <= 360 } system
            ? system
            : null;

    /// <summary>In degrees on its own datum. A longitude may lie beyond 180, so that it has no jump within the map.</summary>
    public (double Lon, double Lat) ToGlobe(double x, double y)
    {
        if (IsGeographic)
            return Math.Abs(y * unit) <= 90 + 1e-6 ? ((x * unit) + meridian, y * unit) : Projection.Nowhere;
        (double east, double north) = ((x * xAxis.East) + (y * yAxis.East), (x * xAxis.North) + (y * yAxis.North));
        (double lon, double lat) = projection!.Inverse((east * unit) - terms.East, (north * unit) - terms.North);
        return (projection.IsCylindrical || Math.Abs(lon) <= Math.PI + 1e-9) && Math.Abs(lat) <= Projection.Pole + 1e-9
            ? (((lon + terms.Lon) / Degree) + meridian, lat / Degree)
            : Projection.Nowhere;
    }

    /// <summary>The inverse of <see cref="ToGlobe"/>. On a map that repeats, x has no jump either.</summary>
    public (double X, double Y) FromGlobe(double lon, double lat)
    {
        if (IsGeographic)
            return ((lon - meridian) / unit, lat / unit);
        double turn = ((lon - meridian) * Degree) - terms.Lon;
        if (!projection!.IsCylindrical && Math.Abs(turn) > Math.PI + 1e-12)
            turn = Math.IEEERemainder(turn, Math.Tau);
        (double east, double north) = projection.Forward(turn, lat * Degree);
        (east, north) = ((east + terms.East) / unit, (north + terms.North) / unit);
        return ((east * xAxis.East) + (north * xAxis.North), (east * yAxis.East) + (north * yAxis.North));
    }

    /// <summary>Where a point of the map lies in space.</summary>
    public Vector3d InSpace(double x, double y) =>
        ToGlobe(x, y) is var (lon, lat) ? Datum.Figure.InSpace(lon * Degree, lat * Degree) : default;

    /// <summary>Both give a longitude and latitude the same coordinates, whatever their datums, and even if their method is unknown.</summary>
    public bool ProjectsLike(MapSystem other)
    {
        if (!IsKnown || !other.IsKnown)
            return (method, xAxis, yAxis) == (other.method, other.xAxis, other.yAxis)
                && Math.Abs(unit - other.unit) + Math.Abs(meridian - other.meridian) + (Math.Abs(figure.Axis - other.figure.Axis) / 1e7)
                    < 1e-8
                && terms.Matches(other.terms);
        (double lon, double lat) = ((terms.Lon / Degree) + meridian, Math.Clamp((terms.Lat ?? terms.Parallel1 ?? 0) / Degree, -70, 70));
        double centimetre = HundredMetres / 10_000;
        bool Agree(double east, double north) =>
            (FromGlobe(lon + east, lat + north), other.FromGlobe(lon + east, lat + north)) is var ((x, y), (otherX, otherY))
            && double.Hypot(x - otherX, y - otherY) < centimetre;
        return IsGeographic == other.IsGeographic && Agree(2, 1) && Agree(-3, 8) && Agree(1, -9);
    }

    // Many programs write Web Mercator as the plain one, and tell them apart by a note, by the name or by a round Earth.
    private static string MethodOf(WktNode root) =>
        (WktNode.Fold(root.Child("PROJECTION")?.Name ?? ""), root.Child("EXTENSION")?.Text ?? "") switch
        {
            ("mercator" or "mercator1sp" or "mercator2sp", var note)
                when note.Contains("+b=6378137", StringComparison.Ordinal)
                    || root.Code is "EPSG:3857" or "EPSG:900913"
                    || Array.Exists(["pseudo", "webmercator", "google"], WktNode.Fold(root.Name).Contains)
                    || root.Children.Exists(term => WktNode.Fold(term.Name) == "semiminor" && term.Number(1) == Ellipsoid.Wgs84.Axis) =>
                "mercatorauxiliarysphere",
            ("goodehomolosine", _) => "interruptedgoodehomolosine",
            var (name, _) => name,
        };

    private static (int East, int North) Direction(WktNode axis) =>
        axis.Values[^1].ToUpperInvariant() switch
        {
            "EAST" => (1, 0),
            "WEST" => (-1, 0),
            "NORTH" => (0, 1),
            "SOUTH" => (0, -1),
            _ => (0, 0),
        };

    private void Note(string name, double value, double angle)
    {
        switch (name)
        {
            case "centralmeridian" or "longitudeofcenter" or "longitudeoforigin" or "straightverticallongitudefrompole":
                terms.Lon = value * angle;
                break;
            case "latitudeoforigin" or "latitudeofcenter":
                terms.Lat = value * angle;
                break;
            case "standardparallel1" or "pseudostandardparallel1" or "latitudeofstandardparallel" or "latitudeofpseudostandardparallel":
                terms.Parallel1 = value * angle;
                break;
            case "standardparallel2":
                terms.Parallel2 = value * angle;
                break;
            case "azimuth" or "colatitudeofconeaxis":
                terms.Azimuth = value * angle;
                break;
            case "rectifiedgridangle" or "xyplanerotation":
                terms.Skew = value * angle;
                break;
            case "scalefactor" or "scalefactoronpseudostandardparallel" or "ellipsoidscalingfactor":
                terms.Scale = value;
                break;
            case "falseeasting":
                terms.East = value * unit;
                break;
            case "falsenorthing":
                terms.North = value * unit;
                break;
            case "height" or "projectionplaneoriginheight":
                terms.Height = value * unit;
                break;
            case "option" when (method, value) is ("interruptedgoodehomolosine", 1):
            case "xscale" or "yscale" when value == 1:
            case "semimajor" when Math.Abs(value - figure.Axis) < 0.01:
            case "semiminor" when method == "mercatorauxiliarysphere" || Math.Abs(value - (figure.Axis * (1 - figure.Flattening))) < 0.01:
                break;
            case var _ when value != 0:
                terms.Others[name] = value;
                break;
        }
    }

    // Null where the directions are in doubt.
    private ((int, int) X, (int, int) Y)? Axes(WktNode root)
    {
        ((int, int), (int, int)) usual = ((1, 0), (0, 1)),
            westAndSouth = ((-1, 0), (0, -1)),
            southAndWest = ((0, -1), (-1, 0));

        // ESRI lists no axes. It turns a map round with a negative scale, and Krovak's by parameters of its own.
        if (terms.Scale < 0)
        {
            (terms.Scale, terms.East, terms.North) = (-terms.Scale, -terms.East, -terms.North);
            return westAndSouth;
        }

        if (method == "krovak" && terms.Skew is { } turn)
            return turn == 0 ? southAndWest
                : Math.Abs(turn - (90 * Degree)) < 1e-9 && terms.Others.Remove("xscale") ? usual
                : null;
        (int East, int North)[] listed =
        [
            .. root.Children.FindAll(child => child is { Keyword: "AXIS", Values.Count: > 1 }).ConvertAll(Direction),
        ];
        return listed switch
        {
            [(-1, 0), (0, -1), ..] or [(0, -1), (-1, 0), ..] or [(-1, 0), (0, 1), ..] or [(1, 0), (0, -1), ..] => (listed[0], listed[1]),
            [(0, 1), (-1, 0), ..] or [(0, -1), (1, 0), ..] => null,

            // At a pole both axes point south, or both north.
            _ => method == "transversemercatorsouthorientated" ? westAndSouth : usual,
        };
    }
}
