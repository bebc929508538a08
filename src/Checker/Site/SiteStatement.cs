namespace Siting.Checker.Site;

/// <summary>A site's values add up to at most the limit.</summary>
internal sealed record Total(long Limit, long[] Values);

/// <summary>
/// A site is a set of open cells that is connected through shared sides, has an allowed size and half perimeter, holds the required
/// cells and keeps to the totals. Its score is its cells' costs plus the compactness times its half perimeter.
/// </summary>
internal sealed class SiteStatement : Statement
{
    public const long Closed = long.MaxValue;
    private const int MostCells = 1 << 28;
    private readonly int[] caps;
    private readonly long? cutoff;

    public SiteStatement(Reader reader)
    {
        Rows = reader.Between(1, MostCells);
        Columns = reader.Between(1, MostCells / Rows);
        int least = reader.Between(1, MostCells + 1);
        caps = reader.List(MostCells, () => reader.Between(0, MostCells + 1));
        ProofException.Unless(caps.Order().SequenceEqual(caps), "the cap falls as the size grows");
        (Sizes, Compactness, cutoff) = (new(least, least + caps.Length - 1), reader.Number(0), reader.Flag() ? reader.Number() : null);
        int[] open = reader.Set(Rows * Columns);
        long[] Values(long elsewhere)
        {
            var values = new long[Rows * Columns];
            Array.Fill(values, elsewhere);
            foreach (int cell in open)
                values[cell] = reader.Number();
            return values;
        }

        (Costs, Required, Totals) = (
            Values(Closed),
            reader.Set(Rows * Columns),
            reader.List(64, () => new Total(reader.Number(), Values(0)))
        );
    }

    public int Rows { get; }

    public int Columns { get; }

    public Interval Sizes { get; }

    public long Compactness { get; }

    /// <summary>Row by row.</summary>
    public long[] Costs { get; }

    public int[] Required { get; }

    public Total[] Totals { get; }

    /// <summary>The most half perimeter for a size. Each further cell adds at most 1, so the first term holds of any connected cells.</summary>
    public int Cap(int size) => Math.Min(size + 1, caps[size - Sizes.Min]);

    /// <summary>
    /// The entries are distinct sites, and perhaps at last that there is no other. The one claim is the highest of theirs: that no site
    /// outside the list scores less. So an entry's rivals, which are all sites but those before it, score no less than that or a later entry.
    /// </summary>
    public override Claims ClaimsOf(Answer answer)
    {
        int[][] listed = [.. answer.Entries.Select(entry => entry.Plan).OfType<int[]>()];
        Array.ForEach(listed, site => CheckRising(site, Costs.Length));
        ProofException.Unless(listed.DistinctBy(site => string.Join(' ', site)).Count() == listed.Length, "a site is listed twice");

        // No site scores as much as this.
        Int128 beyond =
            cutoff + 1
            ?? (Sizes.Max * (Int128)Costs.Max(cost => cost == Closed ? 0 : Math.Max(0, cost)))
                + ((Sizes.Max + 1) * (Int128)Compactness)
                + 1;
        Int128[] scores =
        [
            .. answer.Entries.Select(entry =>
                entry.Plan is null ? beyond : ScoreOf(entry.Plan) ?? throw new ProofException("a site breaks a rule")
            ),
        ];
        ProofException.Unless(answer.Entries.SkipLast(1).All(entry => entry.Plan is not null), "the answer goes on past its end");
        Int128 claim = answer
            .Entries.Zip(scores)
            .Where(each => each.First.Claims)
            .Max(each => each.Second - (each.First.Plan is null ? 0 : each.First.Slack));
        var findings = new Finding[scores.Length];
        for (int at = scores.Length - 1; at >= 0; at--)
            findings[at] = new(
                answer.Entries[at],
                scores[at],
                Int128.Min(scores[at], at + 1 < scores.Length ? findings[at + 1].Bound : claim)
            );
        Interval[] ranges = [new(0, Rows - 1), new(0, Rows - 1), new(0, Columns - 1), new(0, Columns - 1), Sizes];
        return new(findings, [() => new SiteGoal(claim, this, listed, ranges, int.MaxValue).Narrowed()]);
    }

    /// <summary>Of distinct cells. Null if they are no site.</summary>
    public Int128? ScoreOf(int[] cells)
    {
        if (
            cells.Length < Sizes.Min
            || cells.Length > Sizes.Max
            || cells.Any(cell => Costs[cell] == Closed)
            || Required.Except(cells).Any()
        )
            return null;
        HashSet<(int Row, int Column)> site = [.. cells.Select(cell => Math.DivRem(cell, Columns))];
        int half =
            site.Count(cell => !site.Contains((cell.Row - 1, cell.Column)))
            + site.Count(cell => !site.Contains((cell.Row, cell.Column - 1)));
        for (Stack<(int Row, int Column)> next = new([site.First()]); next.TryPop(out (int Row, int Column) cell);)
        {
            if (site.Remove(cell))
                foreach ((int down, int across) in new[] { (-1, 0), (0, -1), (0, 1), (1, 0) })
                    next.Push((cell.Row + down, cell.Column + across));
        }

        Int128 Sum(long[] values) => cells.Aggregate(Int128.Zero, (sum, cell) => sum + values[cell]);
        Int128 score = Sum(Costs) + (half * (Int128)Compactness);
        return site.Count == 0 && half <= Cap(cells.Length) && Totals.All(total => Sum(total.Values) <= total.Limit) && !(score > cutoff)
            ? score
            : null;
    }
}
