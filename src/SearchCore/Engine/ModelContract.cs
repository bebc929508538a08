namespace Siting.SearchCore.Engine;

/// <summary>A kind of problem. Every objective is minimised: a model that maximises negates at its boundary.</summary>
internal interface IModel
{
    string Name { get; }

    /// <summary>Changes whenever stored branches would mean something else, so that a checkpoint reopens its root.</summary>
    int BranchingVersion { get; }

    /// <summary>The inverse of <see cref="IProblem.Encode"/>.</summary>
    IProblem Decode(byte[] problem);
}

/// <summary>One prepared problem, solved as a sequence of searches. Immutable.</summary>
internal interface IProblem
{
    IModel Model { get; }

    byte[] Encode();

    /// <summary>The search that follows the finished ones, or null when there is none. The first is never null.</summary>
    ISearch? NextSearch(IReadOnlyList<Incumbent> finished);

    /// <summary>What the searches so far amount to, the last of which may be unfinished. Most often the first gives the bound.</summary>
    Answer Conclude(IReadOnlyList<Stage> stages) => new([.. stages.SelectMany(stage => stage.Incumbent.Solutions)], stages[0].Bound);
}

/// <summary>How one search of a job stands.</summary>
/// <param name="Bound">Infinite only when it is infeasible.</param>
internal sealed record Stage(Incumbent Incumbent, double Bound, bool IsProved);

/// <param name="Solutions">The first is the one that the bound speaks of.</param>
internal sealed record Answer(IReadOnlyList<Solution> Solutions, double Bound)
{
    /// <summary>The searches did not cover all solutions, so their proofs do not make it optimal.</summary>
    public bool IsHeuristic { get; init; }
}

/// <summary>One branch-and-bound tree. Shared by all threads of a process.</summary>
internal interface ISearch
{
    /// <summary>Holds every solution. Its bound is finite.</summary>
    Branch Root { get; }

    Incumbent EmptyIncumbent { get; }

    Precision Precision { get; }

    /// <summary>Values a solution from its choices alone.</summary>
    /// <exception cref="BrokenInvariantException">The choices break a rule of the problem.</exception>
    Solution Value(byte[] choices);

    IBrancher CreateBrancher();
}

/// <summary>
/// One thread's workspace. Between visits it may keep nothing that rests on an incumbent, since the next branch may
/// come from a ledger that never saw it. Any <see cref="Visit.Spend"/> may end a visit by throwing.
/// </summary>
internal interface IBrancher
{
    /// <summary>
    /// Adds children that together hold every solution of the branch that could still improve the incumbent.
    /// Adding none closes the branch. The child added first is searched first.
    /// </summary>
    void Expand(Branch branch, Visit visit);
}

/// <summary>A position in the search tree that any process holding the problem can rebuild.</summary>
/// <param name="Bound">No solution in the branch that could improve the incumbent is worth less.</param>
internal sealed record Branch(byte[] Decisions, double Bound)
{
    /// <summary>Its <see cref="IPortableWarmStart"/>, once it has changed hands. It may be dropped at any time, and is never stored.</summary>
    public byte[]? Hint { get; init; }

    public Branch WithoutHint() => Hint is null ? this : this with { Hint = null };
}

/// <summary>A warm start that is worth sending along when its branch goes to another thread or node.</summary>
internal interface IPortableWarmStart
{
    /// <summary>It only saves time: whatever it says, the bounds that start from it must be true.</summary>
    byte[] ToHint();
}

/// <summary>A feasible solution. Only its choices travel: whoever receives them values them again.</summary>
internal record Solution(double Objective, byte[] Choices);
