using Siting.Checker;
using Siting.SearchCore.Engine;

namespace Siting.Studies.Certificates;

/// <summary>
/// Proposes steps, in floating point and with the search's own solvers. Nothing rests on it: each step is applied by the checker's code,
/// and what that leaves open is proved next.
/// </summary>
internal interface IProver
{
    /// <param name="start">What the move that made this goal left for it. It only saves time.</param>
    /// <exception cref="BrokenInvariantException">The goal is one solution, and it beats the claim.</exception>
    Move Next(Goal goal, ProverStart? start, Visit visit);
}

/// <summary>What a move leaves for the next on one of its goals, such as prices.</summary>
internal abstract record ProverStart;

/// <summary>A step, and the goals that it leaves.</summary>
internal sealed record Move(byte[] Step, Goal[] Goals)
{
    /// <summary>For each goal in turn. The last serves any others.</summary>
    public ProverStart?[] Starts { get; init; } = [null];

    public static BrokenInvariantException Refuted => new("No certificate: there is a better solution than the search said.");

    public static Move Of<TStep>(Goal goal, TStep kind, Action<NumberWriter>? write = null)
        where TStep : Enum
    {
        byte[] step = NumberWriter.Bytes(writer =>
        {
            writer.Number(Convert.ToInt64(kind, null));
            write?.Invoke(writer);
        });
        return new(step, GoalCodec.Step(goal, new Reader(step)));
    }

    /// <summary>A step whose prices are rounded as coarsely as its bound allows, which keeps proofs small.</summary>
    /// <param name="margin">In units, by how much the bound passes what would close the goal. It may be negative.</param>
    /// <param name="prices">About how many roundings bear on the bound.</param>
    /// <param name="largest">No grain is finer than its digits.</param>
    public static Move Priced<TStep>(Goal goal, TStep kind, double margin, int prices, double largest, Action<NumberWriter, double> write)
        where TStep : Enum
    {
        double finest = Math.ScaleB(largest, -56),
            grain = Math.Max(finest, Math.Min(Math.Abs(margin) / (4.0 * (prices + 1)), largest / 16));
        Move move = Of(goal, kind, writer => write(writer, grain));
        return margin >= 0 && move.Goals is not [] ? Of(goal, kind, writer => write(writer, Math.Max(finest, grain / 4096))) : move;
    }

    /// <summary>A bound must pass this to close a goal, with a little to spare for rounding.</summary>
    public static double Closing(Goal goal) => (double)(goal.Claim - 1) + 0.01;

    public Move With(params ProverStart?[] starts) => this with { Starts = starts };
}
