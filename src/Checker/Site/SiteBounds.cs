namespace Siting.Checker.Site;

/// <summary>
/// The two bounds on sites. Both take a price off each cell and add it back for the size, and price the totals. Each cell then has a net
/// cost, and no site costs less than all the negative ones together. That is so for any prices.
/// </summary>
internal static class SiteBounds
{
    /// <summary>Over all open cells within the ranges. If costs are left out, a bound above 0 shows that the rules cannot be met.</summary>
    public static Goal[] Threshold(SiteGoal goal, Reader proof)
    {
        (SiteStatement site, bool countsCosts) = (goal.Site, proof.Flag());
        (Int128 price, Rate[] rates, Int128 bound) = ReadPrices(goal, proof);

        // For speed alone: dearer cells than this have no negative net cost.
        long dearest =
            countsCosts && rates.All(rate => rate.Mantissa == 0)
                ? (long)Int128.Clamp(price >> Fixed.Bits, -Reader.MostTerm, Reader.MostTerm)
                : Reader.MostTerm;
        for (int row = goal.Top.Min; row <= goal.Bottom.Max; row++)
        {
            for (int cell = (row * site.Columns) + goal.Left.Min, last = (row * site.Columns) + goal.Right.Max; cell <= last; cell++)
            {
                if (site.Costs[cell] <= dearest)
                    bound += Int128.Min(0, Fixed.Of(countsCosts ? site.Costs[cell] : 0) + Charges(site, rates, cell) - price);
            }
        }

        return !countsCosts ? (bound > 0 ? [] : [goal]) : Conclude(goal, bound, price, Fixed.Of(site.Compactness), []);
    }

    /// <summary>
    /// Each edge of a site's outline is worth a capacity, of which rings may hold some back. Moving cost from one cell to its neighbour
    /// changes nothing for a site that has both or neither. Any other has that edge in its outline, which pays for a move of up to
    /// what the edge has left. Two edges are a unit of half perimeter.
    /// </summary>
    public static Goal[] Flows(SiteGoal goal, Plot plot, Reader proof)
    {
        (Int128 price, Rate[] rates, Int128 bound) = ReadPrices(goal, proof);
        (int exponent, int spots) = (proof.Exponent(), plot.Spots.Length);
        Int128 capacity = proof.Price(exponent);
        var rings = new Rings(goal, plot);
        for (int families = proof.Between(0, spots); families > 0; families--)
            bound += rings.ReadFamily(proof, exponent);
        Int128[] nets = rings.Tolls;
        for (int spot = 0; spot < spots; spot++)
        {
            if (!plot.IsOpen(spot))
                continue;
            int cell = plot.CellOf(spot);
            nets[spot] += Fixed.Of(goal.Site.Costs[cell]) + Charges(goal.Site, rates, cell) - price;
            foreach ((int edge, int step) in (ReadOnlySpan<(int, int)>)[(spot, 1), (spots + spot, plot.Stride)])
            {
                // An edge to closed land is in the outline exactly if the site has the cell.
                Int128 left = capacity - rings.Held[edge];
                if (!plot.IsOpen(spot + step))
                    nets[spot] += capacity - rings.Held[edge + step];
                if (!plot.IsOpen(spot - step))
                {
                    nets[spot] += left;
                    continue;
                }

                // An edge that is overdrawn carries nothing, and gains a site at most what it lacks.
                Int128 limit = Int128.Max(0, left),
                    flow = Int128.Clamp(proof.Price(exponent, -Reader.MostTerm), -limit, limit);
                (nets[spot], nets[spot - step], bound) = (nets[spot] + flow, nets[spot - step] - flow, bound + left - limit);
            }
        }

        for (int spot = 0; spot < spots; spot++)
            bound += plot.Spots[spot] == State.In || (plot.IsOpen(spot) && nets[spot] < 0) ? nets[spot] : 0;
        return Conclude(goal, bound, price, Fixed.Of(goal.Site.Compactness) - (2 * capacity), nets);
    }

    private static (Int128 Price, Rate[] Rates, Int128 Bound) ReadPrices(SiteGoal goal, Reader proof)
    {
        Int128 price = proof.Price(proof.Exponent(), -Reader.MostTerm),
            bound = price * (price >= 0 ? goal.Sizes.Min : goal.Sizes.Max);
        Rate[] rates = Reader.Times(goal.Site.Totals.Length, proof.Rate);
        return (price, rates, rates.Zip(goal.Site.Totals).Aggregate(bound, (sum, each) => sum - each.First.Refund(each.Second.Limit)));
    }

    private static Int128 Charges(SiteStatement site, Rate[] rates, int cell)
    {
        Int128 sum = 0;
        for (int at = 0; at < rates.Length; at++)
            sum += rates[at].Charge(site.Totals[at].Values[cell]);
        return sum;
    }

    // The bound takes the size, the half perimeter and each free cell where they cost least. Each unit away from there adds its price,
    // so a site below the claim is only as far away as the room allows.
    private static Goal[] Conclude(SiteGoal goal, Int128 bound, Int128 price, Int128 priceOfHalf, Int128[] nets)
    {
        Int128 room = Fixed.Room(goal.Claim, bound + (priceOfHalf * (priceOfHalf >= 0 ? goal.LeastHalf : goal.MostHalf)));
        if (room < 0)
            return [];
        int Away(Int128 each) => (int)Int128.Min(1 << 30, each > 0 ? room / each : int.MaxValue);
        State Decide(State state, int spot) =>
            state != State.Free || Int128.Abs(nets[spot]) <= room ? state
            : nets[spot] > 0 ? State.Out
            : State.In;
        return (
            goal.With(4, goal.Sizes.Clip(goal.Sizes.Max - Away(-price), goal.Sizes.Min + Away(price))) with
            {
                MostHalf = Math.Min(goal.MostHalf, goal.LeastHalf + Away(priceOfHalf)),
                Plot = nets is [] ? goal.Plot : goal.Plot! with { Spots = [.. goal.Plot.Spots.Select(Decide)] },
            }
        ).Narrowed();
    }
}
