using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Site.Fronts;

/// <summary>A branch of a front: the sites whose bounding box has this size, and its top left cell in a block.</summary>
internal sealed record Placing(int Rows, int Columns, Block Anchors)
{
    /// <summary>The first number of its decisions. No other branch of a front has a negative one.</summary>
    public const int Mark = -1;

    /// <summary>With one anchor: only the sites of this half perimeter, or all if it is 0.</summary>
    public int Half { get; init; }

    /// <summary>With a half perimeter: so many cells are decided, in the order of the <see cref="ShapeDiagram"/>.</summary>
    public int Decided { get; init; }

    /// <summary>Those of them that are in the site.</summary>
    public int[] Taken { get; init; } = [];

    public int AnchorCount => (Anchors.Bottom - Anchors.Top + 1) * (Anchors.Right - Anchors.Left + 1);

    /// <summary>The cells that its sites may have.</summary>
    public Block Land => Anchors with { Bottom = Anchors.Bottom + Rows - 1, Right = Anchors.Right + Columns - 1 };

    public static Placing Decode(ReadOnlySpan<int> numbers) =>
        new(numbers[1], numbers[2], new Block(numbers[3], numbers[4], numbers[5], numbers[6]))
        {
            Half = numbers[7],
            Decided = numbers[8],
            Taken = [.. numbers[9..]],
        };

    public byte[] Encode() =>
        Bytes.From<int>([Mark, Rows, Columns, Anchors.Top, Anchors.Bottom, Anchors.Left, Anchors.Right, Half, Decided, .. Taken]);

    public Placing[] Halves()
    {
        (int top, int bottom, int left, int right) = Anchors;
        Block[] halves =
            bottom - top > right - left
                ? [Anchors with { Bottom = (top + bottom) / 2 }, Anchors with { Top = ((top + bottom) / 2) + 1 }]
                : [Anchors with { Right = (left + right) / 2 }, Anchors with { Left = ((left + right) / 2) + 1 }];
        return [.. halves.Select(half => this with { Anchors = half })];
    }

    /// <summary>The row and column in the box of a diagram's cell. A diagram runs along the box's longer side.</summary>
    public (int Row, int Column) PlaceOf(int cell) => Rows >= Columns ? Math.DivRem(cell, Columns) : (cell % Rows, cell / Rows);
}
