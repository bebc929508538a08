using System.Text.Json;
using Siting.Studies.Problems;
using Siting.Studies.Results;

namespace Siting.Studies.Report;

/// <summary>One HTML file that needs no network. Users' text enters it only escaped, or as JSON that the script sets as text.</summary>
internal static class ReportPage
{
    private static readonly Lazy<PageTemplate> Page = new(() => new PageTemplate(typeof(ReportPage).Assembly, "report.liquid"));

    /// <summary>Parses the template now, so that a later page need not wait for it.</summary>
    public static void Prepare() => Page.Value.Render(new { });

    /// <param name="onlyMap">Just the first map, for a frame on the dashboard.</param>
    public static string Render(Result result, bool onlyMap = false)
    {
        Figure[] figures = result.Outcome.Best is null ? [] : [.. result.Shown.Report.Figures().Take(onlyMap ? 1 : int.MaxValue)];
        Line[] summary = [.. result.Summary()];
        double? Shown(double value) => double.IsFinite(value) ? result.Study.InUsersSign(value) : null;
        IEnumerable<double?[]> trace = result.History.Trace.Select(point => new[] { point.Seconds, Shown(point.Best), Shown(point.Bound) });
        return Page.Value.Render(
            new
            {
                OnlyMap = onlyMap,
                Name = result.Study.Provenance?.ProblemName ?? result.Study.Problem.Model.Name,
                result.Shown.Report.Title,
                Status = Result.Name(result.Outcome.Status),
                Verdict = summary[0].Text,
                Blocks = Blocks(summary[1..]).ToArray(),
                Figures = figures,
                IsList = result.Outcome.Entries is not null,
                result.Study.Provenance,
                Data = JsonSerializer.Serialize(new { figures, trace }, JsonSerializerOptions.Web),
                Style = PageTemplate.Asset("leaflet.css") + PageTemplate.Asset("page.css"),
                Scripts = new[] { Licensed("leaflet"), Licensed("chart"), PageTemplate.Asset("report.js") },
            }
        );
    }

    private static string Licensed(string library) =>
        $"/* {PageTemplate.Asset($"{library}.LICENSE")} */{PageTemplate.Asset($"{library}.js")}";

    private static IEnumerable<Block> Blocks(Line[] lines) =>
        lines.SelectMany(
            IEnumerable<Block> (line, at) =>
                line.Kind switch
                {
                    LineKind.Field => [new Block(line.Cells[1], Name: line.Cells[0])],
                    LineKind.Header => PageTable
                        .Parts([line, .. lines.Skip(at + 1).TakeWhile(row => row.Kind == LineKind.Row)])
                        .Select(part => new Block("", Table: part)),
                    LineKind.Text when line.Text != "" => [new Block(line.Text.Trim())],
                    _ => [],
                }
        );

    /// <summary>A paragraph, a named value or a table.</summary>
    private sealed record Block(string Text, string? Name = null, PageTable? Table = null);
}
