using System.Text.Json;
using Siting.SearchCore.Engine;
using Siting.Studies.Problems;
using Siting.Studies.Report;
using Siting.Studies.Results;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Library;

/// <summary>must_open and barred, against every plan that the evaluator of the plain problem allows.</summary>
public class DecidedCandidateTests : InputTests
{
    private const int Candidates = 6;

    [Theory]
    [InlineData("model = 'cover'\ndemand = 'u.csv'\nlevel1 = { count = 3, radius = 25, OPEN }")]
    [InlineData("model = 'cover'\ndemand = 'u.csv'\ncurve = true\nlevel1 = { count = 3, radius = 25, OPEN }")]
    [InlineData("model = 'cover'\ndemand = 'u.csv'\nmethod = 'paper'\nlevel1 = { count = 2, radius = 25, OPEN }")]
    [InlineData("model = 'cover'\ndemand = 'u.csv'\ntarget = '60%'\nlevel1 = { radius = 30, OPEN }")]
    [InlineData("model = 'cover'\ndemand = 'u.csv'\nbudget = 0.9\nlevel1 = { radius = 25, OPEN }")]
    [InlineData("model = 'cover'\ndemand = 'u.csv'\nlevel1 = { count = 1, radius = 20 }\nlevel2 = { count = 2, radius = 45, OPEN }")]
    [InlineData("model = 'access'\ndemand = 'u.csv'\ncount = 3\ncurve = true\nOPEN")]
    [InlineData("model = 'access'\ndemand = 'u.csv'\ncount = 2\nminimise = 'worst'\nOPEN")]
    [InlineData(
        "model = 'undesirable'\nusers = 'u.csv'\ntransport_cost = 0.001\nwaste_per_resident = 1\nimpact_radius = 25\nmin_separation = 15\nOPEN"
    )]
    public async Task TheAnswer_IsTheBestPlanThatKeepsThem(string text)
    {
        for (int seed = 0; seed < 12; seed++)
        {
            var random = new Random(seed);
            string Rows(int count, Func<string> more) =>
                string.Concat(Enumerable.Range(0, count).Select(id => $"{id},{random.Next(100)},{random.Next(100)},{more()}\n"));
            Files.Write("u.csv", "id,x,y,people\n" + Rows(25, () => $"{random.Next(1, 9)}"));
            Files.Write("c.csv", "id,x,y,cost\n" + Rows(Candidates, () => $"0.{random.Next(1, 5)}"));
            int[] order = [.. Enumerable.Range(0, Candidates).OrderBy(_ => random.Next())],
                open = order[..(seed % 3)],
                barred = order[^(1 + (seed % 2))..];
            IStudy Study(int[] must, int[] not) =>
                Read(
                    $"candidates = 'c.csv'\nbarred = [{string.Join(", ", not)}]\n{text.Replace("OPEN", $"must_open = [{string.Join(", ", must)}]")}"
                );

            IStudy study = Study(open, barred),
                plain = Study([], []);
            IEvaluator evaluator = plain.CreateEvaluator();
            bool hasTwo = text.Contains("level2");
            int[][] sets =
            [
                .. Enumerable
                    .Range(0, 1 << Candidates)
                    .Select(bits => Enumerable.Range(0, Candidates).Where(at => (bits >> at & 1) == 1).ToArray())
                    .Where(set => !set.Intersect(barred).Any()),
            ];
            double[] values =
            [
                .. from chosen in sets
                where !open.Except(chosen).Any() && (chosen is not [] || text.Contains("cover"))
                from other in hasTwo
                    ? sets
                    :
                    [
                        [],
                    ]
                let found = evaluator.Evaluate(
                    JsonSerializer.SerializeToElement(
                        new
                        {
                            open = chosen,
                            level1 = hasTwo ? other : chosen,
                            level2 = hasTwo ? chosen : other,
                        }
                    )
                )
                where found.Broken.Count == 0
                select plain.InUsersSign(found.Objective.Value),
            ];

            // As a node or a resumed job has it.
            IStudy stored = ModelCatalog.BuiltIn.Restore(study.Problem.Model.Name, study.Problem.Encode(), study.EncodeContext());
            Result result = await Solve(stored);
            Assert.Equal(values is [] ? SolveStatus.Infeasible : SolveStatus.Optimal, result.Outcome.Status);
            Assert.Equal(values.DefaultIfEmpty().Min(), study.InUsersSign(result.Objective ?? 0), 1e-6);
            if (seed == 1 && values is not [])
                Says(ReportPage.Render(result), $"not chosen by the search: {open[0]}.", "Barred: ");
        }
    }

    [Theory]
    [InlineData("count = 1\nmust_open = ['Ash', 'Birch']", "p.toml:3", "count is 1, but 2 candidates must open")]
    [InlineData("count = 1\nbarred = ['Brich']", "p.toml:4", "Did you mean \"Birch\"?")]
    [InlineData("count = 1\nmust_open = ['Ash']\nbarred = ['Ash']", "p.toml:4", "must open, and is barred")]
    [InlineData("count = 1\nmust_open = ['Cedar']", "p.toml:4", "has such a facility already")]
    [InlineData("count = 2\nbarred = ['Ash']", "p.toml:3", "only 1 candidates without such a facility that are not barred")]
    public void ASlip_IsNamed(string keys, string place, string cause)
    {
        Files.Write("t.csv", "id,x,y,existing\nAsh,0,0,0\nBirch,5,0,0\nCedar,9,0,1");
        Refused(() => Read($"model = 'access'\ndemand = 't.csv'\n{keys}"), place, cause);
    }
}
