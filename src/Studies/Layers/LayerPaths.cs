using Siting.Formats;
using Siting.Formats.Rasters;
using Siting.Formats.Toml;
using Siting.Formats.Vectors;

namespace Siting.Studies.Layers;

/// <summary>Paths that must be of a raster, or of a vector file. The other kind is refused with the key that would take it.</summary>
internal static class LayerPaths
{
    public const string AsBoundary = "To make a grid over its polygons, write [grid] with boundary and cell_size.",
        AsLayer = "In an entry of [layers], use distance_to for the distance to its features, or vector to burn them in.";

    /// <param name="cure">What to do with a vector file.</param>
    public static string? RasterPath(this Section section, string key, string cure = AsLayer)
    {
        string? path = section.Path(key);
        if (path is null || !VectorFile.IsOne(path))
            return path;
        throw section.Error(
            key,
            $"{key} takes a raster, and {path} is a vector file.",
            Path.GetExtension(path).ToLowerInvariant() switch
            {
                ".gpkg" => $"{cure} If it holds a raster, convert it: {GdalCommands.ToGeoTiff(path)}",
                ".zip" => $"{cure} If it holds a raster, unpack it.",
                _ => cure,
            }
        );
    }

    public static string VectorPath(this Section section, string key)
    {
        string path = section.Path(key)!;
        return StoredBand.IsOne(path) || path.EndsWith(".asc", StringComparison.OrdinalIgnoreCase)
            ? throw section.Error(key, $"{key} takes a vector file, and {path} is a raster.", $"Write raster in place of {key}.")
            : path;
    }
}
