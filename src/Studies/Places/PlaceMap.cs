using NetTopologySuite.Geometries;
using Siting.Formats;
using Siting.Formats.Styles;
using Siting.Formats.Vectors;
using Siting.Geo;
using Siting.Geo.Projections;
using Siting.Geo.Systems;
using Siting.Studies.Report;
using Siting.Studies.Report.Maps;
using Siting.Studies.Results;

namespace Siting.Studies.Places;

/// <summary>Lays the two sets of places of a point model out for the report and a GIS. Without coordinates, they go on two rings.</summary>
internal sealed class PlaceMap(Distances distances, Backdrop backdrop)
{
    private const int CircleSides = 60;

    public bool IsDiagram => IsUnplaced(distances);

    public Plane Plane =>
        field ??= IsDiagram
            ? new(new Envelope(-1, 1, -1, 1), "The places have no coordinates, so this is a diagram and no map")
            : new(distances.From.System, Area(distances).Extent, distances.StatedUnit, backdrop.Tiles);

    private Layer[] Context =>
        field ??= (backdrop with { Context = [.. distances.RouteMap()?.Roads.Context ?? [], .. backdrop.Context] }).On(Plane);

    /// <summary>Where both sets lie. The extent is empty if they are on no map.</summary>
    public static StudyArea Area(Distances distances)
    {
        if (IsUnplaced(distances))
            return new(null, new Envelope());
        (PlaceSet one, PlaceSet other) = (distances.From, distances.To);
        return (one with { X = [.. one.X!, .. other.X!], Y = [.. one.Y!, .. other.Y!] }).Area();
    }

    /// <summary>Radii in pixels for areas in proportion to the amounts, and smaller the more there are.</summary>
    public static Column Sizes(double[] amounts)
    {
        (double most, double largest) = (Math.Max(amounts.Max(), 1e-300), Math.Clamp(200 / Math.Sqrt(amounts.Length), 1, 11));
        return new([.. amounts.Select(amount => Math.Max(Math.Min(2.5, largest), largest * Math.Sqrt(amount / most)))], 0.1);
    }

    /// <summary>A point model's layers for a GIS, and a project that shows them. A diagram has none.</summary>
    /// <param name="shown">Makes the project's layers, given one that shows a layer of the package as it is.</param>
    public IEnumerable<OutputFile> Files(
        string title,
        FeatureLayer[] layers,
        Func<Func<FeatureLayer, ProjectLayer>, IEnumerable<ProjectLayer>> shown
    )
    {
        const string Package = "plan.gpkg";
        if (IsDiagram)
            return [];
        Crs? crs = distances.From.System;
        FeatureLayer[] roads = distances.RouteMap() is { } map ? [map.Roads.Layer] : [];
        StudyArea view = InOnePiece(Area(distances));
        ProjectLayer Show(FeatureLayer layer) => new(layer.Name, Package, crs, layer.Style!) { Table = layer.Name };
        return
        [
            .. FeatureLayer.Files(Package, distances.From.Area(), [.. layers, .. roads]),
            new QgisProject(title, view.Crs, view.Extent, [.. shown(Show), .. roads.Select(Show), .. backdrop.InProject()]).File,
        ];
    }

    /// <param name="layers">Go over the context.</param>
    public Figure Figure(string title, string caption, params Layer[] layers)
    {
        double[] whole = Plane.Whole;
        double margin = Math.Max(whole[2] - whole[0], whole[3] - whole[1]) is > 0 and var side ? side / 20 : 1000;
        return new(
            title,
            caption,
            Plane.Frame with
            {
                Credit = distances.Roads?.Credit,
            },
            [whole[0] - margin, whole[1] - margin, whole[2] + margin, whole[3] + margin],
            [.. Context, .. layers]
        );
    }

    public Features Points(PlaceSet places, params Field[] fields)
    {
        Coordinate[] points = [.. places.Ids.Select((_, place) => At(places, place))];
        return new Features(
            new([.. points.Select(point => point.X)], Plane.Step),
            new([.. points.Select(point => point.Y)], Plane.Step),
            places.Ids
        )
        {
            Fields = fields,
        };
    }

    /// <summary>Shapes in the study's system, with their names.</summary>
    public Features Shapes(IEnumerable<(Geometry Shape, string Name)> shapes) => Sketch.Of(shapes).On(Plane);

    /// <summary>Straight from some places of origin to some targets.</summary>
    public Features Lines(IEnumerable<(int From, int To)> pairs)
    {
        Coordinate[] ends = [.. pairs.SelectMany(pair => new[] { At(distances.From, pair.From), At(distances.To, pair.To) })];
        return new Features(
            new([.. ends.Select(end => end.X)], Plane.Step),
            new([.. ends.Select(end => end.Y)], Plane.Step),
            [.. Enumerable.Repeat("", ends.Length / 2)]
        )
        {
            Paths = Column.Of(Enumerable.Repeat(2, ends.Length / 2)),
            Parts = Column.Of(Enumerable.Repeat(1, ends.Length / 2)),
        };
    }

    /// <summary>Around some of the targets, with their names.</summary>
    public Features Circles(IEnumerable<int> targets, double radius) =>
        Shapes(targets.Select(target => ((Geometry)Circle(target, radius), distances.To.Ids[target])));

    /// <summary>What lies within a straight line of a target, in the study's system. The radius is in the unit of those lines.</summary>
    public Polygon Circle(int target, double radius)
    {
        const double MostMetres = 5e6;
        Coordinate centre = InStudy(distances.To, target);
        bool isCurved = distances.From.IsLonLat || distances.IsOffScale;
        Crs? crs = distances.From.System;
        Coordinate Rim(int corner)
        {
            (double sine, double cosine) = Math.SinCos(Math.Tau * (corner % CircleSides) / CircleSides);
            Coordinate Out(double way) => new(centre.X + (way * cosine), centre.Y + (way * sine));
            if (!isCurved)
                return Out(radius);

            // Where the map's scale varies, the way out is corrected until it has the radius on the ground.
            (double metres, double reach) = (Math.Min(MostMetres, radius * (crs!.MetresPerUnit ?? 1)), crs.System!.HundredMetres);
            for (int round = 0; round < 4 && reach > 0; round++)
            {
                double ground = Ellipsoid.Arc(
                    (crs.System.InSpace(Out(reach).X, Out(reach).Y) - crs.System.InSpace(centre.X, centre.Y)).Length
                );
                reach *= ground > 0 ? metres / ground : 0.5;
            }

            return Out(reach);
        }

        return new Polygon(new LinearRing([.. Enumerable.Range(0, CircleSides + 1).Select(Rim)]));
    }

    /// <summary>Such as "the north-east". Null in a diagram.</summary>
    public string? Part(PlaceSet places, int place) => IsDiagram ? null : Plane.Part(At(places, place));

    /// <summary>Where a demand point lies, such as "3 km south-east of Ashford". Null unless the candidates are other places, on a map.</summary>
    public string? Beside(int point)
    {
        if (IsDiagram || distances.To.AreCells)
            return null;
        Coordinate here = At(distances.From, point);
        int nearest = Enumerable.Range(0, distances.To.Ids.Length).MinBy(candidate => At(distances.To, candidate).Distance(here));
        Coordinate there = At(distances.To, nearest);
        return $"{Words.Length(there.Distance(here), Plane.Frame.Unit == "m")} {Plane.Direction(there, here)} of {distances.To.Ids[nearest]}";
    }

    // A map in degrees is cut at 180, so places on both sides of that are shown on a map of the Pacific.
    private static StudyArea InOnePiece(StudyArea area)
    {
        if (
            area
            is not
            {
                Crs: { IsGeographic: true, IsKnown: true },
                Extent: ({ MinX: < -180 } or { MaxX: > 180, MinX: < 180 }) and { MinY: > -85, MaxY: < 85 }
            }
        )
            return area;
        Crs pacific = Crs.FromEpsg(3832);
        return new(
            pacific,
            Reprojection.Between(area.Crs, pacific, area.Middle).Apply(GeometryFactory.Default.ToGeometry(area.Extent)).EnvelopeInternal
        );
    }

    private static bool IsUnplaced(Distances distances) =>
        distances.From.X is null || distances.To.X is null || distances.From.IsLonLat != distances.To.IsLonLat;

    private Coordinate InStudy(PlaceSet places, int place) =>
        new(places.IsLonLat ? Longitudes.Near(places.X![place], distances.From.X![0], 360) : places.X![place], places.Y![place]);

    private Coordinate At(PlaceSet places, int place)
    {
        if (!IsDiagram && InStudy(places, place) is var point)
            return Plane.At(point.X, point.Y);
        (double sine, double cosine) = Math.SinCos(Math.Tau * place / places.Ids.Length);
        return ReferenceEquals(places, distances.From) ? new(sine, cosine) : new(0.6 * sine, 0.6 * cosine);
    }
}
