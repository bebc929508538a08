using NetTopologySuite.Geometries;
using Siting.Geo;
using Siting.Geo.Projections;

namespace Siting.Formats.Vectors;

/// <summary>Brings a file's coordinates into the system of the study, and says what cannot be known.</summary>
internal static class Alignment
{
    /// <param name="isInverse">From the study's system to the file's.</param>
    /// <exception cref="InputException">There is no known way between them.</exception>
    public static Reprojection Between(string path, Crs? own, Crs? study, Action<string> warn, bool isInverse = false)
    {
        if (own is null || study is null)
        {
            if ((own ?? study) is not null)
                warn(
                    $"{(own is null ? path : "The grid")} names no coordinate system, so it is taken to share that of {(own is null ? "the grid" : path)}."
                );
            return Reprojection.None;
        }

        try
        {
            Reprojection found = isInverse ? Reprojection.Between(study, own) : Reprojection.Between(own, study);
            if (found.Caveat is { } caveat)
                warn($"{path}: {caveat}. For better, reproject it in a GIS.");
            return found;
        }
        catch (NotSupportedException error)
        {
            throw new InputException(
                path,
                $"it is in {own.Name} and the study in {study.Name}, and {TextFile.Printable(error.Message)}.",
                "Reproject it first, with gdalwarp -t_srs or ogr2ogr -t_srs."
            );
        }
    }

    public static Geometry[] Shapes(VectorFile file, Crs? study, Action<string> warn)
    {
        Reprojection toStudy = Between(file.Path, file.Crs, study, warn);
        Geometry[] shapes = [.. file.Features.Select(feature => toStudy.Apply(feature.Shape!))];
        return toStudy.IsNone || Array.FindIndex(shapes, shape => !shape.Coordinates.All(point => point.IsValid)) is not (>= 0 and int lost)
            ? shapes
            : throw new InputException(
                file.Path,
                $"feature {file.Features[lost].Number} cannot be put into {study!.Name}.",
                "Check its coordinate system, or clip the file to the study's region."
            );
    }
}
