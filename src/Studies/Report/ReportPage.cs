using Siting.SearchCore.Engine;
using Siting.Studies.Problems;
using Siting.Studies.Report.Maps;
using Siting.Studies.Results;

namespace Siting.Studies.Report;

/// <summary>One HTML file that needs no network. Users' text enters it only escaped, or as JSON that the script sets as text.</summary>
internal static class ReportPage
{
    private static readonly Lazy<PageTemplate> Page = new(() => new PageTemplate(typeof(ReportPage).Assembly, "report.liquid"));

    /// <summary>Does the work that is the same for every page, so that a later one need not wait for it.</summary>
    public static void Prepare()
    {
        Page.Value.Render(new { PageScripts.Modules });
        new PageData().Pack();
    }

    /// <param name="onlyMap">Just the first map, for a frame on the dashboard.</param>
    public static string Render(Result result, bool onlyMap = false)
    {
        IReportContent content = result.Shown.Report;
        bool hasAnswer = result.Outcome.Best is not null;
        Figure? overview = hasAnswer ? content.Overview() : null;
        (Chapter Chapter, Block[] Blocks)[] chapters =
            hasAnswer && !onlyMap ? [.. content.Chapters().Select(chapter => (chapter, Blocks(chapter.Lines).ToArray()))] : [];
        List<Figure> figures = [];
        object Number(Figure figure)
        {
            figures.Add(figure);
            return new
            {
                Number = figures.Count - 1,
                figure.Title,
                figure.Caption,
                figure.IsSmall,
            };
        }

        Line[] summary = [.. result.Summary()];
        HashSet<string> inChapters = [.. chapters.SelectMany(each => each.Blocks).Select(block => block.Content)];
        double? Shown(double value) => double.IsFinite(value) ? result.Study.InUsersSign(value) : null;
        double?[][] trace = [.. result.History.Trace.Select(point => new[] { point.Seconds, Shown(point.Best), Shown(point.Bound) })];
        return Page.Value.Render(
            new
            {
                OnlyMap = onlyMap,
                Name = result.Study.Provenance?.ProblemName ?? result.Study.Problem.Model.Name,
                content.Title,
                Brief = hasAnswer && !onlyMap ? content.Brief() : null,
                Status = Result.Name(result.Outcome.Status),
                Verdict = result.Verdict(),
                Tolerance = result.Tolerance > 0
                    ? $"The proof holds to a tolerance of {Words.InFull(result.Tolerance)} in the objective, which is what rounding could hide."
                    : "",
                Meaning = Meaning(result.Outcome),
                Certificate = result.CertificateHash is null
                    ? ""
                    : "It comes with a certificate that anyone can check: see \"Method and figures\".",
                Caution = result.Study.Provenance?.Warnings.Count is > 0 and var count
                    ? $"The input drew {Words.Count(count, "warning")}: see \"Warnings\"."
                    : "",
                Overview = overview is null ? null : Number(overview),
                Chapters = Array.ConvertAll(chapters, each => new
                {
                    each.Chapter.Heading,
                    Blocks = each.Blocks.Concat(BarsOf(each.Chapter.Bars)).ToArray(),
                    Figures = Array.ConvertAll(each.Chapter.Figures, Number),
                }),
                Summary = Blocks(summary[1..]).Where(block => block.Name is not null || !inChapters.Contains(block.Content)).ToArray(),
                IsList = result.Outcome.Entries is not null,
                result.Study.Provenance,
                TileHost = overview?.Frame.Web?.Tiles.Origin,
                Data = new PageData([.. figures]) { Trace = trace }.Pack(),
                Style = PageTemplate.Asset("page.css") + PageTemplate.Asset("report.css"),
                PageScripts.Libraries,
                PageScripts.Modules,
            }
        );
    }

    private static string Meaning(Outcome outcome) =>
        outcome.Status switch
        {
            SolveStatus.Optimal => "This is no estimate: a calculation accounts for every other possibility, though some may tie. "
                + "It rests on the rules and data of this study, and does not say that those are the right ones.",
            SolveStatus.Infeasible => "Every possibility was ruled out by calculation. A rule must be loosened.",
            _ when outcome.Best is null => "",
            _ => "What is shown meets every rule, but the proof is not finished. Do not present it as the best there is.",
        };

    private static IEnumerable<Block> BarsOf(Bars? bars)
    {
        if (bars is not { Rows: [_, ..] } || (bars.Scale ?? bars.Rows.Max(bar => bar.Value)) is not (> 0 and var longest))
            yield break;
        double Percent(double value) => Math.Round(100 * value / longest, 1);
        yield return new Block(
            bars.Caption,
            Bars:
            [
                .. bars.Rows.Select(bar =>
                    bar with
                    {
                        Value = Percent(bar.Value),
                        Start = Percent(bar.Start),
                        Mark = bar.Mark is { } mark ? Percent(mark) : null,
                    }
                ),
            ]
        );
    }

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

    /// <summary>A paragraph, a named value, a table, or bars with their lengths in percent.</summary>
    private sealed record Block(string Text, string? Name = null, PageTable? Table = null, Bar[]? Bars = null)
    {
        /// <summary>Tells whether a chapter has said the same.</summary>
        public string Content =>
            string.Join('\n', [Text, .. Table?.Rows.SelectMany(row => row).Select(cell => $"{cell.Heading} {cell.Text}") ?? []]);
    }
}
