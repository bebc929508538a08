using Siting.SearchCore.Linear;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Cover;

/// <summary>A set of columns of which one should be open.</summary>
/// <param name="Name">Of one of the needs that it stands for.</param>
/// <param name="Weight">Of the points that are covered when this need and its gate are met, and that have no further need.</param>
/// <param name="Gate">The level 2 need without which this level 1 need is of no use, or -1. It comes earlier, and has no gate itself.</param>
/// <param name="IsHard">A decision says that it is met.</param>
internal readonly record struct Need(int Name, int[] Columns, double Weight, int Gate = -1, bool IsHard = false);

/// <summary>A cover problem as sets. Its columns are the undecided facilities, those of level 1 first.</summary>
internal sealed class CoverMatrix
{
    public CoverMatrix(int candidateCount, int[] facilities, Need[] needs, (double Lost, double Ordinary) weight, int[] room, int[] heirs)
    {
        (CandidateCount, Facilities, Needs, Room, RowOfOriginal) = (candidateCount, facilities, needs, room, heirs);
        (ObjectiveOffset, OrdinaryWeight) = weight;
        FirstOfLevel2 = facilities.Count(facility => facility < candidateCount);
        MissCosts = [.. needs.Select(need => need.Weight)];
        foreach (Need need in needs)
        {
            if (need.Gate >= 0)
                MissCosts[need.Gate] += need.Weight;
            Size += need.Columns.Length;
        }

        NeedsOf = IndexLists.Transpose(Array.ConvertAll(needs, need => need.Columns), facilities.Length);
        MeanWeight = needs.Sum(need => Math.Min(need.Weight, OrdinaryWeight)) / Math.Max(1, needs.Length);
    }

    public int CandidateCount { get; }

    /// <summary>The name of each column, rising.</summary>
    public int[] Facilities { get; }

    public int FirstOfLevel2 { get; }

    public Need[] Needs { get; }

    /// <summary>For each column, the needs that it meets, rising.</summary>
    public int[][] NeedsOf { get; }

    /// <summary>For each need, the weight that is lost if it is not met: its own and that of the needs behind it.</summary>
    public double[] MissCosts { get; }

    /// <summary>The score if every need were met: the weight that is lost whatever is chosen.</summary>
    public double ObjectiveOffset { get; }

    /// <summary>All the problem's weight, but for huge ones. It gives heuristics their scale.</summary>
    public double OrdinaryWeight { get; }

    public double MeanWeight { get; }

    /// <summary>How many more facilities of each level may be opened.</summary>
    public int[] Room { get; }

    /// <summary>Null without a budget.</summary>
    public Funds? Funds { get; init; }

    /// <summary>By the name of a need, the row that it has become or merged into, or a negative number.</summary>
    public int[] RowOfOriginal { get; }

    public long Size { get; }

    /// <summary>The variables of the relaxation are the columns, and then for each need whether it is missed though its gate is met.</summary>
    public int VariableCount => Facilities.Length + Needs.Length;

    public static CoverMatrix Of(CoverScores scores)
    {
        CoverProblem problem = scores.Problem;
        int count = problem.CandidateCount;
        int[] facilities =
        [
            .. Enumerable.Range(0, problem.Level1Count > 0 ? count : 0).Except([.. problem.Existing.Level1, .. problem.Barred]),
            .. Enumerable
                .Range(0, problem.Level2Count > 0 ? count : 0)
                .Except([.. problem.Existing.Level2, .. problem.Barred])
                .Select(candidate => candidate + count),
        ];
        List<Need> needs = NeedsOfPoints(scores, facilities);

        var heirs = new int[2 * problem.Demand.Count];
        Array.Fill(heirs, -1);
        for (int row = 0; row < needs.Count; row++)
            heirs[needs[row].Name] = row;
        (double, double) weights = (0, Barriers.OrdinaryTotal(scores.Weights));
        return new CoverMatrix(count, facilities, [.. needs], weights, [problem.Level1Count, problem.Level2Count], heirs)
        {
            Funds = problem.Budget is { } budget
                ? new(budget.Generous, Array.ConvertAll(facilities, facility => budget.Costs[facility]))
                : null,
        };
    }

    /// <summary>About how much weight is covered at a score.</summary>
    public double CoveredAt(double score) => Math.Abs(OrdinaryWeight - score);

    public double ScoreOf(int[] open)
    {
        var isMet = new bool[Needs.Length];
        foreach (int column in open)
        {
            foreach (int row in NeedsOf[column])
                isMet[row] = true;
        }

        double score = ObjectiveOffset;
        for (int row = 0; row < isMet.Length; row++)
            score += isMet[row] && (Needs[row].Gate < 0 || isMet[Needs[row].Gate]) ? 0 : Needs[row].Weight;
        return score;
    }

    public int MissOf(int row) => Facilities.Length + row;

    /// <summary>The variables that add up to 1 or more in a need's row.</summary>
    public int[] VariablesOf(int row)
    {
        List<int> variables = new(Needs[row].Columns.Length + 2);
        ListVariables(row, variables);
        return [.. variables];
    }

    /// <summary>The same into a list that is used again.</summary>
    public void ListVariables(int row, List<int> variables)
    {
        variables.Clear();
        variables.AddRange(Needs[row].Columns);
        if (Needs[row].Gate >= 0)
            variables.Add(MissOf(Needs[row].Gate));
        variables.Add(MissOf(row));
    }

    /// <summary>All rows, breadth first from one, by way of some of their columns. It stands in for distance.</summary>
    public int[] NeedsOutwardFrom(int first, Func<int, ReadOnlySpan<int>> columnsOf)
    {
        var order = new int[Needs.Length];
        bool[] isListed = new bool[Needs.Length],
            isPassed = new bool[Facilities.Length];
        int listed = 0;
        void List(int row)
        {
            if (!isListed[row])
                (order[listed++], isListed[row]) = (row, true);
        }

        for (int next = 0; next < order.Length; next++)
        {
            for (; listed == next; first = (first + 1) % order.Length)
                List(first);
            foreach (int column in columnsOf(order[next]))
            {
                if (isPassed[column])
                    continue;
                isPassed[column] = true;
                foreach (int row in NeedsOf[column])
                    List(row);
            }
        }

        return order;
    }

    /// <summary>The columns of one level that meet a need.</summary>
    public ReadOnlySpan<int> Meeting(int row, int level)
    {
        int[] columns = Needs[row].Columns;
        int split = columns.AsSpan().BinarySearch(FirstOfLevel2);
        split = split < 0 ? ~split : split;
        return level == 0 ? columns.AsSpan(..split) : columns.AsSpan(split..);
    }

    /// <summary>0 for level 1, and 1 for level 2.</summary>
    public int LevelOf(int column) => column < FirstOfLevel2 ? 0 : 1;

    public Range ColumnsOf(int level) => level == 0 ? ..FirstOfLevel2 : FirstOfLevel2..;

    /// <summary>Negative if the facility is no column.</summary>
    public int ColumnOf(int facility) => Array.BinarySearch(Facilities, facility);

    /// <summary>Negative if no row has this name.</summary>
    public int RowOf(int need) => RowOfOriginal[need] is >= 0 and int row && Needs[row].Name == need ? row : -1;

    private static List<Need> NeedsOfPoints(CoverScores scores, int[] facilities)
    {
        CoverProblem problem = scores.Problem;
        int count = problem.CandidateCount;
        var columnOf = new int[2 * count];
        Array.Fill(columnOf, -1);
        for (int column = 0; column < facilities.Length; column++)
            columnOf[facilities[column]] = column;
        List<int> columns = [];
        int[] Columns(int[] level1, int[] level2)
        {
            columns.Clear();
            foreach (int candidate in level1)
                if (columnOf[candidate] >= 0)
                    columns.Add(columnOf[candidate]);
            foreach (int candidate in level2)
                if (columnOf[candidate + count] >= 0)
                    columns.Add(columnOf[candidate + count]);
            return [.. columns];
        }

        List<Need> needs = [];
        (bool Level1, bool Level2)[] served = problem.Services(new CoverPlan([], []));
        for (int index = 0; index < served.Length; index++)
        {
            (DemandPoint point, double weight) = (problem.Demand[index], scores.Weights[index]);
            (bool hasLevel1, bool hasLevel2) = served[index];
            if (!hasLevel2)
                needs.Add(new Need((2 * index) + 1, Columns([], point.Level2!), hasLevel1 ? weight : 0));
            if (!hasLevel1)
                needs.Add(new Need(2 * index, Columns(point.Level1, point.Level1FromLevel2), weight, hasLevel2 ? -1 : needs.Count - 1));
        }

        return needs;
    }
}
