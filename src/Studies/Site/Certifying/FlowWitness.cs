using Siting.Checker;
using Siting.Checker.Site;
using Siting.SearchCore.Models.Site;
using Siting.SearchCore.Models.Site.Flows;
using Siting.Studies.Certificates;

namespace Siting.Studies.Site.Certifying;

/// <summary>Writes a flow bound as a step. Its gates and its moats are both rings.</summary>
internal sealed class FlowWitness(ScaledTerrain ground, SiteGoal goal, FlowBound flows)
{
    private readonly Plot plot = goal.Plot!;
    private readonly FlowField field = flows.Field;
    private readonly double unit = ground.Step * flows.Unit;

    /// <summary>The open ones.</summary>
    public static IEnumerable<int> SpotsOf(Plot plot, Block[] blocks)
    {
        foreach (Block block in blocks)
        {
            for (int row = Math.Max(block.Top, plot.Rows.Min); row <= Math.Min(block.Bottom, plot.Rows.Max); row++)
            {
                for (int column = Math.Max(block.Left, plot.Columns.Min); column <= Math.Min(block.Right, plot.Columns.Max); column++)
                {
                    if (plot.Spot(row, column) is var spot && plot.IsOpen(spot))
                        yield return spot;
                }
            }
        }
    }

    /// <inheritdoc cref="Move.Priced"/>
    public Move Write(double margin)
    {
        Family[] families = [.. Gates(flows.Rows), .. Gates(flows.Columns), .. field.Families.SelectMany(Moats)];
        double largest = Math.Max(
            unit,
            families.SelectMany(family => family.Rings).Select(ring => ring.Price).Append(unit * field.Capacity).Max()
        );
        return Move.Priced(
            goal,
            SiteStep.Flows,
            margin,
            plot.Spots.Length - plot.Spots.AsSpan().Count(State.Out),
            largest,
            (writer, grain) =>
            {
                writer.ExactPrice(ground.PriceOfACell(field.Price, field.TotalPrices));
                foreach ((int total, double price) in field.TotalPrices.Index())
                    writer.Rate(ground.RateOf(total, price));
                writer.Exponent(Math.Max(grain, Math.ScaleB(unit, -24)));
                writer.Price(unit * field.Capacity);
                writer.List(families, family =>
                {
                    writer.Set(family.Core);
                    writer.Flag(family.IsCertain);
                    writer.Flag(family.IsOfEdges);
                    writer.List(family.Rings, ring =>
                    {
                        writer.Price(ring.Price);
                        writer.Set(ring.Members);
                    });
                });
                WriteFlows(writer);
            }
        );
    }

    private void WriteFlows(NumberWriter writer)
    {
        for (int row = 0; row < plot.Rows.Count; row++)
        {
            for (int theirs = flows.Window.Spot(row, 0), spot = Own(theirs), end = spot + plot.Columns.Count; spot < end; spot++, theirs++)
            {
                if (plot.IsOpen(spot) && plot.IsOpen(spot - 1))
                    writer.Price(unit * field.FromLeft[theirs]);
                if (plot.IsOpen(spot) && plot.IsOpen(spot - plot.Stride))
                    writer.Price(unit * field.FromAbove[theirs]);
            }
        }
    }

    // The window has the plot's rows and columns, and a longer stride.
    private int Own(int spot) => (spot / flows.Window.Stride * plot.Stride) + (spot % flows.Window.Stride);

    private IEnumerable<Family> Gates(Gates gates)
    {
        (int step, int first) = gates.Graph.Step == 1 ? (1, 0) : (plot.Stride, plot.Spots.Length);
        int[] Edges(int[] strips)
        {
            List<int> edges = [];
            foreach ((int start, int length, _) in strips.Select(strip => gates.Graph.Strips[strip]))
            {
                for (int edge = first + Own(start), left = length; left >= 0; edge += step, left--)
                    edges.Add(edge);
            }

            return [.. edges];
        }

        return gates
            .All.Where(gate => gate.Capacity < field.Capacity)
            .GroupBy(gate => gate.Between)
            .Select(family => new Family(
                [.. SpotsOf(plot, family.Key.To)],
                true,
                true,
                [.. family.Select(gate => (unit * (field.Capacity - (double)gate.Capacity), Edges(gate.Strips)))]
            ));
    }

    // The outermost moat comes first.
    private IEnumerable<Family> Moats(MoatFamily family)
    {
        (int[] origin, int top, int left, int stride) = family.Origin;
        int[] core =
        [
            .. family.IsVisited
                ? origin.Select(spot => plot.Spot(top + (spot / stride) - 1, left + (spot % stride) - 1)).Where(plot.IsOpen)
                : family.Core.Select(Own),
        ];
        bool isCertain = family.IsVisited && new Rings(goal, plot).IsVisited(core);
        Moat[] outward = [.. Enumerable.Reverse(family.Moats)];
        Family[] both =
        [
            new(
                core,
                isCertain,
                false,
                [.. outward.Where(moat => moat.SpotPrice > 0).Select(moat => (unit * moat.SpotPrice, Array.ConvertAll(moat.Spots, Own)))]
            ),
            new(
                core,
                isCertain,
                true,
                [
                    .. outward
                        .Where(moat => moat is { EdgePrice: > 0, Edges: [_, ..] })
                        .Select(moat =>
                            (
                                unit * moat.EdgePrice / 2,
                                Array.ConvertAll(moat.Edges, edge => Own(edge >> 1) + ((edge & 1) * plot.Spots.Length))
                            )
                        ),
                ]
            ),
        ];
        return both.Where(each => core is not [] && each.Rings is not []);
    }

    private sealed record Family(int[] Core, bool IsCertain, bool IsOfEdges, (double Price, int[] Members)[] Rings);
}
