using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Siting.SearchCore.Engine;

/// <summary>The building blocks of the models' codecs. Numbers are little-endian, as on every platform that .NET supports here.</summary>
internal static class Bytes
{
    /// <param name="room">The bytes to make room for at once. Growing by doubling takes three times as much.</param>
    public static byte[] Write(Action<BinaryWriter> write, int room = 0)
    {
        using var stream = new MemoryStream(room);
        using (var writer = new BinaryWriter(stream))
            write(writer);
        return stream.ToArray();
    }

    public static BinaryReader Read(byte[] bytes) => new(new MemoryStream(bytes, writable: false));

    public static byte[] From<T>(ReadOnlySpan<T> values)
        where T : unmanaged => MemoryMarshal.AsBytes(values).ToArray();

    public static ReadOnlySpan<T> As<T>(byte[] bytes)
        where T : unmanaged => MemoryMarshal.Cast<byte, T>(bytes.AsSpan());

    public static void WriteArray<T>(this BinaryWriter writer, T[] values)
        where T : unmanaged
    {
        writer.Write(values.Length);
        writer.Write(MemoryMarshal.AsBytes(values.AsSpan()));
    }

    public static T[] ReadArray<T>(this BinaryReader reader)
        where T : unmanaged
    {
        var values = new T[reader.ReadCount(Unsafe.SizeOf<T>())];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    public static void WriteList<T>(this BinaryWriter writer, IReadOnlyCollection<T> items, Action<T> write)
    {
        writer.Write(items.Count);
        foreach (T item in items)
            write(item);
    }

    public static T[] ReadList<T>(this BinaryReader reader, Func<T> read)
    {
        var items = new T[reader.ReadCount(1)];
        for (int i = 0; i < items.Length; i++)
            items[i] = read();
        return items;
    }

    public static void ExpectVersion(this BinaryReader reader, int version, string what)
    {
        int found = reader.ReadInt32();
        if (found != version)
            throw new InvalidDataException($"The {what} has format {found}, and this release reads format {version}.");
    }

    // A damaged count must not be allocated.
    private static int ReadCount(this BinaryReader reader, int leastBytesEach)
    {
        int count = reader.ReadInt32();
        long left = reader.BaseStream.Length - reader.BaseStream.Position;
        return count >= 0 && (long)count * leastBytesEach <= left
            ? count
            : throw new InvalidDataException($"A list claims {count} items, and {left} bytes are left.");
    }
}
