using Siting.Checker.Cover;
using Siting.Checker.Hauls;
using Siting.Checker.Site;

namespace Siting.Checker;

/// <summary>One line of an answer.</summary>
/// <param name="Plan">Its cells, facilities or sites. Null says that there is no solution, or no further one.</param>
/// <param name="Slack">No rival scores less by more than this. <see cref="NoClaim"/> says nothing of rivals.</param>
/// <param name="Count">In cover and access, how many facilities it and its rivals may have.</param>
/// <param name="Detail">In undesirable, each user's site. In access, points that suffice to show the claim.</param>
internal sealed record Entry(int[]? Plan, long Slack, int Count, int[] Detail)
{
    public const long NoClaim = -1;

    public bool Claims => Slack != NoClaim;

    public Int128 BoundFor(Int128 score) => Claims ? score - Slack : Int128.MinValue;
}

/// <param name="ImpactSlack">In undesirable, an impact counts as lower only if it is so by more than this.</param>
internal sealed record Answer(Entry[] Entries, long ImpactSlack = 0)
{
    private const int MostEntries = 1 << 20,
        MostItems = 1 << 25;

    public static Answer Read(Reader proof)
    {
        int left = MostItems;
        int[] Items()
        {
            int[] items = proof.List(left, () => proof.Below(int.MaxValue));
            left -= items.Length;
            return items;
        }

        Entry[] entries = proof.List(MostEntries, () =>
            new Entry(proof.Flag() ? Items() : null, proof.Number(Entry.NoClaim), proof.Below(int.MaxValue), Items())
        );
        ProofException.Unless(entries is [{ Claims: true }, ..], "its answer claims nothing");
        return new(entries, proof.Number(0));
    }
}

/// <summary>What holds of an entry, once all roots are closed.</summary>
/// <param name="Score">Of its plan, worked out here.</param>
/// <param name="Bound">If it has a plan: no rival scores less.</param>
internal sealed record Finding(Entry Entry, Int128 Score, Int128 Bound, Int128 Impact = default);

/// <param name="Roots">Each is made when its turn comes, and may turn out to be empty.</param>
internal sealed record Claims(Finding[] Findings, Func<Goal[]>[] Roots);

/// <summary>A problem in whole numbers. Every score is minimised.</summary>
internal abstract class Statement
{
    public static Statement Read(byte[] bytes)
    {
        var reader = new Reader(bytes);
        Statement statement = reader.Below(4) switch
        {
            0 => new SiteStatement(reader),
            1 => new CoverStatement(reader),
            2 => new AccessStatement(reader),
            _ => new WasteStatement(reader),
        };
        ProofException.Unless(reader.IsAtEnd, "the statement goes on past its end");
        return statement;
    }

    /// <summary>Checks and scores the answer's plans, and says what is left to prove.</summary>
    /// <exception cref="ProofException">A plan breaks a rule.</exception>
    public abstract Claims ClaimsOf(Answer answer);

    /// <summary>For entries that each speak of the plans with at most their own count, of which the first speaks of all.</summary>
    protected static Claims ByCount(Answer answer, int count, Func<Entry, (Finding Finding, Func<Goal[]> Root)> claimOf)
    {
        ProofException.Unless(
            answer.Entries[0].Count == count && answer.Entries.All(entry => entry.Count <= count),
            "the answer is for another count"
        );
        (Finding Finding, Func<Goal[]> Root)[] each = [.. answer.Entries.Select(claimOf)];
        return new([.. each.Select(one => one.Finding)], [.. each.Where(one => one.Finding.Entry.Claims).Select(one => one.Root)]);
    }

    protected static void CheckRising(int[] plan, int limit) =>
        ProofException.Unless(
            plan.Zip([.. plan.Skip(1), limit]).All(pair => pair.First < pair.Second),
            "a plan names a place twice, out of order, or that does not exist"
        );
}
