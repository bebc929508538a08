using System.Numerics;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Undesirable;

/// <summary>At most <paramref name="Most"/> of these sites are open.</summary>
internal sealed record CardinalityConstraint(int[] Sites, int Most);

/// <summary>A problem laid out for the search, in its scores. Arrays over users are padded to whole vectors with users that go nowhere.</summary>
internal sealed class ScaledProblem
{
    private const double MostTimesTypical = 100;

    public ScaledProblem(UndesirableProblem problem)
    {
        (Problem, Scores, Users) = (problem, new PlanScores(problem), problem.Waste.Length);
        (Sites, Units) = (Scores.Sites, Scores.Units);
        Width = (Users + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        Hauls =
        [
            .. Sites.Select(site =>
                Width == Users ? site.Hauls : [.. site.Hauls, .. Enumerable.Repeat(double.PositiveInfinity, Width - Users)]
            ),
        ];
        Waste = [.. Scores.Waste, .. new double[Width - Users]];
        (TotalWaste, HasCapacities, SharesWaste) = (Waste.Sum(), problem.HasCapacities, problem.SharesWaste);
        IsWasteWhole = Array.TrueForAll(Waste, double.IsInteger) && TotalWaste * Sites.Length < Rounding.LargestWhole;
        RoomNeeded = TotalWaste - Rounding.Allowance(Users + (2 * Sites.Length), TotalWaste * Sites.Length, IsWasteWhole);

        double[][] byUser =
        [
            .. Enumerable
                .Range(0, Users)
                .Select(user => Sites.Select(site => site.Hauls[user]).Where(double.IsFinite).Order().DefaultIfEmpty(0).ToArray()),
        ];

        // A bound must climb this far to show that a branch holds no plan, so what every plan pays gets next to no margin.
        CostCeiling = Sites.Sum(site => (site.IsExisting ? 1.000001 : 1.01) * site.FixedCost) + (1.01 * byUser.Sum(hauls => hauls[^1])) + 1;
        double typical =
            (Sites.Length * Sites.Select(site => site.FixedCost).Order().ElementAt(Sites.Length / 2))
            + byUser.Sum(hauls => hauls[(hauls.Length - 1) / 2]);
        CostScale = typical > 0 ? Math.Min(CostCeiling, MostTimesTypical * typical) : CostCeiling;
        CheapestHauls = [.. byUser.Select(hauls => hauls[0]), .. new double[Width - Users]];
        int nextFew = 1 + (int)Math.Sqrt(Sites.Length);
        Spreads = [.. byUser.Select(hauls => Math.Min(CostScale, hauls[Math.Min(hauls.Length - 1, nextFew)] - hauls[0]))];
        IsSparse = Sites.Any(site => site.Hauls.Any(double.IsInfinity));
        Quotas =
        [
            .. Cliques(),
            .. problem.MaxSites < Sites.Length
                ? [new CardinalityConstraint([.. Enumerable.Range(0, Sites.Length)], problem.MaxSites)]
                : Array.Empty<CardinalityConstraint>(),
        ];
    }

    public UndesirableProblem Problem { get; }

    public PlanScores Scores { get; }

    public Candidate[] Sites { get; }

    public int Users { get; }

    public int Width { get; }

    public double[][] Hauls { get; }

    public double[] Waste { get; }

    public double TotalWaste { get; }

    public bool HasCapacities { get; }

    /// <summary>Some user may not go to some site.</summary>
    public bool IsSparse { get; }

    /// <summary>Loads and capacities are whole numbers whose sums are exact.</summary>
    public bool IsWasteWhole { get; }

    /// <summary>Sites that hold all the waste have capacities that add up to this or more, however the sums round.</summary>
    public double RoomNeeded { get; }

    /// <inheritdoc cref="PlanScores.Units"/>
    public long[] Units { get; }

    public Impacts Impacts => Scores.Impacts;

    public bool SharesWaste { get; }

    /// <summary>More than any plan costs.</summary>
    public double CostCeiling { get; }

    /// <summary>The same, unless a few huge costs make that far more. It sets step sizes.</summary>
    public double CostScale { get; }

    public double[] CheapestHauls { get; }

    /// <summary>How much dearer each user's next few sites are than its cheapest, which is the scale of its price.</summary>
    public double[] Spreads { get; }

    public CardinalityConstraint[] Quotas { get; }

    // One quota for a group of sites that all clash says more than one for each pair.
    private IEnumerable<CardinalityConstraint> Cliques()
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
                yield return new CardinalityConstraint([.. clique], 1);
            }
        }
    }
}
