using Siting.SearchCore.Models.Site;
using Siting.SearchCore.Models.Site.Rules;
using Siting.Studies.Results;
using Cell = (int Row, int Column);

namespace Siting.Studies.Site;

/// <summary>Checks one site's size and shape against the rules' plain wording. It shares no code with the search.</summary>
internal sealed class ShapeCheck(SiteStudy study, HashSet<Cell> site)
{
    private readonly List<string> broken = [];

    public static int HalfPerimeter(HashSet<Cell> cells) =>
        cells.Count(cell => !cells.Contains((cell.Row - 1, cell.Column)))
        + cells.Count(cell => !cells.Contains((cell.Row, cell.Column - 1)));

    public static List<HashSet<Cell>> Pieces(IEnumerable<Cell> cells)
    {
        List<HashSet<Cell>> pieces = [];
        HashSet<Cell> left = [.. cells];
        foreach (Cell start in cells.Order().Where(left.Contains))
            pieces.Add(RemovePiece(left, start));
        return pieces;
    }

    public static string Name(Cell cell) => $"row {cell.Row}, column {cell.Column}";

    public List<string> Broken()
    {
        CheckSize(HalfPerimeter(site));
        CheckOutline(study.Site.Rules);
        if (study.Site.Rules.MinWidth > 1)
            CheckWidth(study.Site.Rules.MinWidth);
        return broken;
    }

    // Takes one connected piece out of the cells.
    private static HashSet<Cell> RemovePiece(HashSet<Cell> cells, Cell start)
    {
        HashSet<Cell> piece = [];
        var pending = new Stack<Cell>([start]);
        while (pending.TryPop(out Cell at))
        {
            if (!cells.Remove(at))
                continue;
            piece.Add(at);
            foreach (
                Cell next in new[] { (at.Row - 1, at.Column), (at.Row + 1, at.Column), (at.Row, at.Column - 1), (at.Row, at.Column + 1) }
            )
                pending.Push(next);
        }

        return piece;
    }

    private void CheckSize(int half)
    {
        SiteShape shape = study.Site.Shape;
        int pieces = Pieces(site).Count;
        if (pieces > 1)
            broken.Add($"It is in {pieces} pieces, and must be connected through shared sides.");
        if (site.Count < shape.MinCells || site.Count > shape.MaxCells)
            broken.Add(
                $"Its size is {Words.Count(site.Count, "cell")}, and must be {shape.MinCells:N0}{(shape.MaxCells > shape.MinCells ? $" to {shape.MaxCells:N0}" : "")}."
                    + (study.Grid.Crs is not null && study.Hectares([0]) is { } cell ? $" A cell has {Words.Number(cell)} ha." : "")
            );
        if (half > shape.MaxHalfPerimeter)
            broken.Add($"Its half perimeter is {half}, and max_half_perimeter is {shape.MaxHalfPerimeter}.");
        if (
            shape.PerimeterSlack is { } slack
            && Math.Ceiling((decimal)Math.Ceiling(2 * Math.Sqrt(site.Count)) * (1 + slack)) is var cap
            && half > cap
        )
            broken.Add($"Its half perimeter is {half}, and perimeter_slack allows {cap}.");
    }

    private void CheckOutline(SiteRules rules)
    {
        bool Has(int row, int column) => site.Contains((row, column));
        bool IsThin(int row, int column) => Has(row, column) && !Has(row - 1, column) && !Has(row + 1, column);
        int BridgeAfter(Cell end)
        {
            int length = 0;
            while (!IsThin(end.Row, end.Column) && IsThin(end.Row, end.Column + length + 1))
                length++;
            return Has(end.Row, end.Column + length + 1) ? length : 0;
        }

        void Limit(string key, int? most, string what, Func<int> measure)
        {
            if (most is not null && measure() is var found && found > most)
                broken.Add($"{what} {found}, and {key} is {most}.");
        }

        Cell top = site.Min();
        Limit("max_corners", rules.MaxCorners, "Its corners number", () =>
            site.Count(cell => !Has(cell.Row - 1, cell.Column) && !Has(cell.Row, cell.Column - 1))
        );
        Limit("max_bridge", rules.MaxBridge, "Its longest bridge is", () => site.Max(BridgeAfter));
        Limit("max_reach_x", rules.MaxReachX, "In columns it reaches from its top cell by", () =>
            site.Max(cell => Math.Abs(cell.Column - top.Column))
        );
        Limit("max_reach_y", rules.MaxReachY, "In rows it reaches from its top cell by", () => site.Max(cell => cell.Row - top.Row));
        if (rules.AllowsHoles)
            return;

        (int left, int right, int bottom) = (site.Min(cell => cell.Column) - 1, site.Max(cell => cell.Column) + 1, site.Max().Row + 1);
        HashSet<Cell> around =
        [
            .. Enumerable
                .Range(top.Row - 1, bottom - top.Row + 2)
                .SelectMany(row => Enumerable.Range(left, right - left + 1).Select(column => (row, column)))
                .Except(site),
        ];
        RemovePiece(around, (top.Row - 1, left));
        if (around.Count > 0)
            broken.Add($"It encloses {Words.Count(around.Count, "cell")}, such as {Name(around.Min())}, and holes is false.");
    }

    private void CheckWidth(int side)
    {
        // The side of the largest square that has each cell as its top left.
        Dictionary<Cell, int> largest = [];
        int Largest(int row, int column) => largest.GetValueOrDefault((row, column));
        foreach ((int row, int column) in site.OrderDescending())
            largest[(row, column)] =
                1 + Math.Min(Largest(row + 1, column + 1), Math.Min(Largest(row + 1, column), Largest(row, column + 1)));
        HashSet<Cell> Under(IEnumerable<Cell> corners) =>
            [
                .. corners
                    .SelectMany(corner => Enumerable.Range(corner.Row, side).Select(row => (Row: row, corner.Column)))
                    .Distinct()
                    .SelectMany(start => Enumerable.Range(start.Column, side).Select(column => (start.Row, column))),
            ];
        Cell[] fitting = [.. site.Where(cell => largest[cell] >= side)];
        string rule = $"min_width is {study.Width(side)}";
        if (site.Except(Under(fitting)).Order().ToArray() is [var first, ..] narrow)
            broken.Add($"It is too narrow in {narrow.Length:N0} of its cells, such as {Name(first)}, and {rule}.");
        else if (Pieces(site).Count == 1 && !Pieces(fitting).Exists(track => Under(track).Count == site.Count))
            broken.Add($"It has a neck that a square cannot slide through, and {rule}.");
    }
}
