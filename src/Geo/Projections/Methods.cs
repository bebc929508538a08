namespace Siting.Geo.Projections;

/// <summary>The projections that can be computed, by the folded names that EPSG, GDAL and ESRI give them.</summary>
internal static class Methods
{
    /// <summary>Null for an unknown method. One on which programs disagree, such as Robinson's, stays unknown.</summary>
    public static Projection? Find(string method, ProjectionParameters terms, Ellipsoid figure) =>
        method switch
        {
            "transversemercator"
            or "gausskruger"
            or "transversemercatorcomplex"
            or "transversemercator3d"
            or "transversemercatorsouthorientated" => TransverseMercator.On(figure, terms.Origin, terms.Scale),
            _ => ProjNetMethods.Find(method, terms, figure)
                ?? RegionalMaps.Find(method, terms, figure)
                ?? WorldMaps.Find(method, terms, figure),
        };
}
