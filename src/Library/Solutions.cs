using System.Text.Json;

namespace Siting.Library;

/// <summary>One piece of land, or several that were chosen together.</summary>
public sealed class SiteSolution
{
    internal SiteSolution(JsonElement solution, bool isProved)
    {
        IsProved = isProved;
        Objective = solution.GetProperty("objective").GetDouble();
        static (int, int)[] Read(JsonElement cells) => [.. cells.EnumerateArray().Select(cell => (cell[0].GetInt32(), cell[1].GetInt32()))];
        Cells = Read(solution.GetProperty("cells"));
        Parts = solution.TryGetProperty("parts", out JsonElement parts) ? [.. parts.EnumerateArray().Select(Read)] : [Cells];
        HalfPerimeter = solution.GetProperty("half_perimeter").GetInt32();
        Factors = solution.GetProperty("factors").EnumerateObject().ToDictionary(factor => factor.Name, factor => factor.Value.GetDouble());
    }

    /// <summary>Its place in the list is proved.</summary>
    public bool IsProved { get; }

    /// <summary>The weighted sum of its cells, with the price of its outline. A mean is that for each cell.</summary>
    public double Objective { get; }

    /// <summary>From 0 at the grid's top left, in reading order.</summary>
    public IReadOnlyList<(int Row, int Column)> Cells { get; }

    /// <summary>The cells of each site. There is one, unless several are chosen together.</summary>
    public IReadOnlyList<IReadOnlyList<(int Row, int Column)>> Parts { get; }

    /// <summary>In cell sides.</summary>
    public int HalfPerimeter { get; }

    /// <summary>Each factor's unweighted total.</summary>
    public IReadOnlyDictionary<string, double> Factors { get; }
}

/// <summary>How far one weight can move, with the others as given, while the best site stays best. Both ends are included.</summary>
public sealed class WeightRange
{
    internal WeightRange(JsonElement range)
    {
        JsonElement? Field(string name) => range.GetProperty(name) is { ValueKind: not JsonValueKind.Null } field ? field : null;
        SiteSolution? Rival(string name) => Field(name) is { } site ? new SiteSolution(site, isProved: true) : null;
        (Low, High) = (Field("low")?.GetDouble() ?? double.NegativeInfinity, Field("high")?.GetDouble() ?? double.PositiveInfinity);
        (Below, Above) = (Rival("below"), Rival("above"));
    }

    /// <summary>The least weight. A range does not cross 0.</summary>
    public double Low { get; }

    /// <summary>The greatest weight. Infinite if there is no end.</summary>
    public double High { get; }

    /// <summary>The site that takes over below the range, if any. Its objective is under the given weights.</summary>
    public SiteSolution? Below { get; }

    /// <summary>The same above the range.</summary>
    public SiteSolution? Above { get; }
}

/// <summary>Where the new facilities go.</summary>
public sealed class CoverSolution
{
    internal CoverSolution(JsonElement solution, bool isProved)
    {
        IsProved = isProved;
        Covered = (solution.TryGetProperty("covered", out JsonElement covered) ? covered : solution.GetProperty("objective")).GetDouble();
        Cost = solution.TryGetProperty("cost", out JsonElement cost) ? cost.GetDouble() : null;
        (Level1, Level2) = (solution.Ids("level1"), solution.Ids("level2"));
    }

    /// <summary>No plan does better, or on a curve none with as many facilities.</summary>
    public bool IsProved { get; }

    /// <summary>Of the new facilities. Null without a budget.</summary>
    public double? Cost { get; }

    /// <summary>The weight of the points that have every service.</summary>
    public double Covered { get; }

    /// <summary>The ids of the candidates that get a level 1 facility.</summary>
    public IReadOnlyList<string> Level1 { get; }

    /// <summary>The same for level 2.</summary>
    public IReadOnlyList<string> Level2 { get; }
}

/// <summary>Where the new facilities make the trips shortest.</summary>
public sealed class AccessSolution
{
    internal AccessSolution(JsonElement solution, bool isProved)
    {
        (IsProved, Objective, Open) = (isProved, solution.GetProperty("objective").GetDouble(), solution.Ids("open"));
        (Mean, Worst) = (solution.GetProperty("mean").GetDouble(), solution.GetProperty("worst").GetDouble());
    }

    /// <summary>No plan with as many new facilities does better.</summary>
    public bool IsProved { get; }

    /// <summary>The sum of weight times trip, or the worst trip.</summary>
    public double Objective { get; }

    /// <summary>The ids of the candidates that get a facility.</summary>
    public IReadOnlyList<string> Open { get; }

    /// <summary>The mean trip, by weight.</summary>
    public double Mean { get; }

    /// <summary>The longest trip of any point with weight.</summary>
    public double Worst { get; }
}

/// <summary>One trade-off between cost and people affected.</summary>
public sealed class UndesirableSolution
{
    internal UndesirableSolution(JsonElement solution, bool isProved)
    {
        IsProved = isProved;
        (Cost, Impact, Open) = (solution.GetProperty("cost").GetDouble(), solution.GetProperty("impact").GetDouble(), solution.Ids("open"));
        Assignment = solution.GetProperty("assignment").EnumerateObject().ToDictionary(user => user.Name, user => user.Value.ToString());
        Shares = Assignment.ToDictionary(
            user => user.Key,
            IReadOnlyDictionary<string, double> (user) =>
                solution.TryGetProperty("shares", out JsonElement shares)
                    ? shares.GetProperty(user.Key).EnumerateObject().ToDictionary(site => site.Name, site => site.Value.GetDouble())
                    : new Dictionary<string, double> { [user.Value] = 1 }
        );
    }

    /// <summary>No plan beats it.</summary>
    public bool IsProved { get; }

    /// <summary>Fixed costs and haulage.</summary>
    public double Cost { get; }

    /// <summary>Residents, counted once for each open site that affects them, or with count_once just once.</summary>
    public double Impact { get; }

    /// <summary>The ids of the open sites.</summary>
    public IReadOnlyList<string> Open { get; }

    /// <summary>The share of each user's waste at each of its sites.</summary>
    public IReadOnlyDictionary<string, IReadOnlyDictionary<string, double>> Shares { get; }

    /// <summary>Each user's site, or its main one, by id.</summary>
    public IReadOnlyDictionary<string, string> Assignment { get; }
}

internal static class SolutionFields
{
    public static string[] Ids(this JsonElement solution, string field) =>
        [.. solution.GetProperty(field).EnumerateArray().Select(id => id.ToString())];
}
