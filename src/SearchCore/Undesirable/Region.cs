using System.Numerics;
using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Undesirable;

/// <summary>At most <paramref name="Most"/> of these sites are open.</summary>
internal sealed record Quota(int[] Sites, int Most);

/// <summary>A problem laid out for the search. Arrays over users are padded to whole vectors with users that go nowhere.</summary>
internal sealed class Region
{
    public Region(UndesirableProblem problem)
    {
        (Problem, Sites, Users) = (problem, problem.Candidates, problem.Waste.Length);
        Width = (Users + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        Hauls =
        [
            .. Sites.Select(site =>
                Width == Users ? site.Hauls : [.. site.Hauls, .. Enumerable.Repeat(double.PositiveInfinity, Width - Users)]
            ),
        ];
        Waste = [.. problem.Waste, .. new double[Width - Users]];
        (TotalWaste, HasCapacities) = (Waste.Sum(), problem.HasCapacities);

        // Whole units make "less impact" exact. Without a decimal step the unit is a power of two, which keeps binary ties.
        double[] impacts = [.. Sites.Select(site => site.Impact)];
        ImpactPrecision = Precision.Of(impacts);
        ImpactUnit =
            ImpactPrecision.Step > 0 && impacts.Sum() / ImpactPrecision.Step < 1e15
                ? ImpactPrecision.Step
                : Math.ScaleB(1, Math.ILogB(impacts.Sum()) - 50);
        Units = [.. impacts.Select(impact => (long)Math.Round(impact / ImpactUnit))];
        CostPrecision = Precision.Of([.. Sites.SelectMany(site => site.Hauls.Append(site.FixedCost))]);

        double[][] byUser =
        [
            .. Enumerable
                .Range(0, Users)
                .Select(user => Sites.Select(site => site.Hauls[user]).Where(double.IsFinite).Order().DefaultIfEmpty(0).ToArray()),
        ];
        CostCeiling = (1.01 * (Sites.Sum(site => site.FixedCost) + byUser.Sum(hauls => hauls[^1]))) + 1;
        CheapestHauls = [.. byUser.Select(hauls => hauls[0]), .. new double[Width - Users]];
        Spreads = [.. byUser.Select(hauls => hauls[Math.Min(hauls.Length - 1, 1 + (int)Math.Sqrt(Sites.Length))] - hauls[0])];
        IsSparse = Sites.Any(site => site.Hauls.Any(double.IsInfinity));
        Quotas =
        [
            .. Cliques(),
            .. problem.MaxSites < Sites.Length
                ? [new Quota([.. Enumerable.Range(0, Sites.Length)], problem.MaxSites)]
                : Array.Empty<Quota>(),
        ];
    }

    public UndesirableProblem Problem { get; }

    public Candidate[] Sites { get; }

    public int Users { get; }

    public int Width { get; }

    public double[][] Hauls { get; }

    public double[] Waste { get; }

    public double TotalWaste { get; }

    public bool HasCapacities { get; }

    /// <summary>Some user may not go to some site.</summary>
    public bool IsSparse { get; }

    public Precision CostPrecision { get; }

    public Precision ImpactPrecision { get; }

    public double ImpactUnit { get; }

    public long[] Units { get; }

    /// <summary>More than any plan costs.</summary>
    public double CostCeiling { get; }

    public double[] CheapestHauls { get; }

    /// <summary>How much dearer each user's next few sites are than its cheapest, which is the scale of its price.</summary>
    public double[] Spreads { get; }

    public Quota[] Quotas { get; }

    // One quota for a group of sites that all clash says more than one for each pair.
    private IEnumerable<Quota> Cliques()
    {
        HashSet<int>[] clashes = [.. Sites.Select(site => site.Clashes.ToHashSet())],
            uncovered = [.. Sites.Select(site => site.Clashes.ToHashSet())];
        for (int site = 0; site < Sites.Length; site++)
        {
            while (uncovered[site].Count > 0)
            {
                List<int> clique = [site];
                foreach (int other in Sites[site].Clashes.OrderBy(other => !uncovered[site].Contains(other)))
                {
                    if (clique.TrueForAll(clashes[other].Contains))
                        clique.Add(other);
                }

                foreach (int member in clique)
                    uncovered[member].ExceptWith(clique);
                yield return new Quota([.. clique], 1);
            }
        }
    }
}
