using System.Buffers.Binary;
using System.Text;
using BitMiracle.LibTiff.Classic;

namespace Siting.Formats.Rasters;

/// <summary>
/// The tags of one image in a TIFF or BigTIFF. LibTiff allocates whatever a header claims and fails on big-endian BigTIFF,
/// so the tags are read here, each against the length of the file.
/// </summary>
internal sealed class TiffImage
{
    private const int MostImages = 1000,
        MostTags = 4096;

    private readonly FileStream file;
    private readonly Dictionary<TiffTag, (TiffType Type, long Count, long At)> tags = [];
    private readonly long next;

    private TiffImage(FileStream file, bool isBigEndian, int word, long at)
    {
        (this.file, IsBigEndian) = (file, isBigEndian);
        (int countBytes, int entryBytes) = (word == 8 ? 8 : 2, 4 + (2 * word));
        long count = Integer(Bytes(at, countBytes));
        if (count is < 1 or > MostTags)
            throw new InvalidDataException($"an image has {count} tags");
        at += countBytes;
        byte[] entries = Bytes(at, count * entryBytes);
        for (int start = 0; start < entries.Length; start += entryBytes)
        {
            ReadOnlySpan<byte> entry = entries.AsSpan(start, entryBytes);
            (var type, long values) = ((TiffType)Integer(entry[2..4]), Integer(entry.Slice(4, word)));
            bool isInline = (Int128)values * SizeOf(type) <= word;
            tags.TryAdd((TiffTag)Integer(entry[..2]), (type, values, isInline ? at + start + 4 + word : Integer(entry[^word..])));
        }

        next = Integer(Bytes(at + entries.Length, word));
    }

    public bool IsBigEndian { get; }

    public static bool Starts(ReadOnlySpan<byte> start) =>
        start is [(byte)'I', (byte)'I', 42 or 43, 0, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, ..];

    /// <summary>The main image, and then its overviews, masks and further pages.</summary>
    /// <exception cref="InvalidDataException">The file is cut off or damaged. The message says how.</exception>
    public static IEnumerable<TiffImage> All(FileStream file)
    {
        byte[] header = Read(file, 0, 16);
        if (!Starts(header))
            throw new InvalidDataException("it does not start like a TIFF");
        (bool isBigEndian, int word) = (header[0] == 'M', header[2] + header[3] == 43 ? 8 : 4);
        HashSet<long> seen = [];
        long at = Integer(header.AsSpan(word, word), isBigEndian);
        while (at != 0 && seen.Count < MostImages && seen.Add(at))
        {
            var image = new TiffImage(file, isBigEndian, word, at);
            yield return image;
            at = image.next;
        }

        if (seen.Count == 0)
            throw new InvalidDataException("it holds no image");
    }

    public bool Has(TiffTag tag) => tags.ContainsKey(tag);

    /// <param name="usual">What the standard says of a file without the tag. Null if it must be there.</param>
    public long Whole(TiffTag tag, long? usual = null) =>
        Wholes(tag) is [var first, ..] ? first : usual ?? throw new InvalidDataException($"it lacks the tag {tag}");

    public long[] Wholes(TiffTag tag) =>
        Values(tag, (type, bytes) => type is TiffType.FLOAT or TiffType.DOUBLE or TiffType.ASCII ? throw WrongType(tag) : Integer(bytes));

    public double[] Reals(TiffTag tag) => Values(tag, (type, bytes) => type switch
            {
                TiffType.DOUBLE => IsBigEndian
                    ? BinaryPrimitives.ReadDoubleBigEndian(bytes)
                    : BinaryPrimitives.ReadDoubleLittleEndian(bytes),
                TiffType.FLOAT => BitConverter.UInt32BitsToSingle((uint)Integer(bytes)),
                _ => throw WrongType(tag),
            });

    // Latin-1 maps bytes to letters one to one, so the GeoKeys' offsets into the text stay right.
    public string Text(TiffTag tag) =>
        !tags.TryGetValue(tag, out (TiffType Type, long Count, long At) entry) ? ""
        : SizeOf(entry.Type) == 1 ? Encoding.Latin1.GetString(Bytes(entry.At, entry.Count)).TrimEnd('\0')
        : throw WrongType(tag);

    public byte[] Bytes(long at, long count) => Read(file, at, count);

    /// <exception cref="InvalidDataException">The file ends before these bytes do.</exception>
    public void CheckHolds(long at, long count) => CheckHolds(file, at, count);

    private static void CheckHolds(FileStream file, long at, long count)
    {
        if ((Int128)at + count > file.Length)
            throw new InvalidDataException($"it has {file.Length:N0} bytes and needs {(Int128)at + count:N0}");
    }

    private static byte[] Read(FileStream file, long at, long count)
    {
        CheckHolds(file, at, count);
        var bytes = new byte[count <= Array.MaxLength ? count : throw new InvalidDataException("a part of it is over 2 GB")];
        file.Position = at;
        file.ReadExactly(bytes);
        return bytes;
    }

    private static InvalidDataException WrongType(TiffTag tag) => new($"its tag {tag} has the wrong type");

    // Tags of other types are of no use here.
    private static int SizeOf(TiffType type) =>
        type switch
        {
            TiffType.BYTE or TiffType.ASCII or TiffType.SBYTE or TiffType.UNDEFINED => 1,
            TiffType.SHORT or TiffType.SSHORT => 2,
            TiffType.LONG or TiffType.SLONG or TiffType.FLOAT => 4,
            TiffType.DOUBLE or TiffType.LONG8 or TiffType.SLONG8 => 8,
            _ => 0,
        };

    private static long Integer(ReadOnlySpan<byte> bytes, bool isBigEndian)
    {
        ulong value = 0;
        for (int at = 0; at < bytes.Length; at++)
            value = (value << 8) | bytes[isBigEndian ? at : bytes.Length - 1 - at];
        return long.CreateSaturating(value);
    }

    private long Integer(ReadOnlySpan<byte> bytes) => Integer(bytes, IsBigEndian);

    private T[] Values<T>(TiffTag tag, Func<TiffType, ReadOnlySpan<byte>, T> convert)
    {
        if (!tags.TryGetValue(tag, out (TiffType Type, long Count, long At) entry))
            return [];
        int size = SizeOf(entry.Type) is > 0 and var known ? known : throw WrongType(tag);
        byte[] bytes = Bytes(entry.At, long.CreateSaturating((Int128)entry.Count * size));
        var values = new T[entry.Count];
        for (int at = 0; at < values.Length; at++)
            values[at] = convert(entry.Type, bytes.AsSpan(at * size, size));
        return values;
    }
}
