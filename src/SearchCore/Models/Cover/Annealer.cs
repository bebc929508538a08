namespace Siting.SearchCore.Models.Cover;

/// <summary>Open columns of the search's matrix, rising, and the weight that they cover as <see cref="NeedBits"/> has it.</summary>
internal sealed record HeuristicPlan(int[] Columns, double Covered);

/// <summary>How annealing cools. The temperatures are shares of what one facility covers, and a sweep tries to move each facility.</summary>
internal sealed record Cooling(double Hot, double Cold, int Sweeps);

/// <summary>Simulated annealing that lifts one facility at a time, lets it wander a few steps, and puts it down.</summary>
internal sealed class Annealer(NeedBits bits, MoveSampler moves)
{
    private const int StepsOfAWalk = 6;

    // The losses that a step may accept at a temperature of 1, each as likely as the next.
    private static readonly float[] Allowances = [.. Enumerable.Range(0, 256).Select(at => -MathF.Log((at + 0.5f) / 256))];

    /// <summary>The best plan on the way.</summary>
    /// <param name="kept">So many of the first columns stay where they are.</param>
    public HeuristicPlan Run(int[] start, Cooling cooling, Random random, Action<long> spend, int kept = 0)
    {
        moves.Refresh();
        CoverMatrix matrix = bits.Matrix;
        var coverage = new CoverageBits(bits);
        var isOpen = new bool[matrix.Facilities.Length];
        var fastRandom = new FastRandom((ulong)random.NextInt64());
        double covered = 0,
            left = matrix.Funds is null ? 0 : matrix.Funds.Left - start.Sum(Cost);
        double Cost(int column) => matrix.Funds?.Costs[column] ?? 0;
        spend(2L * bits.Weights.Length);
        foreach (int column in start)
        {
            covered += coverage.Gain(column);
            coverage.Open(column);
            isOpen[column] = true;
        }

        int[] open = [.. start],
            best = [.. start];
        double bestCovered = covered,
            temperature = cooling.Hot * Math.Min(covered, matrix.OrdinaryWeight) / Math.Max(1, open.Length),
            factor = Math.Pow(cooling.Cold / cooling.Hot, 1.0 / cooling.Sweeps);
        for (int sweep = 0; sweep < cooling.Sweeps; sweep++, temperature *= factor)
        {
            for (int slot = kept; slot < open.Length; slot++)
            {
                int from = open[slot],
                    at = from;
                spend(200 + (30 * bits.Patches[from].Length) + (4 * matrix.NeedsOf[from].Length));
                coverage.ToggleHidden(from);
                isOpen[from] = false;
                double first = coverage.Gain(from),
                    gain = first;
                for (int step = 0; step < StepsOfAWalk; step++)
                {
                    int to = moves.Draw(at, ref fastRandom, spend);
                    if (
                        !isOpen[to]
                        && Cost(to) - Cost(from) <= left
                        && coverage.Gain(to) is var there
                        && there >= gain - (temperature * Allowances[fastRandom.Below(Allowances.Length)])
                    )
                        (at, gain) = (to, there);
                }

                (open[slot], isOpen[at]) = (at, true);
                coverage.ToggleHidden(from);
                if (at == from)
                    continue;
                left -= Cost(at) - Cost(from);
                coverage.Close(from);
                coverage.Open(at);
                if ((covered += gain - first) <= bestCovered)
                    continue;
                bestCovered = covered;
                open.CopyTo(best, 0);
            }
        }

        Array.Sort(best);
        return new HeuristicPlan(best, bestCovered);
    }
}
