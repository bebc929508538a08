using Siting.SearchCore.Numerics;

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

    /// <summary>The same with its first branches, which may depend on the bounds that the earlier searches ended with.</summary>
    (ISearch Search, Branch[] Open)? Begin(IReadOnlyList<Stage> earlier) =>
        NextSearch([.. earlier.Select(stage => stage.Incumbent)]) is { } search ? (search, [search.Root]) : null;

    /// <summary>
    /// Whether there is a next search that may begin while these are unfinished. It may take their solutions so far as a
    /// start, but its rules and its scores must not depend on them. The answer takes no time.
    /// </summary>
    bool CanOverlap(IReadOnlyList<Incumbent> begun) => false;

    /// <summary>What the searches so far amount to, finished or not. Most often the first gives the bound.</summary>
    Conclusion Conclude(IReadOnlyList<Stage> stages) => new([.. stages.SelectMany(stage => stage.Incumbent.Solutions)], stages[0].Bound);

    /// <summary>The same for a whole job, with its status.</summary>
    Outcome OutcomeOf(JobSnapshot job) => job.PlainOutcome();

    /// <summary>How far a list or a front has got. Null where one solution is asked for.</summary>
    /// <param name="open">The last search's open branches.</param>
    Entries? CountEntries(IReadOnlyList<Stage> stages, IEnumerable<Branch> open) => null;

    /// <summary>Whether it is the same problem, but for the last bits of numbers that were computed from the input.</summary>
    bool Agrees(IProblem other) => Encode().AsSpan().SequenceEqual(other.Encode());

    /// <summary>Whether its searches are those of another problem, and then further ones.</summary>
    bool Extends(IProblem other) => false;
}

/// <param name="Wanted">Null where only the search can tell how many there are.</param>
internal sealed record Entries(int Listed, int Proved, int? Wanted = null);

/// <summary>How one search of a job stands.</summary>
/// <param name="Bound">Infinite only when it is infeasible.</param>
internal sealed record Stage(Incumbent Incumbent, double Bound, bool IsProved)
{
    /// <summary>Only for finding the next search: their bounds mean nothing.</summary>
    public static Stage[] Finished(IEnumerable<Incumbent> incumbents) => [.. incumbents.Select(incumbent => new Stage(incumbent, 0, true))];
}

/// <param name="Solutions">The first is the one that the bound speaks of.</param>
internal sealed record Conclusion(IReadOnlyList<Solution> Solutions, double Bound)
{
    /// <summary>The searches did not cover all solutions, so their proofs do not make it optimal.</summary>
    public bool IsHeuristic { get; init; }

    /// <summary>So many of the last searches only tell more about an answer that those before them gave.</summary>
    public int PostOptimalityStages { get; init; }

    /// <summary>The user asked for what they tell, so the job is not complete without them.</summary>
    public bool NeedsPostOptimality { get; init; }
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

    /// <summary>The same for choices from another search. Null if they break a rule.</summary>
    Solution? TryValue(byte[] choices)
    {
        try
        {
            return Value(choices);
        }
        catch (Exception error)
            when (error
                    is BrokenInvariantException
                        or IndexOutOfRangeException
                        or ArgumentException
                        or InvalidDataException
                        or EndOfStreamException
            )
        {
            return null;
        }
    }

    /// <summary>Whether all that a checkpoint of format 1 closed against this incumbent would be closed today.</summary>
    bool ClosesLikeFormat1(Incumbent incumbent) => true;

    IBrancher CreateBrancher();

    /// <summary>Makes one thread's improver. Null if the model has no way to search around a solution.</summary>
    Func<Random, IImprover>? CreateImprover => null;
}

/// <summary>Searches around a good solution for better ones, and proves nothing. Any <see cref="Visit.Spend"/> may end a try by throwing.</summary>
internal interface IImprover
{
    /// <summary>One short try. It may run in the middle of an expansion, so it shares no workspace with a brancher.</summary>
    /// <param name="reach">About how much of the solution may change, from 0 to 1.</param>
    void Try(Solution centre, double reach, Visit visit);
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
/// <param name="Bound">No solution in the branch that could improve the incumbent, and that no other open branch holds, scores less.</param>
internal sealed record Branch(byte[] Decisions, double Bound)
{
    /// <summary>Its <see cref="IPortableWarmStart"/>, once it has changed hands. It may be dropped at any time, and is never stored.</summary>
    public byte[]? Hint { get; init; }

    public Branch WithoutHint() => Hint is null ? this : this with { Hint = null };
}

/// <summary>What a parent leaves to a child on the same thread. It only saves time.</summary>
internal interface IWarmStart;

/// <summary>A warm start that is worth sending along when its branch goes to another thread or node.</summary>
internal interface IPortableWarmStart : IWarmStart
{
    /// <summary>It only saves time: whatever it says, the bounds that start from it must be true.</summary>
    byte[] ToHint();
}

/// <summary>A feasible solution. Only its choices travel: whoever receives them values them again.</summary>
internal record Solution(double Objective, byte[] Choices)
{
    /// <summary>The objective as its search counts it, in the steps of its <see cref="Precision"/>. Bounds and cutoffs are scores too.</summary>
    public double Score { get; init; } = Objective;

    /// <summary>By how much another solution's objective could be better, once this one is proved best.</summary>
    public double Tolerance { get; init; }

    public static Solution Scored(double score, Precision precision, byte[] choices) =>
        new(precision.Objective(score), choices) { Score = score, Tolerance = precision.Tolerance(score) };
}
