namespace Siting.Checker.Site;

internal enum SiteStep
{
    SplitRange,
    Threshold,
    Survey,
    SplitVisit,
    Flows,
}

/// <summary>The sites that are not listed, and that agree with some decisions.</summary>
/// <param name="Ranges">Of a site's first row, last row, first column, last column and size.</param>
/// <param name="MostHalf">Its half perimeter is at most this.</param>
internal sealed record SiteGoal(Int128 Claim, SiteStatement Site, int[][] Listed, Interval[] Ranges, int MostHalf) : Goal(Claim)
{
    /// <summary>Null until a step asks for it. It covers the ranges exactly.</summary>
    public Plot? Plot { get; init; }

    /// <summary>A site has a cell of each.</summary>
    public int[][] Stops { get; init; } = [];

    public Interval Top => Ranges[0];

    public Interval Bottom => Ranges[1];

    public Interval Left => Ranges[2];

    public Interval Right => Ranges[3];

    public Interval Sizes => Ranges[4];

    public override long SizeBeside(Goal other) => (Plot?.Spots.Length ?? 0) + Stops.Sum(stop => 8 + (4L * stop.Length));

    /// <summary>
    /// A connected site has a run of cells in each of its rows and columns, so its half perimeter is at least its height plus its width.
    /// Their product is at least its size, so their sum squared is at least four times that.
    /// </summary>
    public int LeastHalf
    {
        get
        {
            int half = Shortest(Top, Bottom) + Shortest(Left, Right);
            while ((long)half * half < 4L * Sizes.Min)
                half++;
            return half;
        }
    }

    public override Goal[] Step(Reader proof) =>
        (SiteStep)proof.Between(0, (int)SiteStep.Flows) switch
        {
            SiteStep.SplitRange => SplitRange(proof.Below(Ranges.Length), proof.Between(0, int.MaxValue - 1)),
            SiteStep.Threshold => SiteBounds.Threshold(this, proof),
            SiteStep.Survey => Survey(),
            _ when Plot is null => throw new ProofException("a step needs land that was not surveyed"),
            SiteStep.SplitVisit => SplitVisit(Plot, proof.Set(Plot.Spots.Length)),
            _ => SiteBounds.Flows(this, Plot, proof),
        };

    public SiteGoal With(int range, Interval interval) => this with { Ranges = [.. Ranges[..range], interval, .. Ranges[(range + 1)..]] };

    /// <summary>Draws what follows from the rules alone, until the ranges stay as they are. Empty if no site is left.</summary>
    public Goal[] Narrowed()
    {
        SiteGoal? next = WithTighterRanges();
        if (next is not null && next.Ranges.SequenceEqual(Ranges))
            next = next.WithoutSmallPatches();
        if (next is null || !next.Ranges.SequenceEqual(Ranges))
            return next?.Narrowed() ?? [];
        if (next.Plot is not { } plot || (plot.Spots.Contains(State.Free) && plot.Spots.AsSpan().Count(State.In) < Sizes.Max))
            return [next];

        // No further cell can be added, so there is one set of cells to look at.
        int[] cells = [.. plot.With(State.In).Select(plot.CellOf)];
        return Site.ScoreOf(cells) < Claim && !Listed.Any(cells.SequenceEqual) ? [next] : [];
    }

    private static int Shortest(Interval first, Interval last) => Math.Max(1, last.Min - first.Max + 1);

    private Goal[] SplitRange(int range, int last) =>
        [.. With(range, Ranges[range].Clip(0, last)).Narrowed(), .. With(range, Ranges[range].Clip(last + 1, int.MaxValue)).Narrowed()];

    private Goal[] Survey()
    {
        ProofException.Unless(Plot is null, "land is surveyed twice");
        var plot = Plot.Of(new(Top.Min, Bottom.Max), new(Left.Min, Right.Max), Site.Columns, (row, column) =>
            Site.Costs[(row * Site.Columns) + column] == SiteStatement.Closed ? State.Out : State.Free
        );
        int[] required = [.. Site.Required.Select(plot.SpotOf)];
        return required.All(plot.IsOpen) ? (this with { Plot = plot with { Spots = Fix(plot.Spots, State.In, required) } }).Narrowed() : [];
    }

    // A site has none of some free spots, or it has one.
    private Goal[] SplitVisit(Plot plot, int[] spots)
    {
        ProofException.Unless(spots.All(spot => plot.Spots[spot] == State.Free), "a split is on a cell that is decided");
        SiteGoal avoids = this with { Plot = plot with { Spots = Fix(plot.Spots, State.Out, spots) } },
            visits =
                this with
                {
                    Plot = spots.Length == 1 ? plot with { Spots = Fix(plot.Spots, State.In, spots) } : plot,
                    Stops = [.. Stops, [.. spots.Select(plot.CellOf)]],
                };
        return [.. avoids.Narrowed(), .. visits.Narrowed()];
    }

    private SiteGoal? WithTighterRanges()
    {
        Interval[] ranges = [.. Ranges];
        if (ranges.Any(range => range.Count <= 0))
            return null;

        // The first row is no later than any cell of the site, and the last no earlier.
        foreach (int cell in Plot?.With(State.In).Select(Plot.CellOf) ?? Site.Required)
        {
            (int row, int column) = Math.DivRem(cell, Site.Columns);
            (ranges[0], ranges[1]) = (ranges[0].Clip(0, row), ranges[1].Clip(row, Site.Rows));
            (ranges[2], ranges[3]) = (ranges[2].Clip(0, column), ranges[3].Clip(column, Site.Columns));
        }

        // Height plus width is at most the half perimeter, and height times width is at least the size.
        int mostHalf = Math.Min(MostHalf, Site.Cap(Sizes.Max));
        foreach ((int first, int other) in new[] { (0, 2), (2, 0) })
        {
            (Interval from, Interval to, int across) = (ranges[first], ranges[first + 1], ranges[other + 1].Max - ranges[other].Min + 1);
            int longest = Math.Min(to.Max - from.Min + 1, mostHalf - Shortest(ranges[other], ranges[other + 1]));
            while (2 * longest > mostHalf && (long)longest * (mostHalf - longest) < Sizes.Min)
                longest--;
            int shortest = ((Sizes.Min - 1) / Math.Max(1, across)) + 1;
            ranges[first] = from.Clip(to.Min - longest + 1, to.Max - shortest + 1);
            ranges[first + 1] = to.Clip(from.Min + shortest - 1, from.Max + longest - 1);
            if (longest < shortest)
                return null;
        }

        SiteGoal tighter = this with { Ranges = ranges, MostHalf = mostHalf };
        return ranges.All(range => range.Count > 0) && tighter.LeastHalf <= mostHalf ? tighter : null;
    }

    // A site is connected, so it lies within one patch of open land, and that patch can hold a site.
    private SiteGoal? WithoutSmallPatches()
    {
        if (Plot is null)
            return this;
        var plot = Plot.Of(new(Top.Min, Bottom.Max), new(Left.Min, Right.Max), Site.Columns, (row, column) =>
            Plot.Spots[Plot.Spot(row, column)]
        );
        (var patch, Interval rows, Interval columns) = (new Flood(this, plot), new Interval(Site.Rows, -1), new Interval(Site.Columns, -1));
        List<int> closed = [];
        for (int spot = 0; spot < plot.Spots.Length; spot++)
        {
            if (!plot.IsOpen(spot) || patch.HasEverReached(spot))
                continue;
            patch.Start(spot);
            patch.Grow(_ => false);
            if (!patch.CanHoldASite)
            {
                closed.AddRange(patch.Spots);
                continue;
            }

            rows = new(Math.Min(rows.Min, patch.Rows.Min), Math.Max(rows.Max, patch.Rows.Max));
            columns = new(Math.Min(columns.Min, patch.Columns.Min), Math.Max(columns.Max, patch.Columns.Max));
        }

        Interval[] used = [rows, rows, columns, columns, Sizes];
        return rows.Count <= 0
            ? null
            : this with
            {
                Plot = plot with { Spots = Fix(plot.Spots, State.Out, closed) },
                Ranges = [.. Ranges.Zip(used, (range, within) => range.Clip(within.Min, within.Max))],
            };
    }
}
