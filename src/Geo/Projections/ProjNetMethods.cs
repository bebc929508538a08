using ProjNet.CoordinateSystems;
using ProjNet.CoordinateSystems.Transformations;

namespace Siting.Geo.Projections;

/// <summary>The projections that ProjNET computes.</summary>
internal static class ProjNetMethods
{
    public static Projection? Find(string method, ProjectionParameters terms, Ellipsoid figure)
    {
        (double lat, double scale, double first) = (terms.Origin, terms.Scale, terms.Parallel1 ?? terms.Origin);
        (string, double)[] parallels = [("standard_parallel_1", first), ("standard_parallel_2", terms.Parallel2 ?? first)];
        (string, double)[] skew = [("azimuth", terms.Azimuth ?? 0), ("rectified_grid_angle", terms.Skew ?? terms.Azimuth ?? 0)];
        return method switch
        {
            // A cone's scale factor is the same as a smaller globe.
            "lambertconformalconic" or "lambertconformalconic1sp" or "lambertconformalconic2sp" or "lambertconicconformal2spmichigan" =>
                Make("lambert_conformal_conic_2sp", figure with { Axis = figure.Axis * scale }, terms.Lat ?? first, 1, parallels),
            "albers" or "albersconicequalarea" => Make("albers", figure, lat, 1, parallels),
            "lambertazimuthalequalarea" => Make("lambert_azimuthal_equal_area", figure, lat, 1),
            "lambertazimuthalequalareaspherical" when figure.E2 == 0 => Make("lambert_azimuthal_equal_area", figure, lat, 1),
            "obliquestereographic" or "doublestereographic" => Make("oblique_stereographic", figure, lat, scale),

            // ProjNET names these two the other way round.
            "hotineobliquemercatorazimuthcenter" or "rectifiedskeworthomorphiccenter" => Make(
                "hotine_oblique_mercator",
                figure,
                lat,
                scale,
                skew
            ),
            "hotineobliquemercator" or "hotineobliquemercatorazimuthnaturalorigin" or "rectifiedskeworthomorphicnaturalorigin" => Make(
                "oblique_mercator",
                figure,
                lat,
                scale,
                skew
            ),
            "cassini" or "cassinisoldner" => NearItsMeridian(
                Make("cassini_soldner", figure with { Axis = figure.Axis * scale }, lat, 1),
                8
            ),
            "polyconic" or "americanpolyconic" => NearItsMeridian(Make("polyconic", figure, lat, 1), 45),
            "krovak" or "krovaknorthorientated" => Make(
                "krovak",
                figure,
                lat,
                scale,
                ("azimuth", terms.Azimuth ?? 0),
                ("pseudo_standard_parallel_1", first)
            ),
            _ => null,
        };
    }

    // Further out, the library's series are wrong or do not settle.
    private static Projection NearItsMeridian(Projection series, double degrees) =>
        Projection.Solved(
            (lon, lat) => Math.Abs(lon) < double.DegreesToRadians(degrees) ? series.Forward(lon, lat) : Projection.Nowhere,
            series.Inverse
        );

    /// <exception cref="ArgumentException">The parameters make no projection.</exception>
    private static Projection Make(string name, Ellipsoid figure, double lat, double scale, params (string Name, double Radians)[] angles)
    {
        var systems = new CoordinateSystemFactory();
        ProjNet.CoordinateSystems.Ellipsoid shape = systems.CreateEllipsoid(
            "figure",
            figure.Axis,
            figure.Axis * (1 - figure.Flattening),
            LinearUnit.Metre
        );
        (AxisInfo east, AxisInfo north) = (new("x", AxisOrientationEnum.East), new("y", AxisOrientationEnum.North));
        GeographicCoordinateSystem globe = systems.CreateGeographicCoordinateSystem(
            "globe",
            AngularUnit.Degrees,
            systems.CreateHorizontalDatum("datum", DatumType.HD_Geocentric, shape, null),
            PrimeMeridian.Greenwich,
            east,
            north
        );
        List<ProjectionParameter> parameters =
        [
            .. angles
                .Append(("latitude_of_origin", lat))
                .Append(("latitude_of_center", lat))
                .Select(angle => new ProjectionParameter(angle.Item1, double.RadiansToDegrees(angle.Item2))),
            new("central_meridian", 0),
            new("longitude_of_center", 0),
            new("scale_factor", scale),
            new("false_easting", 0),
            new("false_northing", 0),
        ];
        ProjectedCoordinateSystem map = systems.CreateProjectedCoordinateSystem(
            "map",
            globe,
            systems.CreateProjection(name, name, parameters),
            LinearUnit.Metre,
            east,
            north
        );
        var conversions = new CoordinateTransformationFactory();
        Mapping there = OrNowhere(conversions.CreateFromCoordinateSystems(globe, map).MathTransform),
            back = OrNowhere(conversions.CreateFromCoordinateSystems(map, globe).MathTransform);
        return new Projection(
            (lon, lat) => there(double.RadiansToDegrees(lon), double.RadiansToDegrees(lat)),
            (x, y) => back(x, y) is var (lon, lat) ? (double.DegreesToRadians(lon), double.DegreesToRadians(lat)) : default
        );
    }

    private static Mapping OrNowhere(MathTransform transform) =>
        (x, y) =>
        {
            try
            {
                return transform.Transform(x, y);
            }
            catch (Exception error) when (error is ArgumentException or ArithmeticException)
            {
                return Projection.Nowhere;
            }
        };
}
