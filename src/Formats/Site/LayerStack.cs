using Siting.Formats.Rasters;

namespace Siting.Formats.Site;

/// <summary>Reads layers that must all lie on one grid.</summary>
internal sealed class LayerStack(bool headerless, Action<string> warn)
{
    private (string Path, Grid Grid)? reference;

    /// <summary>With the first placement and the first CRS that any layer has.</summary>
    public Grid Grid => reference!.Value.Grid;

    public double[] Read(string path, int band)
    {
        (Grid layer, double[] values) = Raster.Read(path, band, headerless);
        (string firstPath, Grid grid) = reference ?? (path, layer);
        if (grid.Mismatch(layer) is { } mismatch)
        {
            throw new InputException(
                path,
                $"it does not line up with {firstPath}: {mismatch}.",
                $"Resample it onto that grid: gdalwarp {grid.WarpArguments()} \"{path}\" resampled.tif"
            );
        }

        if (grid.Crs?.Epsg is { } expected && layer.Crs?.Epsg is { } found && found != expected)
            warn(
                $"{path} is in EPSG:{found} and {firstPath} in EPSG:{expected}. Their coordinates agree, so they are laid over each other as they are."
            );
        if ((grid.Placement is null) != (layer.Placement is null))
            warn($"Only one of {path} and {firstPath} is georeferenced. They have the same size, so they are taken to line up.");
        reference = (
            grid.Placement is null ? path : firstPath,
            grid with
            {
                Placement = grid.Placement ?? layer.Placement,
                Crs = grid.Crs ?? layer.Crs,
            }
        );
        return values;
    }
}
