using System.Numerics;

namespace Siting.SearchCore.Models.Site.Fronts;

/// <summary>
/// A zero-suppressed decision diagram of all connected shapes of an allowed size and perimeter that touch each side of a
/// box. It knows no land, so one serves every place. A node asks about one cell, and a path to <see cref="Done"/> is a shape.
/// </summary>
/// <param name="Nodes">Each comes after those that it leads to.</param>
/// <param name="Roots">Where the shapes of each half perimeter begin.</param>
/// <param name="States">How many it took to build.</param>
internal sealed record ShapeDiagram(ShapeDiagram.Node[] Nodes, (int Half, int Node)[] Roots, int States)
{
    public const int None = 0,
        Done = 1;

    /// <summary>A row's labels take four bits a cell.</summary>
    public const int MostWidth = 15;

    /// <summary>Null if it takes more than so many states.</summary>
    public static ShapeDiagram? Build(SiteShape shape, int length, int width, int mostStates, Action<long> spend)
    {
        var builder = new Builder(shape, length, width, mostStates, spend);
        List<(int Half, int Node)> roots = [];
        for (int half = length + width; half <= Math.Min(shape.Cap(shape.MaxCells), shape.MaxCells + 1); half++)
        {
            if (builder.RootOf(half) is var root && root != None)
                roots.Add((half, root));
        }

        return builder.States > mostStates ? null : new ShapeDiagram([.. builder.Nodes], [.. roots], builder.States);
    }

    /// <param name="Cell">Counted row by row, in rows of the box's width. The cells that a path passes over are left out.</param>
    internal readonly record struct Node(int Cell, int Out, int In);

    /// <summary>Frontier-based construction: parts that look alike from the undecided cells have the same completions.</summary>
    private sealed class Builder(SiteShape shape, int length, int width, int mostStates, Action<long> spend)
    {
        private readonly Dictionary<State, int> known = [];
        private readonly Dictionary<Node, int> numbers = [];

        public List<Node> Nodes { get; } = [new(int.MaxValue, None, None), new(int.MaxValue, None, None)];

        public int States => known.Count;

        public int RootOf(int half)
        {
            int least = Enumerable.Range(shape.MinCells, shape.MaxCells - shape.MinCells + 1).First(cells => shape.Cap(cells) >= half);
            return NodeOf(new State(0, 0, 0, 0, (byte)(half - length - width), (byte)least));
        }

        private static int LabelAt(ulong labels, int column) => (int)(labels >> (4 * column)) & 15;

        private int NodeOf(State state)
        {
            if (state.Cell == length * width)
                return IsShape(state) ? Done : None;
            if (!CanBeCompleted(state) || States > mostStates)
                return None;
            if (known.TryGetValue(state, out int number))
                return number;
            spend(250);
            var node = new Node(
                state.Cell,
                Leaving(state) is { } left ? NodeOf(left) : None,
                Taking(state) is { } taken ? NodeOf(taken) : None
            );
            if (node.In == None)
                return known[state] = node.Out;
            if (numbers.TryAdd(node, Nodes.Count))
                Nodes.Add(node);
            return known[state] = numbers[node];
        }

        private bool IsShape(State state) =>
            state.SpareRuns == 0
            && state.Count >= state.Least
            && state.Touched == (1 << width) - 1
            && (state.Labels & 0xEEEEEEEEEEEEEEEE) == 0;

        private bool CanBeCompleted(State state)
        {
            if (state.Count == 0)
                return state.Cell < width;
            int rowsBelow = length - 1 - (state.Cell / width),
                left = 0;
            for (int column = 0; column < width; column++)
                left += LabelAt(state.Labels, column) == 0 ? (state.Touched >> column) & 1 : 0;

            // A cell that joins a shape adds one row or one column at most. A column that was left takes a spare run to enter again.
            return state.Count + rowsBelow + width - BitOperations.PopCount(state.Touched) <= shape.MaxCells
                && state.Count + (length * width) - state.Cell - (Math.Max(0, left - state.SpareRuns) * rowsBelow) >= state.Least;
        }

        // A piece that loses its last cell in the frontier can neither reach the last row nor join another.
        private State? Leaving(State state)
        {
            int column = state.Cell % width,
                above = LabelAt(state.Labels, column);
            ulong labels = state.Labels & ~(15UL << (4 * column));
            bool goesOn = above == 0;
            for (int other = 0; other < width; other++)
                goesOn |= LabelAt(labels, other) == above;
            return goesOn ? state with { Cell = (ushort)(state.Cell + 1), Labels = Renumbered(labels, 0, 0) } : null;
        }

        // The half perimeter is the number of runs in the rows and the columns. Each has one, and any further run is a spare one.
        private State? Taking(State state)
        {
            int column = state.Cell % width,
                above = LabelAt(state.Labels, column),
                before = column > 0 ? LabelAt(state.Labels, column - 1) : 0;
            bool splitsRow = before == 0 && (state.Labels & ((1UL << (4 * column)) - 1)) != 0,
                splitsColumn = above == 0 && ((state.Touched >> column) & 1) == 1;
            int spare = state.SpareRuns - (splitsRow ? 1 : 0) - (splitsColumn ? 1 : 0);
            if (spare < 0 || state.Count == shape.MaxCells)
                return null;
            int label = Math.Max(above, before) is > 0 and int joined ? joined : 15;
            ulong labels = (state.Labels & ~(15UL << (4 * column))) | ((ulong)label << (4 * column));
            return new State(
                Renumbered(labels, Math.Min(above, before), label),
                (ushort)(state.Cell + 1),
                (ushort)(state.Touched | (1 << column)),
                (byte)(state.Count + 1),
                (byte)spare,
                state.Least
            );
        }

        // Numbers the pieces from the left, after one of them has joined another.
        private ulong Renumbered(ulong labels, int joining, int joined)
        {
            Span<byte> numberOf = stackalloc byte[16];
            (ulong renumbered, byte pieces) = (0, 0);
            for (int column = 0; column < width; column++)
            {
                int label = LabelAt(labels, column);
                if (label == 0)
                    continue;
                ref byte number = ref numberOf[label == joining ? joined : label];
                number = number == 0 ? ++pieces : number;
                renumbered |= (ulong)number << (4 * column);
            }

            return renumbered;
        }

        /// <param name="Labels">For the last decided cell of each column, its piece, or 0 if it is left out.</param>
        /// <param name="Touched">A bit for each column that has had a cell.</param>
        /// <param name="Least">The fewest cells for which the half perimeter is allowed.</param>
        private readonly record struct State(ulong Labels, ushort Cell, ushort Touched, byte Count, byte SpareRuns, byte Least);
    }
}
