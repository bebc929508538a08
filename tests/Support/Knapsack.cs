using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;

namespace Siting.Tests.Support;

/// <summary>A toy model with a weak bound and no heuristic, so that its trees are large and only the engine can lose the optimum.</summary>
internal sealed record Knapsack(int[] Values, int[] Weights, int Capacity, int EffortPerBranch = 0) : IProblem, ISearch, IBrancher
{
    public static IModel KnapsackModel { get; } = new Codec();

    public IModel Model => KnapsackModel;

    public Branch Root => new([], -Values.Sum());

    public Incumbent EmptyIncumbent => BestSolutions.One;

    public Precision Precision => Precision.Whole;

    /// <summary>It can search around a solution, by flipping one item.</summary>
    public bool Improves { get; init; }

    public Func<Random, IImprover> CreateImprover => Improves ? random => new Flipper(this, random) : null;

    /// <summary>By dynamic programming.</summary>
    public (double Objective, byte[] Choices) Optimum
    {
        get
        {
            var best = new (int Value, byte[] Choices)[Capacity + 1];
            Array.Fill(best, (0, []));
            for (int item = 0; item < Values.Length; item++)
            {
                for (int room = Capacity; room >= 0; room--)
                {
                    bool takes = room >= Weights[item] && best[room - Weights[item]].Value + Values[item] > best[room].Value;
                    best[room] = takes
                        ? (best[room - Weights[item]].Value + Values[item], [.. best[room - Weights[item]].Choices, 1])
                        : (best[room].Value, [.. best[room].Choices, 0]);
                }
            }

            return (-best[Capacity].Value, best[Capacity].Choices);
        }
    }

    public static Knapsack Draw(int seed, int items, int effortPerBranch = 0)
    {
        var random = new Random(seed);
        int[] weights = [.. Enumerable.Range(0, items).Select(_ => random.Next(5, 40))];
        return new Knapsack([.. weights.Select(weight => (10 * weight) + random.Next(60))], weights, weights.Sum() / 2, effortPerBranch);
    }

    public byte[] Encode() =>
        Bytes.Write(writer =>
        {
            writer.WriteArray(Values);
            writer.WriteArray(Weights);
            writer.Write(Capacity);
            writer.Write(EffortPerBranch);
        });

    public ISearch NextSearch(IReadOnlyList<Incumbent> finished) => finished.Count == 0 ? this : null;

    public IBrancher CreateBrancher() => this;

    public Solution Value(byte[] choices)
    {
        BrokenInvariantException.Unless(choices.Length == Values.Length && Total(Weights, choices) <= Capacity, "The items fit.");
        return new Solution(-Total(Values, choices), choices);
    }

    public void Expand(Branch branch, Visit visit)
    {
        visit.Spend(EffortPerBranch);
        int item = branch.Decisions.Length;
        if (item == Values.Length)
        {
            visit.Offer(branch.Decisions);
            return;
        }

        byte first = visit.Guide?.Choices[item] ?? 1;
        foreach (byte[] child in new byte[][] { [.. branch.Decisions, first], [.. branch.Decisions, (byte)(1 - first)] })
        {
            if (Total(Weights, child) <= Capacity)
                visit.AddChild(child, -Total(Values, child) - Values.Skip(child.Length).Sum());
        }
    }

    private static int Total(int[] amounts, byte[] choices)
    {
        int total = 0;
        for (int item = 0; item < choices.Length; item++)
            total += amounts[item] * choices[item];
        return total;
    }

    private sealed class Flipper(Knapsack sack, Random random) : IImprover
    {
        public void Try(Solution centre, double reach, Visit visit)
        {
            visit.Spend(sack.EffortPerBranch);
            byte[] choices = [.. centre.Choices];
            choices[random.Next(choices.Length)] ^= 1;
            if (Total(sack.Weights, choices) <= sack.Capacity)
                visit.Offer(choices);
        }
    }

    private sealed class Codec : IModel
    {
        public string Name => "knapsack";

        public int BranchingVersion => 1;

        public IProblem Decode(byte[] problem)
        {
            using BinaryReader reader = Bytes.Read(problem);
            return new Knapsack(reader.ReadArray<int>(), reader.ReadArray<int>(), reader.ReadInt32(), reader.ReadInt32());
        }
    }
}
