using NetTopologySuite.Geometries;
using Siting.Formats;
using Siting.Geo;
using Siting.Geo.Systems;

namespace Siting.Studies.Layers;

/// <summary>Signs that coordinates are not in the system that they claim, or cannot be measured in it.</summary>
internal static class SystemDoubts
{
    private const double FinestMetres = 0.05,
        FarDegrees = 15,
        NationalDegrees = 15;

    public static bool CouldBeDegrees(Envelope extent) => new Envelope(-360.1, 360.1, -90.1, 90.1).Covers(extent);

    /// <summary>Null if nothing speaks against a raster's system.</summary>
    public static string? Of(string path, Grid grid) =>
        grid is not { Crs: { } crs, Placement: { } place } ? null
        : !crs.IsGeographic && Math.Abs(place.CellWidth) < FinestMetres && CouldBeDegrees(grid.Extent())
            ? $"{path} claims {crs.Name}, but with cells of {Math.Abs(place.CellWidth):G3} it looks like degrees. If it is, declare that: {GdalCommands.DeclareDegrees(path)}"
        : Of(path, crs, grid.Extent());

    /// <summary>The same for any coordinates.</summary>
    public static string? Of(string path, Crs crs, Envelope extent)
    {
        const string Cure = "Check the system, its unit, and that x and y are not swapped.";
        if (!crs.IsKnown)
            return null;
        if (new MapScale(crs, extent).IsUnknown)
            return crs.IsGeographic
                ? $"{path} claims to be in degrees, but its latitudes reach {Math.Max(-extent.MinY, extent.MaxY):0}. {Cure}"
                : $"{path} lies off the map of {crs.Name}, so its units are taken as they are. {Cure}";
        return
            !crs.IsGeographic
            && crs.Locate(extent) is var (lon, lat)
            && Definition.Of(crs)!.Identify()?.Area?.DegreesTo((lon, lat)) > FarDegrees
            ? $"{path} lies at lon {Math.IEEERemainder(lon, 360):0.#}, lat {lat:0.#}, far from where {crs.Name} is used. {Cure}"
            : null;
    }

    /// <summary>Null unless a map's scale cannot be worked out. The map of one country is trusted, since such are drawn true to scale.</summary>
    public static string? UnknownScale(Crs? crs) =>
        crs is { IsKnown: false, IsGeographic: false }
        && Definition.Of(crs) is var definition
        && (
            definition is null
                ? crs.Epsg is not null
                : definition.System is not null && !(definition.Identify()?.Area?.Size < NationalDegrees * NationalDegrees)
        )
            ? $"the projection of {crs.Name} is not one that Siting can compute, so the map's lengths are taken for those on the ground, and no GeoJSON is written."
            : null;
}
