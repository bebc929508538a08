using NetTopologySuite.Geometries;
using Siting.Formats.Rasters;

namespace Siting.Formats.Vectors;

/// <summary>Only the .shp is needed. Without the .dbf there are no attributes, and without the .prj no CRS.</summary>
internal static class ShapefileSource
{
    public static VectorFile Read(string path) => Read(path, FilePart.Read(path), ending => FilePart.Beside(path, ending), path);

    /// <param name="beside">Gives the part with an ending, if it is there.</param>
    /// <param name="forGdal">The path by which GDAL opens it.</param>
    public static VectorFile Read(string path, FilePart main, Func<string, FilePart?> beside, string forGdal)
    {
        List<Geometry?> shapes = ShapeRecords.Read(main, beside("shx"), forGdal);
        VectorFile file = beside("dbf") is { } table
            ? DbfSource.Read(table, beside("cpg"), forGdal, (main.Name, shapes))
            : new(path, [], [.. shapes.Select((shape, at) => new Feature(shape, [], at + 1))], null);
        return file with { Path = path, Crs = beside("prj") is { } system ? Sidecars.ParseCrs(system.Text, system.Name) : null };
    }
}
