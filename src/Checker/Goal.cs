namespace Siting.Checker;

internal enum State : byte
{
    Out,
    Free,
    In,
}

/// <summary>A set of solutions, of which the proof must show that none scores below the claim. Immutable.</summary>
internal abstract record Goal(Int128 Claim)
{
    /// <summary>About how many bytes it holds that another does not.</summary>
    public abstract long SizeBeside(Goal other);

    /// <summary>
    /// Reads and checks one step. If this goal holds a solution that scores below the claim, so does one of those that are
    /// returned. So none closes it.
    /// </summary>
    /// <exception cref="ProofException">The step is not valid.</exception>
    public abstract Goal[] Step(Reader proof);

    protected static State[] Fix(State[] states, State value, params IEnumerable<int> places)
    {
        State[] copy = [.. states];
        foreach (int place in places)
            copy[place] = copy[place] == State.Free ? value : copy[place];
        return copy;
    }
}
