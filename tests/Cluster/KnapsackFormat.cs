using System.Text.Json;
using Siting.Formats;
using Siting.Formats.Toml;
using Siting.SearchCore.Engine;
using Siting.Studies.Plans;
using Siting.Studies.Problems;
using Siting.Studies.Results;
using Siting.Tests.Support;

namespace Siting.Tests.Cluster;

/// <summary>All that a model needs in Studies, for the knapsack: its keys, its evaluator, its words and its outputs.</summary>
internal sealed class KnapsackFormat : IModelFormat
{
    public IModel Model => Knapsack.KnapsackModel;

    public IStudy Read(Section root, Action<string> warn)
    {
        root.Allow("model", "values", "weights", "capacity");
        int[] Wholes(string key) => [.. root.Numbers(key).Select(number => (int)number)];
        return new Study(new Knapsack(Wholes("values"), Wholes("weights"), root.Whole("capacity", 1).Value));
    }

    public IStudy Restore(IProblem problem, byte[] context) => new Study((Knapsack)problem);

    private sealed record Study(Knapsack Sack) : IStudy, IEvaluator
    {
        public IProblem Problem => Sack;

        public bool Maximises => true;

        public Provenance Provenance => null;

        public byte[] EncodeContext() => [];

        public IEvaluator CreateEvaluator() => this;

        public Presentation Present(Outcome outcome)
        {
            var packed = new Packed(outcome);
            return new Presentation(packed, packed, packed);
        }

        public IEnumerable<JsonElement> ReadPlans(string path, Action<string> warn) =>
            [JsonElement.Parse($$"""{ "items": [{{TextFile.Read(path)}}] }""")];

        public Evaluation Evaluate(JsonElement solution)
        {
            int[] items = solution.GetProperty("items").Deserialize<int[]>();
            int weight = items.Sum(item => Sack.Weights[item]);
            return new Evaluation(
                items.Sum(item => Sack.Values[item]),
                [("weight", weight)],
                weight > Sack.Capacity ? ["It is too heavy."] : []
            );
        }
    }

    private sealed class Packed(Outcome outcome) : ISummary, IOutputs, IReportContent
    {
        public string Title => "What goes into the sack?";

        public IEnumerable<Line> Describe() => [Words.Field("Take", Items(outcome.Best))];

        public void WriteSolution(Utf8JsonWriter json, Solution solution)
        {
            json.WritePropertyName("items");
            json.WriteRawValue($"[{Items(solution)}]");
        }

        public IEnumerable<OutputFile> Files() => [new("items.txt", path => File.WriteAllText(path, Items(outcome.Best)))];

        private static string Items(Solution solution) =>
            string.Join(", ", solution.Choices.Index().Where(item => item.Item == 1).Select(item => item.Index));
    }
}
