using System.CommandLine;
using System.Text.Json;
using Siting.SearchCore.Models.Access;
using Siting.SearchCore.Models.Cover;
using Siting.SearchCore.Models.Site;
using Siting.SearchCore.Models.Undesirable;
using Siting.Studies.Problems;

namespace Siting.Bench.Peers;

/// <summary>What a peer found, in the user's sign.</summary>
/// <param name="Seconds">In the solver, without building the model.</param>
/// <param name="Objective">Null unless its solution meets every rule.</param>
internal sealed record PeerAnswer(string Status, double Seconds, double? Objective, double? Bound, string? Note = null);

/// <summary>Runs one peer on one case, in a process of its own, so that its memory can be read and it can be killed.</summary>
internal sealed class PeerCommand : Command
{
    private readonly Argument<string> solver = new("SOLVER"),
        problem = new("PROBLEM.toml");
    private readonly Argument<int> limit = new("SECONDS");

    public PeerCommand()
        : base("peer", "One general solver on the papers' model of one problem.")
    {
        Arguments.Add(solver.AcceptOnlyFromAmong(Solvers));
        Arguments.Add(problem);
        Arguments.Add(limit);
        SetAction(Run);
    }

    public static string[] Solvers { get; } = ["HIGHS", "SCIP"];

    public static Measured Measure(string solver, string problem, int seconds) =>
        Measured.Run(Environment.ProcessPath!, ["peer", solver, problem, $"{seconds}"], seconds + 20);

    private void Run(ParseResult parsed)
    {
        IStudy study = ProblemFile.Read(parsed.GetRequiredValue(problem));
        using var mip = new Mip(parsed.GetRequiredValue(solver), parsed.GetValue(limit));
        PeerAnswer answer = study.Problem switch
        {
            SiteProblem site => SitePeer.Solve(site, mip),
            CoverProblem cover => CoverPeer.Solve(cover, mip),
            AccessProblem access => AccessPeer.Solve(access, mip),
            UndesirableProblem waste => FrontPeer.Solve(waste, mip),
            _ => throw new NotSupportedException($"There is no peer for the {study.Problem.Model.Name} model."),
        };
        if (study.Maximises)
            answer = answer with { Objective = -answer.Objective, Bound = -answer.Bound };
        Console.WriteLine(JsonSerializer.Serialize(answer, JsonSerializerOptions.Web));
    }
}
