namespace Siting.SearchCore.Models.Site.Flows;

/// <summary>Raises the prices of the moats that the relaxed site does not cross, and lowers the others. It proves nothing.</summary>
internal sealed class MoatPrices
{
    // Chosen by trial on several areas. They bear on speed alone.
    private const float SpotRate = 0.5f,
        EdgeRate = 1.5f,
        NearlyIn = 0.1f,
        LongestLeap = 6;

    private readonly FlowField field;
    private readonly float[] costs;
    private readonly float[][] limits;

    /// <param name="costs">The solver's, which it changes.</param>
    /// <param name="limits">The gates', from the left and from above.</param>
    public MoatPrices(FlowField field, float[] costs, float[][] limits)
    {
        (this.field, this.costs, this.limits, Held) = (field, costs, limits, [new float[costs.Length], new float[costs.Length]]);
        foreach (MoatFamily keep in field.Families)
        {
            foreach (Moat moat in keep.Moats)
                Apply(moat, moat.SpotPrice, moat.EdgePrice);
            Charge(keep, keep.Toll);
        }
    }

    /// <summary>The capacity that the moats take from each edge, from the left and from above.</summary>
    public float[][] Held { get; }

    /// <summary>Returns by how much the outline falls short of what is paid for, in half perimeter, and the work done.</summary>
    /// <param name="outlineOn">For the edges of a moat, how much of the relaxed site's outline lies on them.</param>
    /// <param name="moves">What the flows and the other prices add to each spot's cost.</param>
    /// <param name="reach">The net cost that moves a share by 1 before the next call.</param>
    public (float Unused, int Work) Adjust(Func<int[], float> outlineOn, float[] moves, float flowStep, float reach)
    {
        (float unused, int work) = (0, 0);
        foreach (MoatFamily keep in field.Families)
        {
            // All its moats pull on the core at once, so each takes smaller steps.
            float wanted = keep.ShareIn(field.Shares),
                pull = keep.IsVisited ? 0 : (float)keep.Moats.Count / keep.Core.Length,
                edgeStep = EdgeRate * flowStep / Math.Max(1, 2 * pull),
                toll = 0;
            foreach (Moat moat in keep.Moats)
            {
                float shortfall = wanted - (outlineOn(moat.Edges) / 2),
                    room = RoomOn(moat);
                foreach ((int spot, double weight) in moat.Loops)
                    shortfall -= (float)weight * field.Shares[spot];
                float onSpots = Math.Max(-moat.SpotPrice, SpotStep(moat, wanted, pull, moves, reach)),
                    onEdges = Math.Max(-moat.EdgePrice, Math.Min(2 * room, edgeStep * Math.Max(-1, shortfall)));
                (moat.SpotPrice, moat.EdgePrice) = (moat.SpotPrice + onSpots, moat.EdgePrice + onEdges);
                Apply(moat, onSpots, onEdges);
                (toll, work) = (toll + (moat.Width * onSpots) + onEdges, work + moat.Spots.Length + (2 * moat.Edges.Length));
                unused += moat.EdgePrice > 0 && room < edgeStep ? Math.Max(0, shortfall) : 0;
            }

            Charge(keep, toll);
        }

        return (unused, work);
    }

    // The least capacity that one of its edges has left.
    private float RoomOn(Moat moat)
    {
        (float room, float capacity) = (moat.Edges is [] ? -moat.EdgePrice / 2 : float.MaxValue, field.Capacity);
        foreach (int edge in moat.Edges)
            room = float.MinNative(room, float.MinNative(limits[edge & 1][edge >> 1], capacity) - Held[edge & 1][edge >> 1]);
        return room;
    }

    // A step by the shortfall alone would bring the whole ring in at once. This is Newton's, on where the shares are heading.
    private float SpotStep(Moat moat, float wanted, float pull, float[] moves, float reach)
    {
        (float[] shares, float sum, float highest, int moving, int width) = (field.Shares, 0, float.MinValue, 0, moat.Width);
        foreach (int spot in moat.Spots)
        {
            float heading = shares[spot] - ((moves[spot] + costs[spot]) / reach);
            (sum, highest) = (sum + float.ClampNative(heading, 0, 1), float.MaxNative(highest, heading));
            moving += heading is > -NearlyIn and < 1 ? 1 : 0;
        }

        float step = ((width * wanted) - sum) / (Math.Max(1, moving) + (width * width * pull)),
            leap = step > 0 && highest < 0 ? Math.Min(-highest, LongestLeap * wanted / (1 + (width * pull))) : 0;
        return SpotRate * reach * (step + leap);
    }

    private void Apply(Moat moat, float onSpots, float onEdges)
    {
        foreach (int spot in onSpots == 0 ? [] : moat.Spots)
            costs[spot] -= onSpots;
        if (onEdges == 0)
            return;
        foreach (int edge in moat.Edges)
            Held[edge & 1][edge >> 1] += onEdges / 2;
        foreach ((int spot, double weight) in moat.Loops)
            costs[spot] -= onEdges * (float)weight;
    }

    private void Charge(MoatFamily keep, float toll)
    {
        foreach (int spot in toll == 0 ? [] : keep.Core)
            costs[spot] += toll / keep.Core.Length;
    }
}
