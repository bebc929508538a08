using NetTopologySuite.Geometries;
using Siting.Formats;
using Siting.Geo;
using Siting.Geo.Projections;
using Siting.Geo.Systems;

namespace Siting.Studies.Report.Maps;

/// <summary>
/// The sheet that a study's maps are drawn on. It is the study's own map, stretched and flipped so that at its middle a
/// metre is the same in every direction and north is about up, whatever way the system's axes point.
/// </summary>
internal sealed class Plane
{
    private const int LatticeSide = 17;
    private static readonly string[] Winds = ["north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"];
    private readonly Coordinate middle;
    private readonly Coordinate alongX,
        alongY;
    private readonly Crs? crs;
    private readonly Envelope extent;
    private readonly double north;

    /// <summary>For a diagram, which has no scale and no north.</summary>
    public Plane(Envelope extent, string reason)
        : this(null, extent, null, null) => Frame = new Frame(reason, null, null);

    /// <param name="unit">Of x and y, where no system gives it.</param>
    public Plane(Crs? crs, Envelope extent, Unit? unit, Tiles? tiles)
    {
        (this.crs, this.extent, middle) = (crs, extent, extent.Centre);
        double? metres = crs is { IsGeographic: true } ? null : crs?.MetresPerUnit ?? (double?)unit?.Size;
        (alongX, alongY) = (new(metres ?? 1, 0), new(0, metres ?? 1));
        bool isPlaced = crs?.System is { } known && MapScale.At(known, middle.X, middle.Y) is not null;
        if (isPlaced)
        {
            (alongX, alongY) = OnTheGround(crs!.System!);

            // Rows and columns stay level and upright, and the north arrow leans instead.
            double turn = Math.IEEERemainder(Math.Atan2(alongX.Y, alongX.X), Math.PI / 2);
            (double sine, double cosine) = Math.SinCos(turn);
            Coordinate Turned(Coordinate way) => new((way.X * cosine) + (way.Y * sine), (way.Y * cosine) - (way.X * sine));
            (alongX, alongY, north) = (Turned(alongX), Turned(alongY), double.RadiansToDegrees(turn));
        }

        Whole = View(extent);
        Step = Column.RoundStep(double.Hypot(Whole[2] - Whole[0], Whole[3] - Whole[1]) / 5e5);
        string system = crs is null ? "No coordinate system is named, so north is taken to be up" : Title(crs);
        Frame = new Frame(
            system + (isPlaced && new MapScale(crs, extent).SideSpread > 0.02 ? ". The scale holds at the middle" : ""),
            isPlaced || metres is not null ? "m" : "units",
            north
        )
        {
            Web = isPlaced ? Lattice(tiles ?? Tiles.OpenStreetMap) : null,
        };
    }

    public Frame Frame { get; }

    /// <summary>The study's extent, as a view.</summary>
    public double[] Whole { get; }

    /// <summary>What coordinates are rounded to.</summary>
    public double Step { get; }

    public Coordinate At(double x, double y)
    {
        (x, y) = (x - middle.X, y - middle.Y);
        return new((x * alongX.X) + (y * alongY.X), (x * alongX.Y) + (y * alongY.Y));
    }

    /// <summary>The inverse of <see cref="At"/>.</summary>
    public Coordinate InStudy(double x, double y)
    {
        double area = (alongX.X * alongY.Y) - (alongX.Y * alongY.X);
        return new(middle.X + (((x * alongY.Y) - (y * alongY.X)) / area), middle.Y + (((y * alongX.X) - (x * alongX.Y)) / area));
    }

    /// <summary>West, south, east and north of a box of the study's map.</summary>
    public double[] View(Envelope box)
    {
        var seen = new Envelope([At(box.MinX, box.MinY), At(box.MinX, box.MaxY), At(box.MaxX, box.MinY), At(box.MaxX, box.MaxY)]);
        return [seen.MinX, seen.MinY, seen.MaxX, seen.MaxY];
    }

    /// <summary>Such as "north-east", between two points of the plane.</summary>
    public string Direction(Coordinate from, Coordinate to) =>
        Winds[(int)Math.Round((double.RadiansToDegrees(Math.Atan2(to.X - from.X, to.Y - from.Y)) - north + 720) / 45) % Winds.Length];

    /// <summary>Which ninth of the study a point of the plane is in, such as "the north-east" or "the middle".</summary>
    public string Part(Coordinate point)
    {
        static int Third(double at, double reach) => Math.Abs(at) > reach / 3 ? Math.Sign(at) : 0;
        var way = new Coordinate(Third(point.X, Whole[2]), Third(point.Y, Whole[3]));
        return way is { X: 0, Y: 0 } ? "the middle" : $"the {Direction(new(0, 0), way)}";
    }

    /// <summary>On WGS 84, as a phone's map takes them. Null if they are not known.</summary>
    public (double Lon, double Lat)? LonLat(double x, double y) =>
        Frame.Web is not null
        && Reprojection.Between(crs!, Crs.LonLat, crs!.Locate(extent)).Apply(x, y) is var (lon, lat)
        && double.IsFinite(lon + lat)
            ? (Math.IEEERemainder(lon, 360), lat)
            : null;

    private static string Title(Crs crs) =>
        (WktNode.Parse(crs.ForOutput().ToWkt() ?? "")?.Name?.Replace('_', ' '), crs.Code) switch
        {
            ({ } name, { } code) => $"{name} ({code})",
            var (name, code) => name ?? code ?? crs.Name,
        };

    // The metres east and north that a unit of x and a unit of y go.
    private (Coordinate, Coordinate) OnTheGround(MapSystem system)
    {
        (double lon, double lat) = system.ToGlobe(middle.X, middle.Y);
        (double sinLon, double cosLon) = Math.SinCos(double.DegreesToRadians(lon));
        (double sinLat, double cosLat) = Math.SinCos(double.DegreesToRadians(lat));
        Coordinate Along(double x, double y)
        {
            double step = system.HundredMetres;
            Vector3d way =
                (
                    system.InSpace(middle.X + (x * step), middle.Y + (y * step))
                    - system.InSpace(middle.X - (x * step), middle.Y - (y * step))
                ) * (0.5 / step);
            return new(way.Dot(new(-sinLon, cosLon, 0)), way.Dot(new(-sinLat * cosLon, -sinLat * sinLon, cosLat)));
        }

        return (Along(1, 0), Along(0, 1));
    }

    private WebMap? Lattice(Tiles tiles)
    {
        const double MostLatitude = 85;
        (double Lon, double Lat)? place = crs!.Locate(extent);
        Reprojection toGlobe = Reprojection.Between(crs, Crs.LonLat, place),
            toMap = Reprojection.Between(Crs.LonLat, crs, place);
        double middleLon = toGlobe.Apply(middle.X, middle.Y).X;
        var box = new Envelope();
        foreach (
            (double x, double y) in new[]
            {
                (extent.MinX, extent.MinY),
                (extent.MinX, extent.MaxY),
                (extent.MaxX, extent.MinY),
                (extent.MaxX, extent.MaxY),
            }
        )
        {
            (double lon, double lat) = toGlobe.Apply(x, y);
            if (!(Math.Abs(lat) < MostLatitude))
                return null;
            box.ExpandToInclude(
                0.5 + (Longitudes.Near(lon, middleLon, 360) / 360),
                0.5 - (Math.Asinh(Math.Tan(double.DegreesToRadians(lat))) / Math.Tau)
            );
        }

        box.ExpandBy(Math.Max(box.Diameter / 4, 1e-5));
        double[] Node(int at)
        {
            double across = double.Lerp(box.MinX, box.MaxX, at % LatticeSide / (LatticeSide - 1.0)),
                down = double.Lerp(box.MinY, box.MaxY, at / LatticeSide / (LatticeSide - 1.0));
            (double x, double y) = toMap.Apply(
                360 * (across - 0.5),
                double.RadiansToDegrees(Math.Atan(Math.Sinh((0.5 - down) * Math.Tau)))
            );
            Coordinate node = At(crs.System!.Period is { } period ? Longitudes.Near(x, middle.X, period) : x, y);
            return [Math.Round(node.X, 1), Math.Round(node.Y, 1)];
        }

        double[] nodes = [.. Enumerable.Range(0, LatticeSide * LatticeSide).SelectMany(Node)];
        return Array.TrueForAll(nodes, double.IsFinite) ? new WebMap(tiles, [box.MinX, box.MinY, box.MaxX, box.MaxY], nodes) : null;
    }
}
