using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Site.Lists;

/// <summary>Which sites are asked for, and the searches that find them.</summary>
internal abstract record Listing
{
    private protected Listing() { }

    internal static Listing Read(BinaryReader reader) =>
        reader.ReadByte() switch
        {
            0 => new BestOf(reader.ReadInt32(), reader.ReadBoolean()),
            1 => Shortlist.Read(reader, isSkewed: false),
            5 => Shortlist.Read(reader, isSkewed: true),
            2 => new Noninferior(reader.ReadArray<bool>(), reader.ReadInt32()),
            4 => new TwoStage(reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32(), reader.ReadDouble(), reader.ReadBoolean()),
            3 => new Scenarios(reader.ReadList(() => new WeightSet(reader.ReadArray<double>(), reader.ReadDouble()))),
            _ => throw new InvalidDataException("The site problem has a kind of list that this release does not read."),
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
