using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Site;

internal enum SitePhase : byte
{
    /// <summary>The root, before the first solution has been looked for.</summary>
    Start,
    Boxes,
    Cells,
}

internal enum Fixing : byte
{
    Out,
    Free,
    In,
}

/// <summary>The decisions of a site branch.</summary>
/// <param name="Cells">In the cell phase, one fixing for each cell of the <see cref="Window"/> around the box.</param>
internal readonly record struct SiteBranch(SitePhase Phase, SiteBox Box, Fixing[]? Cells = null)
{
    /// <summary>Only in the box phase.</summary>
    public Waypoint[] Waypoints { get; init; } = [];

    private const int LongestRun = 64;
    private static readonly int HeaderLength = 1 + Unsafe.SizeOf<SiteBox>();

    public static SiteBranch Decode(byte[] decisions)
    {
        SiteBox box = MemoryMarshal.Read<SiteBox>(decisions.AsSpan(1));
        if ((SitePhase)decisions[0] != SitePhase.Cells)
            return new SiteBranch((SitePhase)decisions[0], box) { Waypoints = ReadWaypoints(decisions) };

        var cells = new Fixing[(box.Rows.Longest + 2) * (box.Columns.Longest + 2)];
        int filled = 0;
        foreach (byte run in decisions.AsSpan(HeaderLength))
        {
            cells.AsSpan(filled, (run / 4) + 1).Fill((Fixing)(run % 4));
            filled += (run / 4) + 1;
        }

        return new SiteBranch(SitePhase.Cells, box, cells);
    }

    /// <summary>Whether it has all the decisions of a box branch.</summary>
    public bool IsWithin(SiteBranch outer) =>
        Box.Intersect(outer.Box) == Box
        && Waypoints.Length >= outer.Waypoints.Length
        && outer
            .Waypoints.Zip(Waypoints)
            .All(pair => pair.First.IsVisited == pair.Second.IsVisited && pair.First.Blocks.SequenceEqual(pair.Second.Blocks));

    /// <summary>The phase, the box, then the waypoints or a byte for each run of equal fixings.</summary>
    public byte[] Encode()
    {
        var bytes = new byte[HeaderLength + (Cells?.Length ?? 0)];
        bytes[0] = (byte)Phase;
        MemoryMarshal.Write(bytes.AsSpan(1), Box);
        if (Cells is null)
            return Waypoints.Length == 0 ? bytes : [.. bytes, .. WriteWaypoints(Waypoints)];

        int length = HeaderLength;
        for (int start = 0, end = 0; start < Cells.Length; start = end)
        {
            while (end < Cells.Length && end - start < LongestRun && Cells[end] == Cells[start])
                end++;
            bytes[length++] = (byte)(((end - start - 1) * 4) + (int)Cells[start]);
        }

        return bytes[..length];
    }

    private static byte[] WriteWaypoints(Waypoint[] waypoints) => Bytes.Write(writer => writer.WriteList(waypoints, waypoint =>
            {
                writer.WriteArray(waypoint.Blocks);
                writer.Write(waypoint.IsVisited);
            }));

    private static Waypoint[] ReadWaypoints(byte[] decisions)
    {
        if (decisions.Length == HeaderLength)
            return [];
        using BinaryReader reader = Bytes.Read(decisions[HeaderLength..]);
        return reader.ReadList(() => new Waypoint(reader.ReadArray<Block>(), reader.ReadBoolean()));
    }
}
