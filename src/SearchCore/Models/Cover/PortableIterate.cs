using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Cover;

/// <summary>An iterate by the names of its facilities and needs, so that it suits any matrix of the problem, in any process.</summary>
internal sealed record PortableIterate(
    double Guess,
    (int Facility, float Share)[] Shares,
    (int Name, float Missed, float Price)[] Needs,
    (int[] Needs, float Price)[] Cuts
)
{
    /// <summary>What is 0 is left out, and that is most of it.</summary>
    public static PortableIterate Of(Iterate iterate) =>
        new(
            iterate.EstimatedBound,
            [.. iterate.Matrix.Facilities.Zip(iterate.Shares).Where(column => column.Second > 0)],
            [
                .. iterate
                    .Matrix.Needs.Select((need, row) => (need.Name, Missed: iterate.Missed[row], Price: (float)iterate.Prices[row]))
                    .Where(need => need.Missed > 0 || need.Price > 0),
            ],
            [
                .. Enumerable
                    .Range(0, iterate.Cuts.Length)
                    .Where(cut => iterate.PriceOfCut(cut) > 0)
                    .Select(cut => (iterate.Cuts[cut].NamesIn(iterate.Matrix), (float)iterate.PriceOfCut(cut))),
            ]
        );

    public static PortableIterate Read(BinaryReader reader) =>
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
    public Iterate In(CoverMatrix matrix)
    {
        Iterate placed = Iterate.Cold(matrix) with { EstimatedBound = Guess };
        foreach ((int facility, float share) in Shares)
        {
            if (matrix.ColumnOf(facility) is >= 0 and int column)
                placed.Shares[column] = share;
        }

        foreach ((int name, float missed, float price) in Needs)
        {
            if (matrix.RowOfOriginal[name] is >= 0 and int row)
                (placed.Missed[row], placed.Prices[row]) = (missed, placed.Prices[row] + (IsPrice(price) ? price : 0));
        }

        List<(ZeroHalfCut Cut, double Price)> cuts = [];
        List<int> rows = [];
        foreach ((int[] needs, float price) in Cuts)
        {
            if (IsPrice(price) && ZeroHalfCut.TryMap(needs, matrix, rows))
                cuts.Add((new ZeroHalfCut(matrix, [.. rows.Order()]), price));
        }

        return placed with
        {
            Cuts = [.. cuts.Select(cut => cut.Cut)],
            Prices = [.. placed.Prices, .. cuts.Select(cut => cut.Price)],
        };
    }

    private static bool IsPrice(float price) => price is > 0 and < float.MaxValue;
}
