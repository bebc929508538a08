using System.Numerics;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site.Flows;

namespace Siting.SearchCore.Models.Site.Heuristics;

/// <summary>Reshapes a site by the flows, which move whole sides at once where an annealing moves single cells.</summary>
internal static class Neighbourhood
{
    /// <summary>The relaxed site among those near a shape that keep some of its cells. Null if none of them is an improvement.</summary>
    public static RelaxedSite? Relax(Terrain terrain, int[] shape, int[] kept, int reach, Interval size, FlowPrices prices, Visit visit)
    {
        Block near = terrain.Around(shape, reach);
        var box = SiteBox.Within(near.Top, near.Bottom, near.Left, near.Right, size.Min, size.Max);
        var window = new Window(terrain, box, Vector<float>.Count);
        var fixings = new Fixing[window.Costs.Length];
        List<int> reached = [.. shape.Select(window.SpotOf)];
        reached.ForEach(spot => fixings[spot] = Fixing.Free);
        for (int steps = 0, at = 0; steps < reach; steps++)
        {
            for (int end = reached.Count; at < end; at++)
            {
                foreach (int step in window.Steps)
                {
                    int next = reached[at] + step;
                    if (fixings[next] == Fixing.Free || window.Costs[next] == double.PositiveInfinity)
                        continue;
                    fixings[next] = Fixing.Free;
                    reached.Add(next);
                }
            }
        }

        Array.ForEach(kept, cell => fixings[window.SpotOf(cell)] = Fixing.In);
        var start = new FlowField(window, fixings, prices, terrain.Rules.MinWidth > 1);
        Array.ForEach(shape, cell => start.Shares[window.SpotOf(cell)] = 1);
        Visit aside = visit.Aside();
        return FlowBound.Of(terrain, box, [], start, start.TotalPrices, aside) is { } flows && !flows.Maximise(aside, leastRounds: 4)
            ? new RelaxedSite(flows)
            : null;
    }
}
