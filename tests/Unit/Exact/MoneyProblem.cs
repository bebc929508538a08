using System.Text.Json.Nodes;
using Siting.Library;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Exact;

/// <summary>A generated problem, which is solved from its files and judged in decimal arithmetic.</summary>
internal abstract record MoneyProblem
{
    /// <summary>Writes its data, and returns the text of its problem file.</summary>
    public abstract string Write(Scratch files);

    /// <summary>Checks a result against enumeration.</summary>
    public abstract void Check(JsonNode result);

    public async Task<JsonNode> SolveAsync(Scratch files)
    {
        using var patience = new CancellationTokenSource(Running.Patience);
        Answer answer = await Problem.Parse(Write(files), files.Root).SolveAsync(new SolveOptions { Threads = 1 }, patience.Token);
        Assert.True(answer.IsComplete, answer.Summary);
        return JsonNode.Parse(answer.Json);
    }

    protected static string Table(string header, IEnumerable<object[]> rows) =>
        string.Join(
            '\n',
            rows.Select(row => string.Join(',', row.Select(cell => cell is decimal amount ? Money.Text(amount) : cell))).Prepend(header)
        );

    protected static int[] Numbers(JsonNode ids) => [.. ids.AsArray().Select(id => int.Parse(((string)id)[1..]))];
}
