using System.Buffers.Binary;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

namespace Siting.Formats.Vectors;

/// <summary>A GeoPackage's shape: a header, and then well-known binary. The library trusts its counts and nesting, so they are checked first.</summary>
internal static class GeometryBlob
{
    private const byte Empty = 0x10,
        Extended = 0x20;
    private static readonly int[] EnvelopeBytes = [0, 32, 48, 48, 64];

    /// <exception cref="InvalidDataException">It is damaged.</exception>
    /// <exception cref="NotSupportedException">It has arcs or surfaces.</exception>
    public static Geometry? Read(byte[] blob, WKBReader reader)
    {
        if (blob is not [(byte)'G', (byte)'P', _, var flags, ..] || ((flags >> 1) & 7) >= EnvelopeBytes.Length)
            throw new InvalidDataException();
        if ((flags & Extended) != 0)
            throw new NotSupportedException();
        if ((flags & Empty) != 0)
            return null;
        int start = 8 + EnvelopeBytes[(flags >> 1) & 7];
        Skip(blob, start, 0);
        return reader.Read(new MemoryStream(blob, start, blob.Length - start));
    }

    // Returns where the shape ends.
    private static long Skip(byte[] blob, long at, int depth)
    {
        if (depth > Limits.Nesting || at >= blob.Length || blob[at] > 1)
            throw new InvalidDataException();
        bool isLittleEndian = blob[at++] == 1;
        uint Next() =>
            (at += 4) > blob.Length ? throw new InvalidDataException()
            : isLittleEndian ? BinaryPrimitives.ReadUInt32LittleEndian(blob.AsSpan((int)at - 4))
            : BinaryPrimitives.ReadUInt32BigEndian(blob.AsSpan((int)at - 4));

        // The thousands say whether a point has Z, M or both. Older writers use the two highest bits.
        uint code = Next(),
            type = code & 0x3FFF_FFFF;
        long pointBytes = 8 * (2 + uint.PopCount(type / 1000) + uint.PopCount(code >> 30));
        if (type >= 4000 || type % 1000 is 0 or > 17)
            throw new InvalidDataException();
        var kind = (OgcGeometryType)(type % 1000);
        if (kind > OgcGeometryType.GeometryCollection)
            throw new NotSupportedException();
        for (long parts = kind > OgcGeometryType.LineString ? Next() : 1; parts > 0; parts--)
        {
            if (kind > OgcGeometryType.Polygon)
            {
                at = Skip(blob, at, depth + 1);
                continue;
            }

            long points = kind == OgcGeometryType.Point ? 1 : Next();
            at += points * pointBytes;
        }

        return at <= blob.Length ? at : throw new InvalidDataException();
    }
}
