using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Site.Flows;

/// <summary>
/// What the moats' prices add to a flow bound, whatever they are. Each moat's toll is charged once, or spread over its core, and
/// given back on its spots and edges. A site that is charged crosses the moat, so it gets no less back than it pays.
/// </summary>
internal sealed class MoatTolls(FlowField field)
{
    private readonly double[][] held = [new double[field.Shares.Length], new double[field.Shares.Length]];

    /// <summary>What is added to each spot's cost, in <see cref="FlowSolver.Unit"/>.</summary>
    public double[] OnSpots { get; } = new double[field.Shares.Length];

    /// <summary>Sets <see cref="OnSpots"/>, holds the flows to what the moats leave them, and returns what is paid for certain.</summary>
    /// <param name="limits">The gates', from the left and from above.</param>
    /// <param name="charges">What a least width adds to them.</param>
    public double Apply(float[][] limits, float[]?[] charges)
    {
        Array.Clear(OnSpots);
        (double certain, double magnitude, int moats) = (0, 0, 0);
        foreach (MoatFamily keep in field.Families)
        {
            double toll = 0;
            foreach (Moat moat in keep.Moats)
            {
                (double onSpots, double onEdges) = (Math.Max(0, moat.SpotPrice), moat.Edges is [] ? 0 : Math.Max(0, moat.EdgePrice));
                foreach (int spot in moat.Spots)
                    OnSpots[spot] -= onSpots;
                foreach (int edge in onEdges == 0 ? [] : moat.Edges)
                    held[edge & 1][edge >> 1] += onEdges / 2;
                foreach ((int spot, double weight) in moat.Loops)
                    OnSpots[spot] -= onEdges * weight;
                toll += (moat.Width * onSpots) + onEdges;
                magnitude += (onSpots * (moat.Spots.Length + moat.Width)) + (onEdges * (moat.Edges.Length + moat.Loops.Length + 1));
                moats++;
            }

            certain += keep.IsVisited ? toll : 0;
            foreach (int spot in keep.Core)
                OnSpots[spot] += toll / keep.Core.Length;
        }

        (double overdrawn, int edges) = Hold(limits, charges);
        return certain - overdrawn - Rounding.Allowance((2.0 * moats) + edges + 16, magnitude + (edges * (double)field.Capacity));
    }

    // An edge that has given more than its capacity gains the site that much, at most once.
    private (double Overdrawn, int Edges) Hold(float[][] limits, float[]?[] charges)
    {
        (double overdrawn, int edges) = (0, 0);
        float[][] flows = [field.FromLeft, field.FromAbove];
        foreach (Moat moat in field.Families.SelectMany(keep => keep.Moats).Where(moat => moat.EdgePrice > 0))
        {
            foreach (int edge in moat.Edges)
            {
                (int spot, int way) = (edge >> 1, edge & 1);
                if (held[way][spot] == 0)
                    continue;
                double left = float.MinNative(limits[way][spot], field.Capacity) - held[way][spot],
                    limit = double.MaxNative(0, left);
                (overdrawn, edges, held[way][spot]) = (overdrawn + (limit - left), edges + 1, 0);

                // A hair less, since rounding to single precision may add one.
                flows[way][spot] = (float)(
                    Rounding.BelowInSingle * double.ClampNative(flows[way][spot], -limit, limit + (charges[way]?[spot] ?? 0))
                );
            }
        }

        return (overdrawn, edges);
    }
}
