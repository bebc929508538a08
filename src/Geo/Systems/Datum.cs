using Siting.Geo.Projections;

namespace Siting.Geo.Systems;

/// <summary>An ellipsoid, and which of the world's datums it carries.</summary>
internal sealed class Datum(WktNode node, Ellipsoid figure)
{
    public const string Wgs84 = "EPSG:6326";

    public string Name => node.Name;

    /// <summary>By custom, latitudes on a sphere, such as that of MODIS, are those of WGS 84.</summary>
    public Ellipsoid Figure => figure.E2 == 0 ? Ellipsoid.Wgs84 : figure;

    /// <summary>Its code. Null if the catalog has no such datum.</summary>
    public string? Code =>
        field ??=
            figure.E2 == 0 || node.Code == Wgs84 ? Wgs84 : (node.Code is { } cited ? Catalog.Datum(cited) : null) ?? Catalog.Datum(Folded);

    /// <summary>On the ellipsoid of satellite surveys. Such datums mostly lie within a metre or two of each other.</summary>
    public bool IsModern =>
        Math.Abs(Figure.Axis - Ellipsoid.Wgs84.Axis) + Math.Abs(Figure.InverseFlattening - Ellipsoid.Wgs84.InverseFlattening) < 0.001;

    /// <summary>The shift to WGS 84 that its file gives. No file says how good that is, and most hold to about 10 m.</summary>
    public Helmert? OwnShift
    {
        get
        {
            if (node.Child("TOWGS84") is not { Values.Count: 3 or 7 } given)
                return null;
            double Term(int at) =>
                at >= given.Values.Count
                    ? 0
                    : given.Number(at)
                        * (
                            at < 3 ? 1
                            : at < 6 ? double.DegreesToRadians(1 / 3600.0)
                            : 1e-6
                        );
            double[] terms = [.. Enumerable.Range(0, 7).Select(Term)];
            return double.IsFinite(terms.Sum()) ? new Helmert(Wgs84, 10, new LonLatBox(-180, -90, 180, 90), terms) : null;
        }
    }

    private string Folded => WktNode.Fold(Name.StartsWith("D_", StringComparison.Ordinal) ? Name[2..] : Name);

    /// <summary>Two that are defined as equal match, such as those that differ only in their prime meridian.</summary>
    public bool Matches(Datum other) =>
        Math.Abs(Figure.Axis - other.Figure.Axis) < 0.01
        && (
            Code is not null || other.Code is not null
                ? Code == other.Code
                    || Catalog
                        .ShiftsFrom(Code ?? "")
                        .Any(step => step.To == other.Code && step is { ErrorMetres: 0, Terms: [0, 0, 0, 0, 0, 0, 0] })
                : Folded == other.Folded
                    && (OwnShift is not { } own || other.OwnShift is not { } theirs || own.Terms.SequenceEqual(theirs.Terms))
        );
}
