using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;

namespace Siting.Formats.Rasters;

/// <summary>A PNG with a palette. An imaging library would bring native code for each platform for just this.</summary>
internal static class Png
{
    public static byte[] Encode(int width, int height, byte[] palette, Func<int, int, byte> pixel)
    {
        using var rows = new MemoryStream();
        using (var zipped = new ZLibStream(rows, CompressionLevel.Optimal))
        {
            // Each row starts with its filter, which is none.
            var row = new byte[width + 1];
            for (int y = 0; y < height; y++)
            {
                for (int x = 0; x < width; x++)
                    row[x + 1] = pixel(x, y);
                zipped.Write(row);
            }
        }

        return
        [
            0x89,
            .. "PNG\r\n\u001a\n"u8,
            .. Chunk([.. "IHDR"u8, .. Number(width), .. Number(height), 8, 3, 0, 0, 0]),
            .. Chunk([.. "PLTE"u8, .. palette]),
            .. Chunk([.. "IDAT"u8, .. rows.ToArray()]),
            .. Chunk([.. "IEND"u8]),
        ];
    }

    private static byte[] Chunk(byte[] named) => [.. Number(named.Length - 4), .. named, .. Number((int)Crc32.HashToUInt32(named))];

    private static byte[] Number(int value) => BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(value));
}
