using System.Numerics;

namespace Siting.SearchCore.Models.Site.Hulls;

/// <summary>A label's key holds its cells in the high bits, then its corners and its half perimeter, if those are tracked.</summary>
internal readonly record struct LabelKeys(int CornerBits, int EdgeBits)
{
    public int Cell => 1 << (CornerBits + EdgeBits);

    /// <summary>What one corner adds to a key: 0 when they are not tracked. Likewise <see cref="Edge"/>.</summary>
    public int Corner => CornerBits > 0 ? 1 << EdgeBits : 0;

    public int Edge => Math.Min(1, EdgeBits);

    /// <summary>The width of the last field, of which less is never worse.</summary>
    public int LowBits => EdgeBits > 0 ? EdgeBits : CornerBits;

    /// <summary>Null if the fields do not fit in one key.</summary>
    public static LabelKeys? For(HullGrid grid, bool tracksPerimeter)
    {
        // A label can pass a limit by a row's widening and runs before it is checked. A hull has at most a corner a row.
        int cornerBits = grid.MaxCorners < grid.Rows ? BitOperations.Log2((uint)grid.MaxCorners + 1) + 1 : 0;
        int edgeBits = tracksPerimeter ? BitOperations.Log2((uint)(grid.Cap + (2 * grid.Columns))) + 1 : 0;
        bool Fits(int bits) => (grid.Box.Size.Max + (long)grid.Columns) << bits < int.MaxValue / 2;
        return !Fits(edgeBits) ? null : new LabelKeys(Fits(cornerBits + edgeBits) ? cornerBits : 0, edgeBits);
    }

    public int Cells(int key) => key >> (CornerBits + EdgeBits);

    public int Corners(int key) => (key >> EdgeBits) & ((1 << CornerBits) - 1);

    public int Half(int key) => key & ((1 << EdgeBits) - 1);
}
