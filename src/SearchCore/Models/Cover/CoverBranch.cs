using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Cover;

/// <summary>
/// The decisions of a cover branch. A facility is named by its candidate, plus the number of candidates if it is of
/// level 2. A need is named by twice its point, plus one if it is for level 2 service.
/// </summary>
/// <param name="Open">Facilities that are built.</param>
/// <param name="Met">Needs that some facility must meet.</param>
/// <param name="Free">One bit for each facility that is still undecided.</param>
internal sealed record CoverBranch(int[] Open, int[] Met, ulong[] Free)
{
    public static CoverBranch Everything(CoverProblem problem) => None(problem).Freeing(Enumerable.Range(0, 2 * problem.CandidateCount));

    public static CoverBranch None(CoverProblem problem) => new([], [], new ulong[(problem.CandidateCount / 32) + 1]);

    public static CoverBranch Decode(byte[] decisions)
    {
        using BinaryReader reader = Bytes.Read(decisions);
        return new CoverBranch(reader.ReadArray<int>(), reader.ReadArray<int>(), reader.ReadArray<ulong>());
    }

    public bool IsFree(int facility) => ((Free[facility / 64] >> facility) & 1) == 1;

    public CoverBranch Opening(params IReadOnlyCollection<int> facilities) => Barring(facilities) with { Open = [.. Open, .. facilities] };

    public CoverBranch Meeting(params IEnumerable<int> needs) => this with { Met = [.. Met, .. needs] };

    public CoverBranch Barring(params IEnumerable<int> facilities)
    {
        ulong[] free = [.. Free];
        foreach (int facility in facilities)
            free[facility / 64] &= ~(1UL << facility);
        return this with { Free = free };
    }

    /// <summary>The same decisions, with these facilities undecided and no others.</summary>
    public CoverBranch Freeing(IEnumerable<int> facilities)
    {
        var free = new ulong[Free.Length];
        foreach (int facility in facilities)
            free[facility / 64] |= 1UL << facility;
        return this with { Free = free };
    }

    /// <summary>True if the other branch came from this one by further decisions, so that all its plans are plans of this.</summary>
    public bool Contains(CoverBranch other)
    {
        if (!other.Open.AsSpan().StartsWith(Open) || !other.Met.AsSpan().StartsWith(Met))
            return false;
        for (int word = 0; word < Free.Length; word++)
        {
            if ((other.Free[word] & ~Free[word]) != 0)
                return false;
        }

        return other.Open.Skip(Open.Length).All(IsFree);
    }

    /// <summary>The decisions of both branches. Null if one opens what the other bars.</summary>
    public CoverBranch? Intersect(CoverBranch other) =>
        other.Open.Except(Open).All(IsFree) && Open.Except(other.Open).All(other.IsFree)
            ? new CoverBranch(
                [.. Open.Union(other.Open)],
                [.. Met.Union(other.Met)],
                [.. Free.Zip(other.Free, (own, theirs) => own & theirs)]
            )
            : null;

    public byte[] Encode() =>
        Bytes.Write(writer =>
        {
            writer.WriteArray(Open);
            writer.WriteArray(Met);
            writer.WriteArray(Free);
        });
}
