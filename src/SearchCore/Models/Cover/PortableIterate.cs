using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Cover;

/// <summary>An estimate by the names of its facilities and needs, so that it suits any matrix of the problem, in any process.</summary>
internal sealed record NamedEstimate(
    double Guess,
    (int Facility, float Share)[] Shares,
    (int Name, float Missed, float Price)[] Needs,
    (int[] Needs, float Price)[] Cuts
)
{
    /// <summary>What is 0 is left out, and that is most of it.</summary>
    public static NamedEstimate Of(Estimate estimate) =>
        new(
            estimate.Guess,
            [.. estimate.Matrix.Facilities.Zip(estimate.Shares).Where(column => column.Second > 0)],
            [
                .. estimate
                    .Matrix.Needs.Select((need, row) => (need.Name, Missed: estimate.Missed[row], Price: (float)estimate.Prices[row]))
                    .Where(need => need.Missed > 0 || need.Price > 0),
            ],
            [
                .. Enumerable
                    .Range(0, estimate.Cuts.Length)
                    .Where(cut => estimate.PriceOfCut(cut) > 0)
                    .Select(cut => (estimate.Cuts[cut].NamesIn(estimate.Matrix), (float)estimate.PriceOfCut(cut))),
            ]
        );

    public static NamedEstimate Read(BinaryReader reader) =>
        new(
            reader.ReadDouble(),
            reader.ReadArray<(int, float)>(),
            reader.ReadArray<(int, float, float)>(),
            reader.ReadList(() => (reader.ReadArray<int>(), reader.ReadSingle()))
        );

    public void Write(BinaryWriter writer)
    {
        writer.Write(Guess);
        writer.WriteArray(Shares);
        writer.WriteArray(Needs);
        writer.WriteList(Cuts, cut =>
        {
            writer.WriteArray(cut.Needs);
            writer.Write(cut.Price);
        });
    }

    /// <summary>Needs that have merged add up their prices. A bound is true for any prices of 0 or more, so no others get in.</summary>
    public Estimate In(CoverMatrix matrix)
    {
        Estimate placed = Estimate.Cold(matrix) with { Guess = Guess };
        foreach ((int facility, float share) in Shares)
        {
            if (matrix.ColumnOf(facility) is >= 0 and int column)
                placed.Shares[column] = share;
        }

        foreach ((int name, float missed, float price) in Needs)
        {
            if (matrix.Heirs[name] is >= 0 and int row)
                (placed.Missed[row], placed.Prices[row]) = (missed, placed.Prices[row] + (IsPrice(price) ? price : 0));
        }

        List<(OddSet Cut, double Price)> cuts = [];
        foreach ((int[] needs, float price) in Cuts)
        {
            if (IsPrice(price) && OddSet.Named(needs, matrix) is { } cut)
                cuts.Add((cut, price));
        }

        return placed with
        {
            Cuts = [.. cuts.Select(cut => cut.Cut)],
            Prices = [.. placed.Prices, .. cuts.Select(cut => cut.Price)],
        };
    }

    private static bool IsPrice(float price) => price is > 0 and < float.MaxValue;
}
