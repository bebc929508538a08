namespace Siting.Checker.Cover;

/// <summary>
/// A plan opens at most so many facilities of each of two levels, within a budget. A point has up to two needs, each a set of facilities,
/// and is missed unless each has an open one. The score is the weight that is missed. With a target, a plan may miss only so much, and
/// its score is its number of level 1 facilities.
/// </summary>
internal sealed class CoverStatement : Statement
{
    private const int MostItems = 1 << 26;
    private readonly CoverGoal all;
    private readonly long? mostMissed;

    public CoverStatement(Reader reader)
    {
        int candidates = reader.Between(0, MostItems);
        State[] facilities = Reader.Times(2 * candidates, () => (State)reader.Below(3));
        var limits = new Limits(
            candidates,
            Reader.Times(2, () => reader.Between(0, candidates)),
            Reader.Times(2 * candidates, () => reader.Number(0)),
            reader.Number(0)
        );
        mostMissed = reader.Flag() ? reader.Number(-1) : null;
        List<Need> needs = [];
        for (int point = 0, points = reader.Between(0, MostItems); point < points; point++)
        {
            (long weight, int[][] own) = (reader.Number(0), reader.List(2, () => reader.Set(2 * candidates)));
            if (own.Length == 2)
                needs.Add(new Need((2 * point) + 1, own[0], 0));
            if (own.Length > 0)
                needs.Add(new Need(2 * point, own[^1], weight, own.Length == 2 ? needs.Count - 1 : Need.NoGate));
        }

        all = new CoverGoal(0, limits, new Needs([.. needs], 0), facilities);
    }

    public override Claims ClaimsOf(Answer answer) => ByCount(answer, all.Limits.Counts[0], ClaimOf);

    private (Finding, Func<Goal[]>) ClaimOf(Entry entry)
    {
        CoverGoal Within(Int128 count, Int128 claim) =>
            all with
            {
                Claim = claim,
                Limits = all.Limits with { Counts = [(int)Int128.Max(-1, count), all.Limits.Counts[1]] },
            };
        if (entry.Plan is not { } plan)
            return (new(entry, 0, 0), Within(entry.Count, mostMissed + 1 ?? all.Needs.MissedBy([]) + 1).Narrowed);

        CheckRising(plan, all.Facilities.Length);
        State[] opened = [.. all.Facilities.Select((state, facility) => Array.BinarySearch(plan, facility) >= 0 ? State.In : State.Out)];
        Int128 missed = all.Needs.MissedBy([.. plan]);
        ProofException.Unless(
            opened.Zip(all.Facilities).All(each => each.Second == State.Free || each.First == each.Second)
                && Within(entry.Count, 0).Limits.LeftBy(opened) is not null
                && !(missed > mostMissed),
            "a plan breaks a rule"
        );
        Int128 score = mostMissed is null ? missed : plan.Count(facility => facility < all.Limits.Candidates),
            bound = entry.BoundFor(score);
        return (
            new(entry, score, bound),
            (mostMissed is { } most ? Within(Int128.Max(0, bound) - 1, most + 1) : Within(entry.Count, bound)).Narrowed
        );
    }
}
