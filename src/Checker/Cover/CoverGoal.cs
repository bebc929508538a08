namespace Siting.Checker.Cover;

internal enum CoverStep
{
    SplitFacility,
    SplitNeed,
    Reduce,
    Dominate,
    Prices,
}

/// <summary>The facilities of level 1 come first, one for each candidate, and then those of level 2.</summary>
internal sealed record Limits(int Candidates, int[] Counts, long[] Costs, long Budget)
{
    public int LevelOf(int facility) => facility < Candidates ? 0 : 1;

    /// <summary>What the facilities that are in leave. Null if they pass a limit.</summary>
    public (int[] Counts, Int128 Money)? LeftBy(State[] states)
    {
        (int[] counts, Int128 money) = ([.. Counts], Budget);
        for (int facility = 0; facility < states.Length; facility++)
        {
            if (states[facility] == State.In)
                (counts[LevelOf(facility)], money) = (counts[LevelOf(facility)] - 1, money - Costs[facility]);
        }

        return counts.Min() >= 0 && money >= 0 ? (counts, money) : null;
    }
}

/// <summary>The plans that agree with some decisions.</summary>
internal sealed record CoverGoal(Int128 Claim, Limits Limits, Needs Needs, State[] Facilities) : Goal(Claim)
{
    /// <summary>Rows that its plans meet, besides the hard ones.</summary>
    public int[] Met { get; init; } = [];

    public override long SizeBeside(Goal other) =>
        Facilities.Length
        + (4L * Met.Length)
        + (ReferenceEquals(Needs, (other as CoverGoal)?.Needs) ? 0 : Needs.Rows.Sum(need => 100 + (4L * need.Facilities.Length)));

    public override Goal[] Step(Reader proof) =>
        (CoverStep)proof.Between(0, (int)CoverStep.Prices) switch
        {
            CoverStep.SplitFacility => SplitFacility(proof.Below(Facilities.Length)),
            CoverStep.SplitNeed => SplitNeed(proof.Below(Needs.Rows.Length)),
            CoverStep.Reduce => Needs.Reduced(Facilities, Met) is { } needs ? (this with { Needs = needs, Met = [] }).Narrowed() : [],
            CoverStep.Dominate => Dominate(proof),
            _ => CoverBound.Of(this, proof),
        };

    /// <summary>Bars what there is no room or no money for. Empty if the limits are passed already, or the claim is reached.</summary>
    public Goal[] Narrowed()
    {
        if (Limits.LeftBy(Facilities) is not var (counts, money) || Needs.Lost >= Claim)
            return [];
        IEnumerable<int> beyond = Enumerable
            .Range(0, Facilities.Length)
            .Where(facility => counts[Limits.LevelOf(facility)] == 0 || Limits.Costs[facility] > money);
        return [this with { Facilities = Fix(Facilities, State.Out, beyond) }];
    }

    private Goal[] Deciding(State value, params int[] facilities) =>
        (this with { Facilities = Fix(Facilities, value, facilities) }).Narrowed();

    private Goal[] SplitFacility(int facility) => [.. Deciding(State.In, facility), .. Deciding(State.Out, facility)];

    // A plan meets the need, or opens none of its facilities.
    private Goal[] SplitNeed(int row) => [this with { Met = [.. Met, row] }, .. Deciding(State.Out, Needs.Rows[row].Facilities)];

    // A free rival of the same level meets all that a facility meets, and costs no more. So a plan does no worse with the rival in its
    // place, or with neither if it has the rival already. A facility that meets nothing needs no rival, and names itself.
    private Goal[] Dominate(Reader proof)
    {
        List<int>[] rowsOf = [.. Facilities.Select(_ => new List<int>())];
        foreach ((int row, Need need) in Needs.Rows.Index())
            Array.ForEach(need.Facilities, facility => rowsOf[facility].Add(row));
        State[] states = [.. Facilities];
        for (int pairs = proof.Between(0, states.Length); pairs > 0; pairs--)
        {
            (int barred, int rival) = (proof.Below(states.Length), proof.Below(states.Length));
            ProofException.Unless(
                (states[barred], states[rival]) == (State.Free, State.Free)
                    && Limits.LevelOf(barred) == Limits.LevelOf(rival)
                    && Limits.Costs[rival] <= Limits.Costs[barred]
                    && Needs.IsWithin([.. rowsOf[barred]], barred == rival ? [] : [.. rowsOf[rival]]),
                "a facility is not dominated"
            );
            states[barred] = State.Out;
        }

        return [this with { Facilities = states }];
    }
}
