using System.Text.Json;
using System.Text.Json.Nodes;
using Siting.Formats;
using Siting.Formats.Rasters;
using Siting.Formats.Tables;
using Siting.Studies.Places;
using Siting.Studies.Problems;
using Siting.Studies.Results;

namespace Siting.Studies.Plans;

/// <summary>Reads plans to evaluate. Whatever their file, they take the form of the solutions in a result.</summary>
internal static class PlanFile
{
    /// <exception cref="InputException">The file holds no plan of this problem.</exception>
    public static IReadOnlyList<Evaluation> Evaluate(IStudy study, string path, Action<string> warn)
    {
        path = Path.Combine(path, ResultFolder.ResultName) is var result && path != "" && File.Exists(result) ? result : path;
        try
        {
            IEvaluator evaluator = study.CreateEvaluator();
            return [.. (FromJson(study, path) ?? evaluator.ReadPlans(path, warn)).Select(evaluator.Evaluate)];
        }
        catch (PlanException error)
        {
            throw new InputException(path, error.Message, "Check that the plan belongs to this problem.");
        }
    }

    internal static JsonElement Element(JsonObject plan) => JsonSerializer.SerializeToElement(plan);

    internal static JsonElement.ArrayEnumerator List(JsonElement plan, string name) =>
        plan.ValueKind == JsonValueKind.Object && plan.TryGetProperty(name, out JsonElement list) && list.ValueKind == JsonValueKind.Array
            ? list.EnumerateArray()
            : throw new PlanException($"the plan has no list named \"{name}\".");

    internal static (int Row, int Column) Cell(JsonElement pair) =>
        pair.ValueKind == JsonValueKind.Array
        && pair.GetArrayLength() == 2
        && pair.EnumerateArray().All(number => number.ValueKind == JsonValueKind.Number && number.TryGetInt32(out _))
            ? (pair[0].GetInt32(), pair[1].GetInt32())
            : throw new PlanException($"{TextFile.Quote(pair.GetRawText())} is no [row, column].");

    /// <summary>Whether a row of a plan is of a new facility, by the cell in its existing column.</summary>
    internal static bool IsNew(string? id, string? existing, Action<string> warn)
    {
        int? level = PlaceTable.LevelOf(existing, () => CellText.Parse(existing!));
        if (level is null)
            warn(
                $"existing is {TextFile.Quote(existing)} for {TextFile.Quote(id)}, so it is taken to exist and is left out of the plan. Write 0 for a new one."
            );
        return level == 0;
    }

    /// <summary>Finds the place that an id names.</summary>
    internal static Func<string, int> Finder(string[] ids, string kind)
    {
        Dictionary<string, int> places = new(ids.Length);
        foreach (string id in ids)
            places.Add(id, places.Count);
        return id =>
            places.TryGetValue(id, out int place) ? place : throw new PlanException($"{TextFile.Quote(id)} is not among the {kind}.");
    }

    /// <summary>The cells of some columns, null where there is no such column. A bare list of ids counts as the first.</summary>
    internal static List<string?[]> Rows(string path, Action<string> warn, params string[][] columns)
    {
        Table table = Table.Read(path, heading => columns.Any(names => names.Contains(Table.Fold(heading))));
        int?[] found = [.. columns.Select(names => table.Find(names))];
        foreach (string name in columns.Where((_, at) => found[0] is not null && found[at] is null).Select(names => names[0]))
        {
            if (
                table
                    .Header.Cells.Where((_, at) => !found.Contains(at))
                    .FirstOrDefault(heading => Spelling.IsClose(Table.Fold(heading), name)) is
                { } close
            )
                warn($"{path}:{table.Header.Line}: there is no {name} column. If {TextFile.Quote(close)} is meant, head it {name}.");
        }

        return found[0] is null
            ?
            [
                .. TextFile
                    .Read(path)
                    .Split([',', ';', '\n', '\r'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                    .Select(id => (string?[])[id, .. new string?[columns.Length - 1]]),
            ]
            : Faults.Collect(faults =>
                table
                    .Rows(faults)
                    .Select(row => found.Select(column => column is { } at ? CsvFile.FromText(row[at]) : null).ToArray())
                    .ToList()
            );
    }

    private static JsonElement[]? FromJson(IStudy study, string path)
    {
        if (!Path.GetExtension(path).Equals(".json", StringComparison.OrdinalIgnoreCase))
            return null;
        JsonElement root = JsonFile.Parse(path).RootElement;
        if (root.ValueKind != JsonValueKind.Object)
            throw new PlanException("this is neither a result nor one of its solutions.");
        if (root.TryGetProperty("type", out _))
            return null;
        if (root.TryGetProperty("model", out JsonElement model) && model.ToString() != study.Problem.Model.Name)
            throw new PlanException($"this is a result of the {TextFile.Quote(model.ToString())} model.");
        JsonElement[] plans = root.TryGetProperty("solutions", out _) ? [.. List(root, "solutions")] : [root];
        return plans.Length == 0 ? throw new PlanException("this result has no solution.")
            : Array.TrueForAll(plans, plan => plan.ValueKind == JsonValueKind.Object) ? plans
            : throw new PlanException("one of its solutions is no JSON object.");
    }
}
