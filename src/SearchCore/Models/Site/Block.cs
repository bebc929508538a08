namespace Siting.SearchCore.Models.Site;

/// <summary>A rectangle of the grid's cells, with both ends included.</summary>
internal readonly record struct Block(int Top, int Bottom, int Left, int Right)
{
    public static Block Of(int cell, int columns) => new(cell / columns, cell / columns, cell % columns, cell % columns);

    /// <summary>The grid's cell for one that is counted within the block.</summary>
    public int InGrid(int cell, int columns) => ((Top + (cell / (Right - Left + 1))) * columns) + Left + (cell % (Right - Left + 1));

    public bool Meets(in Block other) => Top <= other.Bottom && other.Top <= Bottom && Left <= other.Right && other.Left <= Right;

    public Block Around(in Block other) =>
        new(Math.Min(Top, other.Top), Math.Max(Bottom, other.Bottom), Math.Min(Left, other.Left), Math.Max(Right, other.Right));
}
