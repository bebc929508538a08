using NetTopologySuite.Geometries;
using Siting.Geo;
using Siting.Geo.Systems;

namespace Siting.Formats.Vectors;

/// <summary>Brings a file's coordinates into the system of the study, and says what cannot be known.</summary>
internal static class Alignment
{
    /// <param name="file">The file's own system and extent.</param>
    /// <param name="isRaster">Then the conversion runs from the study's system to the file's.</param>
    /// <exception cref="InputException">There is no known way between them.</exception>
    public static Reprojection Between(string path, StudyArea file, StudyArea study, Action<string> warn, bool isRaster = false)
    {
        if (file.Crs is not { } own || study.Crs is not { } wanted)
        {
            string its = study.CellMetres is null && !study.Extent.IsNull ? "the study" : "the grid";
            if ((file.Crs ?? study.Crs) is not null)
                warn(
                    $"{(file.Crs is null ? path : $"T{its[1..]}")} names no coordinate system, so it is taken to share that of {(file.Crs is null ? its : path)}."
                );
            return Reprojection.None;
        }

        try
        {
            (double, double)? place = own.IsSpelledLike(wanted) ? null : study.Middle ?? file.Middle;
            Reprojection found = isRaster ? Reprojection.Between(wanted, own, place) : Reprojection.Between(own, wanted, place);
            if (study.Doubt(found) is { } doubt)
                warn($"{path}: {doubt}. For better, reproject it in a GIS that has the region's datum grids.");
            return found;
        }
        catch (NotSupportedException error)
        {
            throw new InputException(
                path,
                $"it is in {own.Name} and the study in {wanted.Name}, and {TextFile.Printable(error.Message)}.",
                $"Reproject it first: {GdalCommands.Reproject(path, wanted, isRaster)}"
            );
        }
    }

    /// <summary>One for each feature. It may be empty if the feature is on the far side of the world.</summary>
    public static Geometry[] Shapes(VectorFile file, StudyArea study, Action<string> warn)
    {
        Geometry[] shapes = [.. file.Features.Select(feature => feature.Shape!)];
        Reprojection toStudy = Between(file.Path, new StudyArea(file.Crs, file.Extent()), study, warn);
        if (!toStudy.IsNone)
        {
            shapes = Array.ConvertAll(OnTheNearSide(shapes, file, study), toStudy.Apply);
            if (Array.FindIndex(shapes, shape => !shape.Coordinates.All(point => point.IsValid)) is >= 0 and int lost)
                throw new InputException(
                    file.Path,
                    $"feature {file.Features[lost].Number} cannot be put into {study.Crs!.Name}.",
                    "Check its coordinate system, or clip the file to the study's region."
                );
        }

        return !study.Extent.IsNull && study.Crs?.System?.Period is { } period
            ? Array.ConvertAll(shapes, shape => Longitudes.Onto(shape, study.Extent, period))
            : shapes;
    }

    // A regional projection folds the far side of the world over itself, where a polygon could come to cover the study.
    private static Geometry[] OnTheNearSide(Geometry[] shapes, VectorFile file, StudyArea study)
    {
        const double NearDegrees = 60,
            Polar = 70,
            RegionalMetres = 3e6;
        if (
            file.Crs?.System is not { Period: { } period } own
            || study.Crs!.System?.Period is not null
            || study.Middle is not var (lon, lat)
            || !(study.Extent.Diameter * study.Crs.MetresPerUnit < RegionalMetres)
        )
            return shapes;
        (double across, double up) = Math.Abs(lat) > Polar ? (180, NearDegrees / 2) : (NearDegrees, NearDegrees);
        ((double west, double south), (double east, double north)) = (
            own.FromGlobe(lon - across, Math.Max(lat - up, -90)),
            own.FromGlobe(lon + across, Math.Min(lat + up, 90))
        );
        var near = new Envelope(west, east, south, north);
        Geometry[] kept = Array.ConvertAll(shapes, shape =>
            Longitudes.WithShortEdges(
                near.Covers(shape.EnvelopeInternal) ? shape : Longitudes.Within(Longitudes.Onto(shape, near, period), near),
                period
            )
        );
        return Array.Exists(kept, shape => !shape.IsEmpty)
            ? kept
            : throw new InputException(
                file.Path,
                $"it does not overlap the grid, which lies at lon {Math.IEEERemainder(lon, 360):0.#}, lat {lat:0.#}, but is on another side of the world.",
                "Check that it is of this area, that its axes are not swapped, and that both name their coordinate system rightly."
            );
    }
}
