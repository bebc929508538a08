using System.Diagnostics;
using Google.OrTools.LinearSolver;

namespace Siting.Bench.Peers;

/// <summary>A mixed-integer model to minimise, on one thread and to a zero gap. All its solves share one time limit.</summary>
internal sealed class Mip : IDisposable
{
    private readonly Stopwatch solving = new();
    private readonly Solver solver;
    private readonly int limitSeconds;
    private readonly string log = Path.GetTempFileName();
    private Solver.ResultStatus status;

    public Mip(string solverName, int limitSeconds)
    {
        (solver, this.limitSeconds) = (Solver.CreateSolver(solverName), limitSeconds);
        solver.SetNumThreads(1);
        solver.SetSolverSpecificParametersAsString(
            solverName == "HIGHS" ? $"mip_rel_gap=0\nthreads=1\nlog_to_console=false\nlog_file={log}" : "limits/gap = 0"
        );
        if (solverName == "HIGHS")
            solver.EnableOutput();
    }

    public bool IsOptimal => status == Solver.ResultStatus.OPTIMAL;

    public bool IsInfeasible => status == Solver.ResultStatus.INFEASIBLE;

    public bool HasSolution => IsOptimal || status == Solver.ResultStatus.FEASIBLE;

    public double Seconds => solving.Elapsed.TotalSeconds;

    public double Objective => solver.Objective().Value();

    public Variable Binary(double cost) => WithCost(solver.MakeBoolVar(""), cost);

    public Variable Continuous(double cost, double most = double.PositiveInfinity) => WithCost(solver.MakeNumVar(0, most, ""), cost);

    public Variable WithCost(Variable variable, double cost)
    {
        solver.Objective().SetCoefficient(variable, cost);
        return variable;
    }

    public Constraint Row(double least, double most, IEnumerable<(Variable? Variable, double Coefficient)> terms)
    {
        Constraint row = solver.MakeConstraint(least, most);
        foreach ((Variable? variable, double coefficient) in terms)
        {
            if (variable is not null)
                row.SetCoefficient(variable, coefficient);
        }

        return row;
    }

    /// <summary>Starts another model, within the same time limit.</summary>
    public void Clear() => solver.Clear();

    public void Solve()
    {
        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        solver.SetTimeLimit(Math.Max(1, (limitSeconds * 1000L) - solving.ElapsedMilliseconds));
        solving.Start();
        status = solver.Solve(parameters);
        solving.Stop();
    }

    public PeerAnswer Answer(double? validObjective) =>
        new(
            IsOptimal ? "optimal" : "stopped",
            Seconds,
            validObjective,
            HasSolution && solver.Objective().BestBound() is > -1e19 and var bound ? bound : LoggedBound()
        );

    public void Dispose()
    {
        solver.Dispose();
        File.Delete(log);
    }

    // OR-Tools passes nothing on from a HiGHS run that was stopped.
    private double? LoggedBound() =>
        File.ReadLines(log).LastOrDefault(line => line.TrimStart().StartsWith("Dual bound", StringComparison.Ordinal)) is { } line
        && double.TryParse(line.Split(' ')[^1], out double bound)
        && double.IsFinite(bound)
            ? bound
            : null;
}
