using System.Numerics;
using Siting.Checker;
using Siting.Checker.Site;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site;
using Siting.SearchCore.Models.Site.Flows;
using Siting.Studies.Certificates;
using Interval = Siting.SearchCore.Models.Site.Interval;

namespace Siting.Studies.Site.Certifying;

/// <summary>Splits boxes under the threshold bound while they are wide, and then goes on under the flows alone, down to single cells.</summary>
internal sealed class SiteProver(ScaledTerrain ground) : IProver
{
    // A step that narrows its goal by less than this share is not worth its room in the proof.
    private const double LeastGain = 0.05,
        LeastGainOfASpan = 0.15;

    // There are no hulls and no linear program to fall back on, and flows that stop early leave ties to be split without end.
    private const int LeastRounds = 10;
    private double[] totalPrices = new double[ground.Terrain.Totals.Length];

    public Move Next(Goal goal, ProverStart? start, Visit visit)
    {
        var site = (SiteGoal)goal;
        if (site.Plot is not { } plot)
            return Threshold(site, visit) ?? SplitWideBox(site);
        int free = plot.Spots.AsSpan().Count(State.Free);
        if (free == 0 || plot.Spots.AsSpan().Count(State.In) >= site.Sizes.Max)
            throw Move.Refuted;
        visit.Spend(150L * plot.Spots.Length);
        if (start is Bounded known)
            return Split(site, known).With(new Flowed(known.Relaxed.Bound.Field));

        Visit aim = visit.AimingAt(ground.ScoreOf(Move.Closing(goal)));
        var flows = FlowBound.Of(ground.Terrain, LandOf(site), (start as Flowed)?.Field, totalPrices, aim);
        flows.Decides = false;
        flows.Maximise(aim, LeastRounds);
        totalPrices = flows.Field.TotalPrices;
        Move move = new FlowWitness(ground, site, flows).Write(ground.Step * (aim.Bound - aim.ClosingBound));
        var bounded = new Bounded(new RelaxedSite(flows), aim.ClosingBound - aim.Bound);
        if (move.Goals is not [SiteGoal { Plot: { } narrower } next])
            return move;
        int left = narrower.Spots.AsSpan().Count(State.Free);
        return 2 * left < free ? move.With(new Flowed(flows.Field))
            : left < (1 - LeastGain) * free || next.Sizes != site.Sizes ? move.With(bounded)
            : Split(site, bounded).With(new Flowed(flows.Field));
    }

    private static SiteBox BoxOf(SiteGoal goal)
    {
        Interval[] ranges = Array.ConvertAll(goal.Ranges, range => new Interval(range.Min, range.Max));
        return new(new(ranges[0], ranges[1]), new(ranges[2], ranges[3]), ranges[4]);
    }

    private static Move SplitRange(SiteGoal goal, SiteBox lower)
    {
        int[] ends = [lower.Rows.First.Max, lower.Rows.Last.Max, lower.Columns.First.Max, lower.Columns.Last.Max, lower.Size.Max];
        int range = Enumerable.Range(0, ends.Length).First(at => ends[at] < goal.Ranges[at].Max);
        return Move.Of(goal, SiteStep.SplitRange, writer => writer.Numbers(range, ends[range]));
    }

    private static Move SplitWideBox(SiteGoal goal) =>
        BoxOf(goal) is var box && SiteBrancher.HasWideSizes(box) ? SplitRange(goal, box with { Size = box.Size.HalfByRatio(false) })
        : SiteBrancher.IsTightForFlows(box) ? Move.Of(goal, SiteStep.Survey)
        : SplitRange(goal, box.Half(false));

    // Null unless a site could have the way or lack it.
    private static Move? SplitOnWaypoint(SiteGoal goal, Block[]? way)
    {
        int[] spots = [.. FlowWitness.SpotsOf(goal.Plot!, way ?? [])];
        return spots is [] || new Rings(goal, goal.Plot!).IsVisited(spots)
            ? null
            : Move.Of(goal, SiteStep.SplitVisit, writer => writer.Set(spots));
    }

    private Move? Threshold(SiteGoal goal, Visit visit)
    {
        SiteBox box = BoxOf(goal);
        int span = Math.Min(goal.MostHalf, box.Rows.Longest + box.Columns.Longest);
        double outline = (double)goal.Site.Compactness * goal.LeastHalf;
        Move Try(bool countsCosts, double price, double[] rates)
        {
            visit.Spend(box.Area * (rates.Any(rate => rate > 0) ? 10 : 2));
            return Move.Of(goal, SiteStep.Threshold, writer =>
            {
                writer.Flag(countsCosts);
                writer.ExactPrice(price);
                Array.ForEach(rates, writer.Rate);
            });
        }

        foreach (
            (Blend blend, double bound, double price) in ground
                .Blends.Select(blend => (blend, Best: blend.Sums.Best(box)))
                .Select(each => (each.blend, each.Best.Bound - each.blend.Refund, each.Best.Threshold))
        )
        {
            // With a price of 1 and no costs, the step counts the open cells.
            double room = blend.CountsCosts ? Move.Closing(goal) - bound - outline : -bound;
            bool narrows = blend.CountsCosts && room / goal.Site.Compactness < ((1 - LeastGainOfASpan) * span) - goal.LeastHalf;
            Move? move =
                double.IsPositiveInfinity(bound) ? Try(false, 1, new double[blend.Rates.Length])
                : room < 0 || narrows ? Try(blend.CountsCosts, price, blend.Rates)
                : null;
            if (move is { Goals: [] } || (move?.Goals is [SiteGoal next] && next.MostHalf < goal.MostHalf))
                return move;
        }

        return null;
    }

    private Move Split(SiteGoal goal, Bounded known)
    {
        (SiteBox box, RelaxedSite relaxed) = (BoxOf(goal), known.Relaxed);
        Move? Ends() => box.Slack > 0 ? SplitRange(goal, box.Half(false)) : null;
        Move? Sizes(bool areWide) => areWide && box.Size.Slack > 0 ? SplitRange(goal, box with { Size = box.Size.Half(false) }) : null;
        Move Cell()
        {
            OpenLand land = LandOf(goal);
            int first = goal.Plot!.With(State.Free).First();
            return SplitOnWaypoint(goal, relaxed.MostFractionalCell(land.Window, land.Fixings))
                ?? Move.Of(goal, SiteStep.SplitVisit, writer => writer.Set([first]));
        }

        return SplitOnWaypoint(goal, relaxed.Detour([]))
            ?? SplitOnWaypoint(goal, relaxed.FractionalCore(SiteBrancher.LeastDoubtOfACore * known.Gap, []))
            ?? Sizes(SiteBrancher.SizesOutgrow(box))
            ?? (box.Slack > SiteBrancher.MostSlackForArcs ? Ends() : null)
            ?? Sizes(goal.Site.Cap(box.Size.Min) < goal.MostHalf && goal.Site.Cap(box.Size.Min) <= box.Size.Min)
            ?? SplitOnWaypoint(goal, relaxed.HalfOfThinMoat([]))
            ?? Ends()
            ?? Cell();
    }

    // The flows must see just the land that the checker sees, or they would lean on cells that it takes for open.
    private OpenLand LandOf(SiteGoal goal)
    {
        (Plot plot, SiteBox box) = (goal.Plot!, BoxOf(goal));
        var window = new Window(ground.Terrain, box, Vector<float>.Count);
        var fixings = new Fixing[window.Costs.Length];
        for (int row = 0; row < window.Rows; row++)
        {
            (int spot, int own) = (window.Spot(row, 0), plot.Spot(window.Top + row, window.Left));
            for (int end = spot + window.Columns, cell = plot.CellOf(own); spot < end; spot++, own++, cell++)
            {
                fixings[spot] = plot.Spots[own] switch
                {
                    State.In => Fixing.In,
                    State.Free => Fixing.Free,
                    _ => Fixing.Out,
                };
                if (plot.IsOpen(own) != double.IsFinite(window.Costs[spot]))
                    window.Costs[spot] = plot.IsOpen(own)
                        ? ground.Terrain.Scores.Terms.Count(goal.Site.Costs[cell])
                        : double.PositiveInfinity;
            }
        }

        Block[] Blocks(int[] cells) => [.. CellRun.Of(cells, plot.GridColumns).Select(run => run.Block)];
        IEnumerable<int[]> stops = Enumerable
            .Reverse(goal.Stops)
            .OrderBy(stop => stop.Length == 1)
            .Concat(goal.Site.Required.Take(1).Union(goal.Site.Required.TakeLast(1)).Select(cell => new[] { cell }));
        return new OpenLand(
            window,
            box,
            new StripGraph(window, alongColumns: false),
            OpenLand.SidesOf(box),
            [.. stops.Take(OpenLand.MostVisits).Select(Blocks)],
            fixings
        )
        {
            LatestVisit = [.. (goal.Stops.LastOrDefault() ?? []).Where(cell => plot.IsOpen(plot.SpotOf(cell))).Select(window.SpotOf)],
        };
    }

    /// <summary>Flows that were solved for a goal that holds this one, and left this gap.</summary>
    private sealed record Bounded(RelaxedSite Relaxed, double Gap) : ProverStart;

    private sealed record Flowed(FlowField Field) : ProverStart;
}
