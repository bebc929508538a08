using System.Runtime.CompilerServices;

namespace Siting.Geo.Systems;

/// <summary>A CRS in full: from the catalog by its code, or else from its WKT, or else from its keys. It is worked out once.</summary>
/// <param name="Wkt">In the first version.</param>
/// <param name="Code">Set only if the definition is the catalog's.</param>
internal sealed record Definition(WktNode Wkt, string? Code = null, LonLatBox? Area = null)
{
    private static readonly ConditionalWeakTable<Crs, Definition?> Known = [];

    /// <summary>Null for a local grid that is on no Earth.</summary>
    public MapSystem? System => field ??= MapSystem.Of(Wkt);

    public static Definition? Of(Crs crs) => Known.GetValue(crs, Read);

    public static Definition? Listed(string? code) =>
        code is not null && Catalog.System(code) is var (wkt, area) && Wkt2.ToFirstVersion(wkt) is { } text
            ? new Definition(
                text == wkt.Text ? wkt : WktNode.Parse(text)!,
                wkt.Keyword.StartsWith("COMP", StringComparison.Ordinal) ? wkt.Children[0].Code : code,
                area
            )
            : null;

    /// <summary>The catalog's system with this one's code or name, if it means the same. A name alone is never trusted.</summary>
    public Definition? Identify() =>
        Code is not null ? this
        : System is not { } own ? null
        : Catalog
            .Named(Wkt.Name)
            .Prepend(Wkt.Code)
            .Select(Listed)
            .FirstOrDefault(listed => listed?.System is { } theirs && own.Datum.Matches(theirs.Datum) && own.ProjectsLike(theirs));

    private static Definition? Read(Crs crs)
    {
        if (crs.KeyCode is { } code && Listed($"EPSG:{code}") is { } listed)
        {
            // A key may give a listed system another unit, such as feet for a zone in metres.
            return
                crs.KeyUnit is { } unit
                && listed.Wkt.Child("GEOGCS") is { } globe
                && Math.Abs((unit / listed.Wkt.Child("UNIT")!.Number(1)) - 1) > 1e-9
                ? listed with
                {
                    Wkt = WktNode.Parse(GeoKeys.Rebuilt(listed.Wkt, $"{listed.Wkt.Name}, in another unit", globe.Text, unit))!,
                    Code = null,
                }
                : listed;
        }

        WktNode? cited = WktNode.Parse(crs.Wkt ?? "") is { } root ? WktNode.Parse(Wkt2.ToFirstVersion(root) ?? "") : null;
        Definition? own = (cited ?? WktNode.Parse(GeoKeys.ToWkt(crs) ?? "")) is { } wkt ? new Definition(wkt) : null;

        // Where a program's spelling is strange, the code that it cites still tells.
        return own is { System: not { IsKnown: true } } && Listed(own.Wkt.Code) is { System.IsKnown: true } named ? named : own;
    }
}
