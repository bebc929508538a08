using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site.Fronts;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Site.Lists;

/// <summary>Which sites are asked for, and the searches that find them.</summary>
internal abstract record Listing
{
    private protected Listing() { }

    internal static Listing Read(BinaryReader reader) =>
        reader.ReadByte() switch
        {
            0 => new BestOf(reader.ReadInt32(), reader.ReadBoolean()),
            1 => new Shortlist(reader.ReadInt32(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadBoolean()),
            5 => new Shortlist(reader.ReadInt32(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadBoolean(), reader.ReadDouble()),
            2 => new Noninferior(reader.ReadArray<bool>(), reader.ReadInt32()),
            4 => new TwoStage(reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32(), reader.ReadDouble(), reader.ReadBoolean()),
            _ => new Scenarios(reader.ReadList(() => new WeightSet(reader.ReadArray<double>(), reader.ReadDouble()))),
        };

    internal abstract void Write(BinaryWriter writer);

    /// <summary>How many searches it takes, going by those so far. It is more than they are if another is due.</summary>
    internal abstract int Length(SiteProblem problem, IReadOnlyList<Incumbent> begun);

    /// <param name="finished">Fewer than its <see cref="Length"/>.</param>
    internal abstract ISearch NextSearch(SiteProblem problem, IReadOnlyList<Incumbent> finished);

    internal virtual bool CanOverlap(IReadOnlyList<Incumbent> begun) => false;

    internal virtual Conclusion Conclude(SiteProblem problem, IReadOnlyList<Stage> stages) =>
        new(
            [.. stages.SelectMany(stage => stage.Incumbent.Solutions)],
            (stages.FirstOrDefault(stage => stage.Incumbent.Best is not null) ?? stages[^1]).Bound
        );

    /// <summary>Whether the sites of a stage are. Most often each search rests on those before it.</summary>
    internal virtual bool IsProved(IReadOnlyList<Stage> stages, int stage) => stages.Take(stage + 1).All(each => each.IsProved);

    internal abstract Entries? CountEntries(IReadOnlyList<Stage> stages);

    internal virtual bool Agrees(Listing other) => Bytes.Write(Write).AsSpan().SequenceEqual(Bytes.Write(other.Write));

    private protected Entries EntriesFrom(IReadOnlyList<Stage> stages, int firstListed, int? wanted)
    {
        IEnumerable<int> listed = Enumerable.Range(firstListed, stages.Count - firstListed);
        int Sites(int stage) => stages[stage].Incumbent.Solutions.Count;
        return new Entries(listed.Sum(Sites), listed.Where(stage => IsProved(stages, stage)).Sum(Sites), wanted);
    }
}

/// <summary>The best distinct sites, which may overlap.</summary>
/// <param name="OnlyTies">Leaves out those that are worse than the best.</param>
internal sealed record BestOf(int Count, bool OnlyTies = false) : Listing
{
    internal override void Write(BinaryWriter writer)
    {
        writer.Write((byte)0);
        writer.Write(Count);
        writer.Write(OnlyTies);
    }

    internal override int Length(SiteProblem problem, IReadOnlyList<Incumbent> begun) =>
        OnlyTies && begun is [{ Best: not null }, ..] ? 2 : 1;

    // Ties are sought once the best objective is known, which as a cutoff prunes far more than a list that is not yet full.
    internal override ISearch NextSearch(SiteProblem problem, IReadOnlyList<Incumbent> finished) =>
        finished is [{ Best: { } best }]
            ? problem.Search(Count, [best], problem.Objective(SiteProblem.CellsOf(best)))
            : problem.Search(OnlyTies ? 1 : Count);

    internal override Conclusion Conclude(SiteProblem problem, IReadOnlyList<Stage> stages) =>
        new(stages[^1].Incumbent.Solutions, Math.Min(stages[0].Bound, stages[^1].Incumbent.Best?.Objective ?? double.PositiveInfinity));

    internal override Entries? CountEntries(IReadOnlyList<Stage> stages) =>
        Count == 1 ? null : EntriesFrom(stages, stages.Count - 1, OnlyTies ? null : Count);
}

/// <summary>Each site is the best that shares no cell with those before it, and keeps its distance from them.</summary>
/// <param name="Rows">The least distance between cell centres, counted in rows.</param>
/// <param name="Columns">The same distance, counted in columns.</param>
/// <param name="OnlyTies">Ends at the first that is worse than the best.</param>
/// <param name="Skew">The cosine of the angle between a row and a column, on the ground.</param>
internal sealed record Shortlist(int Count, double Rows = 0, double Columns = 0, bool OnlyTies = false, double Skew = 0) : Listing
{
    internal override void Write(BinaryWriter writer)
    {
        writer.Write((byte)(Skew == 0 ? 1 : 5));
        writer.Write(Count);
        writer.Write(Rows);
        writer.Write(Columns);
        writer.Write(OnlyTies);
        if (Skew != 0)
            writer.Write(Skew);
    }

    internal override int Length(SiteProblem problem, IReadOnlyList<Incumbent> begun) =>
        Math.Min(Count, begun.TakeWhile(stage => stage.Best is not null).Count() + 1);

    internal override ISearch NextSearch(SiteProblem problem, IReadOnlyList<Incumbent> finished)
    {
        if (finished.Count == 0)
            return problem.Search();

        double[] costs = [.. problem.Costs];
        foreach (Incumbent earlier in finished)
            new Spacing(Rows, Columns, Skew).CloseAround(SiteProblem.CellsOf(earlier.Best!), costs, problem.Columns);
        return (problem with { Costs = costs }).Search(cutoff: OnlyTies ? problem.Objective(SiteProblem.CellsOf(finished[0].Best!)) : null);
    }

    internal override Entries? CountEntries(IReadOnlyList<Stage> stages) =>
        Count == 1 ? null : EntriesFrom(stages, 0, OnlyTies ? null : Count);
}

/// <summary>One site for each vector of half perimeter and factor totals that no site beats in all.</summary>
/// <param name="Maximises">For each factor, whether more is better.</param>
/// <param name="Limit">The search stops when the list grows past this.</param>
internal sealed record Noninferior(bool[] Maximises, int Limit = Noninferior.UsualLimit) : Listing
{
    public const int UsualLimit = 10_000;

    internal override void Write(BinaryWriter writer)
    {
        writer.Write((byte)2);
        writer.WriteArray(Maximises);
        writer.Write(Limit);
    }

    internal override ISearch NextSearch(SiteProblem problem, IReadOnlyList<Incumbent> finished) => new FrontSearch(problem, this);

    internal override int Length(SiteProblem problem, IReadOnlyList<Incumbent> begun) => 1;

    internal override Entries? CountEntries(IReadOnlyList<Stage> stages) => EntriesFrom(stages, 0, null);
}

/// <param name="Weights">One for each factor, toward the least.</param>
internal sealed record WeightSet(double[] Weights, double Compactness);

/// <summary>The best site under each set of weights. Each search starts from the sites of those before it.</summary>
internal sealed record Scenarios(WeightSet[] Sets) : Listing
{
    internal override void Write(BinaryWriter writer)
    {
        writer.Write((byte)3);
        writer.WriteList(Sets, set =>
        {
            writer.WriteArray(set.Weights);
            writer.Write(set.Compactness);
        });
    }

    internal override ISearch NextSearch(SiteProblem problem, IReadOnlyList<Incumbent> finished) =>
        Weighted(problem, Sets[finished.Count]).Search(1, finished.SelectMany(stage => stage.Solutions));

    internal override int Length(SiteProblem problem, IReadOnlyList<Incumbent> begun) => Sets.Length;

    // Waiting for a site gives each search a start, and keeps the first scenario's site first in an unfinished list.
    internal override bool CanOverlap(IReadOnlyList<Incumbent> begun) => begun.Count < Sets.Length && begun[^1].Best is not null;

    internal override bool IsProved(IReadOnlyList<Stage> stages, int stage) => stages[stage].IsProved;

    internal override Entries? CountEntries(IReadOnlyList<Stage> stages) => EntriesFrom(stages, 0, Sets.Length);

    internal override bool Agrees(Listing other)
    {
        static double[] Numbers(WeightSet[] sets) => [.. sets.SelectMany(set => set.Weights.Append(set.Compactness))];
        return other is Scenarios scenarios && Rounding.Agree(Numbers(Sets), Numbers(scenarios.Sets));
    }

    internal static SiteProblem Weighted(SiteProblem problem, WeightSet set)
    {
        var weighted = new WeightedSum(set.Weights, problem.Factors);
        var costs = new double[problem.Costs.Length];
        for (int cell = 0; cell < costs.Length; cell++)
            costs[cell] = problem.IsOpen(cell) ? weighted.At(cell) : double.PositiveInfinity;
        return problem with { Costs = costs, Shape = problem.Shape.WithCompactness(set.Compactness) };
    }
}
