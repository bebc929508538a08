using System.Buffers.Binary;
using Siting.SearchCore.Engine;

namespace Siting.Bench.Targets;

/// <summary>Small files whose headers promise gigabytes.</summary>
internal static class OversizedFiles
{
    public static (string Name, string Value) HeapLimit => ("DOTNET_GCHeapHardLimit", $"{512 << 20:x}");

    /// <summary>Each file, and what its refusal must say.</summary>
    public static (string Path, string Cause)[] Write(string folder)
    {
        string Save(string name, byte[] content)
        {
            File.WriteAllBytes(Path.Combine(folder, name), content);
            return Path.Combine(folder, name);
        }

        string Grid(string name, int side) =>
            Save(name, System.Text.Encoding.ASCII.GetBytes($"ncols {side}\nnrows {side}\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2 3"));
        Save("rows.dbf", [3, 0, 0, 0, 0xFF, 0xFF, 0xFF, 0x7F, 32, 0, 0xFF, 0xFF, .. new byte[20]]);
        return
        [
            (Save("cells.tif", Tiff(side: 2_000_000_000, stored: 8)), "250 million cells"),
            (Save("strip.tif", Tiff(side: 15_000, stored: 8)), "cannot hold"),
            (Save("sparse.tif", Tiff(side: 15_000, stored: 0)), "MB of memory"),
            (Grid("cells.asc", 2_000_000_000), "250 million cells"),
            (Grid("body.asc", 15_000), "the file holds 3"),
            (Save("points.shp", Shapefile(points: int.MaxValue)), "is not whole"),
            (Save("rows.shp", Shapefile(points: 1)), "cut off"),
            (Save("span.xlsx", Workbooks.Of("<row r=\"1048576\"><c r=\"XFD1048576\"><v>1</v></c></row>")), "The limit is"),
        ];
    }

    // One strip of bytes, packed with Deflate. A strip of no length is sparse.
    private static byte[] Tiff(int side, int stored) =>
        Bytes.Write(writer =>
        {
            (short Tag, int Value)[] tags = [(256, side), (257, side), (258, 8), (259, 8), (273, stored), (279, stored)];
            writer.Write("II*\0\b\0\0\0"u8);
            writer.Write((short)tags.Length);
            foreach ((short tag, int value) in tags)
            {
                writer.Write(tag);
                writer.Write((short)4);
                writer.Write(1);
                writer.Write(value);
            }

            writer.Write(0);
        });

    // One multipoint, with room for one point.
    private static byte[] Shapefile(int points)
    {
        var file = new byte[164];
        foreach ((int at, int value) in new[] { (0, 9994), (24, file.Length / 2), (100, 1), (104, 28) })
            BinaryPrimitives.WriteInt32BigEndian(file.AsSpan(at), value);
        foreach ((int at, int value) in new[] { (28, 1000), (32, 8), (108, 8), (144, points) })
            BinaryPrimitives.WriteInt32LittleEndian(file.AsSpan(at), value);
        return file;
    }
}
