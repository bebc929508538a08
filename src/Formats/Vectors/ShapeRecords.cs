using System.Buffers.Binary;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;
using NetTopologySuite.IO.Esri.Shapefiles.Readers;
using NetTopologySuite.IO.Esri.Shp;
using NetTopologySuite.IO.Esri.Shp.Readers;

namespace Siting.Formats.Vectors;

/// <summary>
/// The shapes of a .shp file. The library trusts lengths and counts, ignores the index, and needs each hole right after its
/// shell. So it gets a checked copy in the index's order, with polygons as lines, whose rings are then nested here.
/// </summary>
internal static class ShapeRecords
{
    private const int HeaderBytes = 100,
        TypeAt = 32,
        LengthAt = 24;
    private const int Line = 3,
        Area = 5,
        Points = 8,
        MultiPatch = 31;

    /// <exception cref="InvalidDataException">The file is damaged. The message says how.</exception>
    public static List<Geometry?> Read(FilePart main, FilePart? index, string forGdal)
    {
        (string path, byte[] shapes) = (main.Name, Whole(main));
        int type = BinaryPrimitives.ReadInt32LittleEndian(shapes.AsSpan(TypeAt));
        if (type == MultiPatch)
            throw new InputException(
                path,
                "its shapes are 3D patches.",
                $"Convert it: {GdalCommands.ToGeoPackage(forGdal, "-nlt MULTIPOLYGON -dim XY ")}"
            );
        using var copy = new MemoryStream(shapes.Length);
        copy.Write(shapes, 0, HeaderBytes);
        int number = 0;
        foreach (long at in index is not null ? IndexedStarts(Whole(index)) : Starts(shapes))
        {
            Span<byte> record = Record(shapes, at, ++number, type);
            if (number > Limits.Features || copy.Length + record.Length > shapes.Length)
                throw number > Limits.Features ? VectorFile.TooMany(path) : new InvalidDataException("its .shx belongs to another file");
            copy.Write(record);
            Span<byte> written = copy.GetBuffer().AsSpan((int)copy.Length - record.Length);
            BinaryPrimitives.WriteInt32BigEndian(written, number);
            AsLine(written[8..]);
        }

        BinaryPrimitives.WriteInt32BigEndian(copy.GetBuffer().AsSpan(LengthAt), (int)(copy.Length / 2));
        AsLine(copy.GetBuffer().AsSpan(TypeAt));
        copy.Position = 0;
        using ShpReader reader = Shp.OpenRead(
            copy,
            new ShapefileReaderOptions { GeometryBuilderMode = GeometryBuilderMode.IgnoreInvalidShapes }
        );
        List<Geometry?> found = [];
        while (reader.Read())
            found.Add(type % 10 == Area && reader.Geometry is { IsEmpty: false } rings ? Nest(rings) : reader.Geometry);
        return found.Count == number
            ? found
            : throw new InvalidDataException($"only {found.Count:N0} of its {number:N0} shapes can be read");
    }

    private static byte[] Whole(FilePart part)
    {
        (string path, byte[] file) = part;
        if (file is not [0, 0, 0x27, 0x0A, ..] || file.Length < HeaderBytes)
            throw new InputException(path, "it does not start like part of a Shapefile.", "Copy or export it again.");
        long end = 2L * BinaryPrimitives.ReadUInt32BigEndian(file.AsSpan(LengthAt));
        if (end > file.Length)
            throw new InputException(
                path,
                $"the file is cut off: it has {file.Length:N0} bytes and needs {end:N0}.",
                "Copy or export it again."
            );
        return end == file.Length ? file
            : end >= HeaderBytes ? file[..(int)end]
            : throw new InvalidDataException($"its header gives a length of {end:N0} bytes");
    }

    // An editor may move a changed shape to the end of the file, and leave the old one where it was.
    private static IEnumerable<long> IndexedStarts(byte[] index) =>
        Enumerable.Range(0, (index.Length - HeaderBytes) / 8).Select(entry => Words(index, HeaderBytes + (8 * entry)));

    private static IEnumerable<long> Starts(byte[] shapes)
    {
        for (long at = HeaderBytes; at < shapes.Length; at += 8 + Words(shapes, (int)at + 4))
            yield return at;
    }

    private static long Words(byte[] bytes, int at) => 2L * BinaryPrimitives.ReadUInt32BigEndian(bytes.AsSpan(at));

    private static Span<byte> Record(byte[] shapes, long at, int number, int fileType)
    {
        var damage = new Lazy<InvalidDataException>(() => new($"shape {number}, at byte {at:N0}, is not whole"));
        if (
            at < HeaderBytes
            || at + 12 > shapes.Length
            || Words(shapes, (int)at + 4) is var length && (length < 4 || at + 8 + length > shapes.Length)
        )
            throw damage.Value;
        Span<byte> record = shapes.AsSpan((int)at, 8 + (int)Words(shapes, (int)at + 4));
        static long Count(Span<byte> record, int offset) =>
            record.Length < offset + 4 ? int.MaxValue : BinaryPrimitives.ReadUInt32LittleEndian(record[offset..]);
        long type = Count(record, 8),
            needed = (type % 10) switch
            {
                0 => 0,
                Points => 48 + (16 * Count(record, 44)),
                Line or Area => 52 + (4 * Count(record, 44)) + (16 * Count(record, 48)),
                _ => 28,
            };
        if ((type != 0 && type != fileType) || needed > record.Length)
            throw damage.Value;
        for (long part = 0, previous = 0; type % 10 is Line or Area && part < Count(record, 44); part++)
        {
            long first = Count(record, 52 + (4 * (int)part));
            previous = first >= previous && first <= Count(record, 48) && (part > 0 || first == 0) ? first : throw damage.Value;
        }

        return record;
    }

    private static void AsLine(Span<byte> type) => type[0] -= (byte)(type[0] % 10 == Area ? Area - Line : 0);

    // The standard lets rings come in any order, and writers get their direction wrong. A ring inside an odd number of others is a hole.
    private static MultiPolygon Nest(Geometry lines)
    {
        Polygon[] rings =
        [
            .. Enumerable
                .Range(0, lines.NumGeometries)
                .Select(part => lines.GetGeometryN(part).Coordinates)
                .Where(points => points.Length > 2)
                .Select(points => new Polygon(new LinearRing(points[0].Equals2D(points[^1]) ? points : [.. points, points[0]])))
                .OrderByDescending(ring => ring.Area),
        ];
        if (rings.Length < 2)
            return new MultiPolygon(rings);
        var boxes = new STRtree<int>();
        foreach ((int at, Polygon ring) in rings.Index())
            boxes.Insert(ring.EnvelopeInternal, at);
        var locators = new IndexedPointInAreaLocator?[rings.Length];
        bool Holds(int outer, int inner) =>
            rings[outer].EnvelopeInternal.Covers(rings[inner].EnvelopeInternal)
            && rings[inner]
                .Coordinates.Select((locators[outer] ??= new(rings[outer])).Locate)
                .FirstOrDefault(place => place != Location.Boundary, Location.Exterior) == Location.Interior;
        var holesOfShell = new List<LinearRing>?[rings.Length];
        for (int inner = 0; inner < rings.Length; inner++)
        {
            int parent = boxes
                .Query(rings[inner].EnvelopeInternal)
                .Where(outer => outer < inner)
                .OrderDescending()
                .FirstOrDefault(outer => Holds(outer, inner), -1);
            if (parent >= 0 && holesOfShell[parent] is { } holes)
                holes.Add(rings[inner].Shell);
            else
                holesOfShell[inner] = [];
        }

        return new MultiPolygon([
            .. rings
                .Zip(holesOfShell)
                .Where(ring => ring.Second is not null)
                .Select(ring => new Polygon(ring.First.Shell, [.. ring.Second!])),
        ]);
    }
}
