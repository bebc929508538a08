using System.Text.Json.Nodes;
using Siting.Library;
using Siting.Tests.Support;

namespace Siting.Tests.Cluster.Combined;

/// <summary>Takes one problem every way that a user can, and holds each answer against the first.</summary>
/// <param name="note">Hears what this problem turned out to try.</param>
internal sealed class Journey(int seed, DrawnProblem drawn, ClusterConnection cluster, Browser browser, Action<string> note)
{
    private readonly string path = drawn.Files.Write("problem.toml", drawn.Text);
    private Problem problem;
    private Answer first;

    public async Task RunAsync()
    {
        Finished program = Running.Siting("solve", path, "--json", "--out", drawn.Files["program"], "--threads", "2");
        if (drawn.Refused.Count > 0)
        {
            Assert.Equal(2, program.ExitCode);
            AssertNamesOne(drawn.Refused, program.Errors);
            AssertNamesOne(drawn.Refused, Assert.Throws<BadInputException>(() => Problem.Load(path)).Message);
            note("refused");
            return;
        }

        problem = Problem.Load(path);
        first = await SolveAsync(new() { Threads = 1 });
        Assert.NotEqual(Status.Stopped, first.Status);
        note($"{problem.Model} {first.Status}");
        Assert.Equal(first.Status == Status.Infeasible ? 3 : 0, program.ExitCode);
        AssertAgrees("The program", program.Output);
        using (DrawnProblem plain = DrawnProblem.From(seed, isPlain: true))
            AssertAgrees("The plain files", (await Problem.Parse(plain.Text, plain.Files.Root).SolveAsync()).Json);
        AssertEnumerationAgrees();
        AssertEvaluates(drawn.Files["program"], program.Json);
        await AssertReportsAsync(drawn.Files["program"], first);

        // A certified search is a search of its own kind, so the ways take turns at it.
        bool canCertify = drawn.Uncertifiable.Count == 0;
        await StopAndResumeAsync(canCertify && seed % 3 == 0);
        await SolveOnTheClusterAsync(canCertify && seed % 3 == 1);
        if (canCertify)
            AssertDelivers("The certified solve", await SolveAsync(new() { Certificate = true }), isCertified: true);
        else
            AssertNamesOne(
                drawn.Uncertifiable,
                (await Assert.ThrowsAsync<BadInputException>(() => SolveAsync(new() { Certificate = true }))).Message
            );
        note(canCertify ? $"{problem.Model} certified" : "certificate refused");
    }

    private static void AssertNamesOne(List<string> keys, string message) =>
        Assert.True(keys.Exists(message.Contains), $"This names none of {string.Join(", ", keys)}: {message}");

    /// <summary>The numbers that are the same for any right answer, whichever of tied solutions it has.</summary>
    private static IEnumerable<double> Gist(JsonNode result)
    {
        static IEnumerable<double> Numbers(IEnumerable<JsonNode> entries, params string[] names) =>
            (entries ?? []).SelectMany(entry => names.Select(name => (double?)entry[name] ?? double.PositiveInfinity));
        return Numbers([result], "objective")
            .Concat(Numbers(result["solutions"].AsArray(), "objective", "impact"))
            .Concat(Numbers(result["curve"]?.AsArray(), "count", "objective"))
            .Concat(Numbers(result["weight_ranges"]?.AsObject().Select(range => range.Value), "low", "high"));
    }

    private async Task<Answer> SolveAsync(SolveOptions options)
    {
        using var stop = new CancellationTokenSource(Running.Patience / 3);
        return await problem.SolveAsync(options, stop.Token);
    }

    private void AssertAgrees(string who, string json)
    {
        (JsonNode expected, JsonNode result) = (JsonNode.Parse(first.Json), JsonNode.Parse(json));
        Assert.True(Schemas.Accepts("result", result), $"{who}: the schema refuses {json}");
        Assert.True(
            (string)expected["status"] == (string)result["status"]
                && Gist(expected).SequenceEqual(Gist(result), EqualityComparer<double>.Create(Near.Are)),
            $"{who}: {result["status"]} {string.Join(' ', Gist(result))}\nThe library: {expected["status"]} {string.Join(' ', Gist(expected))}"
        );
    }

    private void AssertEnumerationAgrees()
    {
        if (!drawn.IsSmall)
            return;
        string plans = drawn.Files.Write(
            "all.json",
            new JsonObject { ["solutions"] = new JsonArray([.. drawn.AllPlans()]) }.ToJsonString()
        );
        PlanEvaluation[] valid = [.. problem.Evaluate(plans).Where(plan => plan.IsValid)];
        if (first.Status == Status.Infeasible)
            Assert.Empty(valid);
        else
            drawn.AssertNoneBeats(first, valid);
        note($"{problem.Model} enumerated");
    }

    private void AssertEvaluates(string folder, JsonNode result)
    {
        double[] objectives = [.. result["solutions"].AsArray().Select(solution => (double)solution["objective"])];
        foreach (string file in objectives.Length == 0 ? [] : drawn.PlanFiles.Prepend("result.json"))
        {
            IReadOnlyList<PlanEvaluation> plans = problem.Evaluate(Path.Combine(folder, file));
            Assert.Empty(plans.SelectMany(plan => plan.Broken));
            Near.Equal(objectives, plans.Select(plan => plan.Objective.Value));
        }
    }

    private async Task AssertReportsAsync(string folder, Answer answer)
    {
        if (answer.Objective is null)
            return;
        await browser.Page.GotoAsync(new Uri(Path.Combine(folder, "report.html")).AbsoluteUri);
        await browser.Page.Locator("body[aria-busy=false]").WaitForAsync();
        string text = await browser.Page.InnerTextAsync("body");
        Assert.Empty(browser.Troubles);
        Assert.Contains(answer.Summary.Split(['\n', ';'])[0].Split(". ")[0], text);
        Assert.DoesNotMatch(@"NaN|Infinity|undefined|\[object", text);
    }

    private void AssertDelivers(string who, Answer answer, bool isCertified)
    {
        AssertAgrees(who, answer.Json);
        string folder = drawn.Files[who];
        answer.WriteTo(folder);
        AssertEvaluates(folder, JsonNode.Parse(answer.Json));
        if (!isCertified)
            return;
        Verification verdict = Problem.Load(path).Verify(folder);
        Assert.True(verdict.Holds, $"{who}: {verdict.Reason}");
        Assert.Equal(answer.CertificateHash, verdict.Hash);
    }

    /// <summary>Each run is a little longer than the last, so the stops fall all through the search.</summary>
    private async Task StopAndResumeAsync(bool certifies)
    {
        string folder = drawn.Files["stopped"];
        bool isReported = false;
        for (TimeSpan limit = TimeSpan.FromMilliseconds(2); ; limit *= 1.5)
        {
            Answer answer = await SolveAsync(
                new()
                {
                    TimeLimit = limit,
                    CheckpointFolder = folder,
                    Resume = true,
                    Certificate = certifies,
                }
            );
            if (answer.Status != Status.Stopped || limit > Running.Patience / 6)
            {
                AssertDelivers("The resumed solve", answer, certifies);
                return;
            }

            AssertIsTrueSoFar(answer);
            AssertIsTrueSoFar(Answer.FromCheckpoint(folder));
            if (answer.Objective is null || isReported)
                continue;
            answer.WriteTo(folder);
            await AssertReportsAsync(folder, answer);
            isReported = true;
            note("stopped with a solution");
        }
    }

    private void AssertIsTrueSoFar(Answer stopped)
    {
        Assert.False(stopped.IsComplete);
        if (first.Objective is { } best && stopped.Bound is { } bound)
            Assert.True(drawn.Maximises ? Near.IsAtMost(best, bound) : Near.IsAtMost(bound, best), $"The bound {bound} passes {best}.");
    }

    private async Task SolveOnTheClusterAsync(bool certifies)
    {
        TimeSpan? limit = seed % 2 == 0 ? TimeSpan.FromMilliseconds(1) : null;
        Answer answer = await SolveAsync(
            new()
            {
                Cluster = cluster,
                Certificate = certifies,
                TimeLimit = limit,
            }
        );
        if (answer.Status == Status.Stopped)
        {
            AssertIsTrueSoFar(answer);
            await cluster.ResumeAsync(answer.Job.Id);
            await cluster.WaitAsync(answer.Job.Id).WaitAsync(Running.Patience);
            answer = await cluster.GetAnswerAsync(answer.Job.Id);
            note("resumed on the cluster");
        }

        AssertDelivers("The cluster", answer, certifies);
    }
}
