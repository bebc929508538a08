namespace Siting.SearchCore.Models.Site.Hulls;

/// <summary>
/// The cheapest relaxed shape that really has an allowed size and, if tracked, allowed corners and perimeter. Each span holds a
/// list of labels, one for each count. A label is dropped when its priced cost, plus the least priced cost of going on
/// that the upward sweep found, reaches the limit: every shape through it would cost at least that much.
/// </summary>
internal sealed class CountedHulls(HullGrid grid, HullSweep ahead)
{
    private readonly LabelPool entryPool = new(),
        exitPool = new();
    private readonly RowChoices choices = new(grid);
    private Labels[] entries = [],
        exits = [],
        rightward = [],
        leftward = [];
    private Step[] steps = new Step[1024];
    private int stepCount,
        bestStep;
    private LabelKeys keys;
    private double limit,
        slack;
    private long choiceWork;

    /// <summary>After a finished run: no relaxed shape costs less. It is the limit itself if there is no <see cref="Shape"/>.</summary>
    public double Bound => limit;

    public bool HasShape => bestStep >= 0;

    public long Work => entryPool.Work + exitPool.Work + choiceWork;

    public bool CanTrackPerimeter => grid.Cap != SiteShape.NoCap && LabelKeys.For(grid, tracksPerimeter: true) is not null;

    /// <summary>Looks for the cheapest shape below a cost. False if that takes more work than the budget.</summary>
    /// <param name="pricedBound">The bound of the upward sweep, which has been run at the grid's prices.</param>
    public bool Run(double below, double pricedBound, bool trackPerimeter, long budget, Action<long> spend)
    {
        (limit, slack, keys) = (below, below - pricedBound, LabelKeys.For(grid, trackPerimeter) ?? default);
        (stepCount, bestStep, entryPool.Work, exitPool.Work, choiceWork) = (0, -1, 0, 0, 0);
        if (entries.Length < grid.TableSize)
            (entries, exits) = (new Labels[2 * grid.TableSize], new Labels[2 * grid.TableSize]);
        Array.Clear(exits, 0, grid.TableSize);
        for (int row = 0; row < grid.Rows; row++)
        {
            long before = Work;
            entryPool.Reset(keys, grid.Prices.Edge);
            if (keys.Corner > 0)
                WidenCountingCorners(row);
            else
                Widen(row);
            exitPool.Reset(keys, grid.Prices.Edge);
            Array.Clear(exits, 0, grid.TableSize);
            for (int left = 0; left < grid.Columns && Work <= budget; left++)
                PayRow(row, left);
            if (Work > budget)
                return false;
            if (row + 1 < grid.Rows)
                Narrow(row);
            spend((4 * (Work - before)) + (6 * grid.SpanCount / grid.Rows));
        }

        return true;
    }

    /// <summary>The cells of the best shape.</summary>
    public int[] Shape()
    {
        List<int> cells = [];
        for (int at = bestStep; at >= 0; at = steps[at].Previous)
        {
            Step step = steps[at];
            choices.Build(step.Row, step.Left, step.Right, keys, slack);
            choices.Trace(step.Row, step.Left, step.Right, ChoiceKey(step), cells);
        }

        return [.. cells];
    }

    // The key of the cheapest choice with the step's cells and no more runs than its perimeter has room for.
    private int ChoiceKey(Step step)
    {
        Step before = step.Previous >= 0 ? steps[step.Previous] : new Step(-1, 0, 0, step.Left, (short)(step.Left - 1));
        int added = step.Right - step.Left - (Math.Min(step.Right, before.Right) - Math.Max(step.Left, before.Left)),
            best = -1;
        int cells = keys.Cells(step.Key) - keys.Cells(before.Key),
            runs = keys.Half(step.Key) - keys.Half(before.Key) - (added * keys.Edge);
        foreach (Label choice in choices.EndingAt(step.Right))
        {
            if (keys.Cells(choice.Key) == cells && keys.Half(choice.Key) <= runs)
                best = choice.Key;
        }

        return best;
    }

    // The first span pays for its last column as it is entered, and here for the others.
    private Label Start(int key) => new(key + ((grid.MinLength - 1) * keys.Edge), -1, (grid.MinLength - 1) * grid.EdgeCost);

    // A span that starts further left than the one before has a corner there, and so has the first. A span widens to the
    // right first, and its first step to the left then counts that corner once.
    private void WidenCountingCorners(int row)
    {
        ReadOnlySpan<double> future = ahead.Exit(row);
        double edge = grid.EdgeCost,
            room = limit - grid.Offset;
        ReadOnlySpan<Label> start = row <= grid.LatestStart ? [Start(keys.Corner)] : [];
        if (rightward.Length < entries.Length)
            (rightward, leftward) = (new Labels[entries.Length], new Labels[entries.Length]);
        for (int length = grid.MinLength; length <= grid.MaxLength; length++)
        {
            for (int at = grid.At(length, 0), end = at + grid.Columns - length; at <= end; at++)
            {
                int shorter = at - grid.Stride;
                (Labels same, Labels turning, Labels turned) =
                    length > grid.MinLength ? (rightward[shorter], rightward[shorter + 1], leftward[shorter + 1]) : default;
                (entries[at], rightward[at], leftward[at]) = (default, default, default);
                if (length > grid.MinLength && (same.Count | turning.Count | turned.Count | exits[at].Count) == 0)
                    continue;
                double most = room - future[at] + (edge * length);
                entries[at] = rightward[at] = entryPool.Merge(
                    exitPool[exits[at]],
                    length > grid.MinLength ? entryPool[same] : start,
                    keys.Edge,
                    edge,
                    most
                );
                if ((turning.Count | turned.Count) == 0)
                    continue;
                turned = entryPool.Merge(entryPool[turned], entryPool[turning], keys.Corner, 0, most - edge);
                leftward[at] = entryPool.Merge([], entryPool[turned], keys.Edge, edge, most);
                entries[at] = entryPool.Merge(entryPool[rightward[at]], entryPool[leftward[at]], 0, 0, most);
            }
        }
    }

    private void Widen(int row)
    {
        ReadOnlySpan<double> future = ahead.Exit(row);
        double edge = grid.EdgeCost,
            room = limit - grid.Offset;
        ReadOnlySpan<Label> start = row <= grid.LatestStart ? [Start(0)] : [];
        for (int length = grid.MinLength; length <= grid.MaxLength; length++)
        {
            for (int at = grid.At(length, 0), end = at + grid.Columns - length; at <= end; at++)
            {
                Labels one = length > grid.MinLength ? entries[at - grid.Stride] : default,
                    other = length > grid.MinLength ? entries[at - grid.Stride + 1] : default;
                entries[at] = default;
                if (length > grid.MinLength && (one.Count | other.Count | exits[at].Count) == 0)
                    continue;
                double most = room - future[at] + (edge * length);
                if (one.Count == 0)
                    (one, other) = (other, one);
                if (other.Count > 0)
                    one = entryPool.Merge(entryPool[one], entryPool[other], 0, 0, most - edge);
                entries[at] = entryPool.Merge(exitPool[exits[at]], length > grid.MinLength ? entryPool[one] : start, keys.Edge, edge, most);
            }
        }
    }

    private void PayRow(int row, int left)
    {
        int longest = Math.Min(grid.MaxLength, grid.Columns - left);
        while (longest >= grid.MinLength && entries[grid.At(longest, left)].Count == 0)
            longest--;
        if (longest < grid.MinLength || double.IsInfinity(grid.Row(row)[left]))
            return;
        choices.Build(row, left, left + longest - 1, keys, slack);
        choiceWork += choices.Work;

        ReadOnlySpan<double> future = ahead.Entry(row);
        for (int length = grid.MinLength; length <= longest; length++)
        {
            int at = grid.At(length, left);
            Span<Label> arrivals = entryPool[entries[at]];
            if (arrivals.IsEmpty)
                continue;
            double most = limit - grid.Offset - future[at] + (grid.EdgeCost * length),
                cheapest = double.PositiveInfinity;
            foreach (Label arrival in arrivals)
                cheapest = double.MinNative(cheapest, arrival.Value);
            Labels paid = default;
            foreach (Label choice in choices.EndingAt(left + length - 1))
            {
                if (cheapest + choice.Value < most)
                    paid = exitPool.Merge(exitPool[paid], arrivals, choice.Key, choice.Value, most);
            }

            if (paid.Count > 0)
                exits[at] = paid with { Count = Record(exitPool[paid], row, left, length) };
        }
    }

    // Keeps the labels that can still reach an allowed size within the cap, and notes those that complete a shape.
    private int Record(Span<Label> labels, int row, int left, int length)
    {
        Interval size = grid.Box.Size;
        int rowsDue = Math.Max(0, grid.EarliestEnd - row),
            fewest = size.Min - ((grid.Rows - 1 - row) * grid.MaxLength),
            kept = 0;
        if (stepCount + labels.Length > steps.Length)
            Array.Resize(ref steps, 2 * (stepCount + labels.Length));
        foreach (Label label in labels)
        {
            int cells = keys.Cells(label.Key),
                half = keys.Half(label.Key);
            if (cells < fewest || cells + rowsDue > size.Max || keys.Corners(label.Key) > grid.MaxCorners)
                continue;
            if (keys.Edge > 0)
            {
                // Each further row and each further column takes one unit, and together they make at best a square.
                long spare = grid.Cap - half,
                    reach = spare <= length ? spare * length : (spare + length) * (spare + length) / 4;
                if (spare < rowsDue || cells + reach < size.Min)
                    continue;
            }

            steps[stepCount] = new Step(label.Origin, label.Key, (short)row, (short)left, (short)(left + length - 1));
            if (rowsDue == 0 && cells >= size.Min)
            {
                double credit = grid.Prices.Cell * cells,
                    onLimits = grid.Box.PriceOfSize(grid.Prices.Cell) - (grid.Prices.Edge * grid.Cap) - grid.Offset;
                double cost = label.Value + credit - (grid.Prices.Edge * (keys.Edge > 0 ? half : grid.Cap)) - onLimits;
                if (cost < limit)
                    (limit, bestStep) = (cost, stepCount);
            }

            labels[kept++] = label with { Origin = stepCount++ };
        }

        return kept;
    }

    private void Narrow(int row)
    {
        ReadOnlySpan<double> future = ahead.Entry(row);
        for (int length = grid.MaxLength - 1; length >= grid.MinLength; length--)
        {
            for (int at = grid.At(length, 0), end = at + grid.Columns - length; at <= end; at++)
            {
                Labels one = exits[at + grid.Stride - 1],
                    other = exits[at + grid.Stride];
                if ((one.Count | other.Count) == 0)
                    continue;
                double most = limit - grid.Offset - future[at] + (grid.EdgeCost * length);
                if (one.Count == 0)
                    (one, other) = (other, one);
                if (other.Count > 0)
                    one = exitPool.Merge(exitPool[one], exitPool[other], 0, 0, most);
                exits[at] = exitPool.Merge(exitPool[exits[at]], exitPool[one], 0, 0, most);
            }
        }
    }

    private readonly record struct Step(int Previous, int Key, short Row, short Left, short Right);
}
