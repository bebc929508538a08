using Siting.Checker;
using Siting.SearchCore.Engine;

namespace Siting.Studies.Certificates;

/// <summary>The answer that a job's searches ended with, and the goals that would prove it. Threads may share it.</summary>
internal sealed class ProofObligations
{
    private readonly double[] bounds;
    private readonly BuiltOnce<Goal[]>[] roots;

    /// <param name="bounds">As <see cref="BoundsOf"/> gives them.</param>
    /// <exception cref="BrokenInvariantException">The checker refuses a solution.</exception>
    public ProofObligations(IProblem problem, Certifier certifier, IReadOnlyList<Incumbent> finished, double[] bounds)
    {
        this.bounds = bounds;
        Stage StageOf(Incumbent incumbent, int at) =>
            double.IsNaN(bounds is [] ? double.NaN : bounds[at])
                ? new(incumbent, incumbent.Best?.Objective ?? double.PositiveInfinity, IsProved: true)
                : new(incumbent, bounds[at], IsProved: false);
        Stage[] stages = [.. finished.Select(StageOf)];
        Conclusion found = problem.Conclude(stages);
        double tolerance = found.Solutions.Select(solution => solution.Tolerance).DefaultIfEmpty().Max();
        (Answer, Tolerance) = (
            certifier.AnswerOf([.. stages.SkipLast(found.PostOptimalityStages)], tolerance),
            found.Solutions is [] ? 0 : certifier.Scale.Tolerance(tolerance)
        );
        try
        {
            roots = [.. (Answer is null ? [] : certifier.Statement.ClaimsOf(Answer).Roots).Select(root => new BuiltOnce<Goal[]>(root))];
        }
        catch (ProofException refusal)
        {
            throw new BrokenInvariantException($"No certificate: {refusal.Message}.");
        }
    }

    /// <summary>Null if it cannot be stated.</summary>
    public Answer? Answer { get; }

    public double Tolerance { get; }

    /// <summary>Each with its number. Those that are plainly empty are left out.</summary>
    public IEnumerable<(int Root, Goal Goal)> Roots => roots.SelectMany((root, at) => root.Value.Select(goal => (at, goal)));

    /// <summary>Those of the searches that ended at a gap, and NaN for the others. Nodes are not told them, so they go with each branch.</summary>
    public static double[] BoundsOf(IReadOnlyList<Stage> stages) =>
        stages.All(stage => stage.IsProved) ? [] : [.. stages.Select(stage => stage.IsProved ? double.NaN : stage.Bound)];

    public static double[] BoundsIn(byte[] decisions)
    {
        using BinaryReader reader = Bytes.Read(decisions);
        return reader.ReadArray<double>();
    }

    /// <summary>The bytes that name a goal's piece. They are not compressed, since that may differ between machines.</summary>
    public byte[] Name(int root, Goal goal) =>
        Bytes.Write(writer =>
        {
            writer.WriteArray(bounds);
            writer.Write(root);
            GoalCodec.Write(goal, writer);
        });

    public (int Root, Goal Goal) Named(byte[] name)
    {
        using BinaryReader reader = Bytes.Read(name);
        reader.ReadArray<double>();
        int root = reader.ReadInt32();
        return (root, GoalCodec.Read(roots[root].Value[0], reader));
    }
}
