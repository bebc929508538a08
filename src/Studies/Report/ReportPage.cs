using System.Text;
using System.Text.Json;
using Siting.Formats.Problems;
using Siting.Formats.Results;
using static System.Net.WebUtility;

namespace Siting.Formats.Report;

/// <summary>One HTML file that needs no network. Users' text enters it only encoded, or as JSON that the script sets as text.</summary>
internal static class ReportPage
{
    /// <param name="onlyMap">Just the first map, for a frame on the dashboard.</param>
    public static string Render(Result result, bool onlyMap = false)
    {
        Figure[] figures = result.Outcome.Best is null ? [] : [.. result.Study.Figures(result.Outcome).Take(onlyMap ? 1 : int.MaxValue)];
        Line[] summary = [.. result.Summary()];
        string name = HtmlEncode(result.Study.Provenance?.ProblemName ?? result.Study.Problem.Model.Name);
        var page = new StringBuilder(
            $"""
            <!doctype html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
            <link rel="icon" href="data:,"><title>{name}: Siting report</title>
            <style>{Asset("leaflet.css")}{Asset("page.css")}</style></head><body class="{(onlyMap ? "only-map" : "report")}"><main>
            """
        );
        if (!onlyMap)
            page.Append(
                $"""<p class="kicker">Siting report on {name}</p><h1>{HtmlEncode(result.Study.Title)}</h1><p class="verdict {Result.Name(result.Outcome.Status)}">{HtmlEncode(summary[0].Text)}</p>"""
            );
        AppendFigures(page, figures, ..Math.Min(1, figures.Length));
        if (!onlyMap)
        {
            page.Append("<h2>In figures</h2>");
            AppendLines(page, summary[1..]);
            AppendFigures(page, figures, Math.Min(1, figures.Length)..);
            page.Append(
                $"""<section><h2>How the search went</h2><p>The bound is the best that any answer could be. Where the two lines meet, {(result.Outcome.Entries is null ? "the answer is proved" : "the first answer is proved. The lines say nothing of the others")}.</p><div class="chart"><canvas id="trace" role="img" aria-label="Best value and bound over time"></canvas></div></section>"""
            );
            if (result.Study.Provenance is { } provenance)
                AppendProvenance(page, provenance);
        }

        double? Shown(double value) => double.IsFinite(value) ? result.Study.InUsersSign(value) : null;
        var data = new
        {
            figures,
            trace = result.History.Trace.Select(point => new[] { point.Seconds, Shown(point.Best), Shown(point.Bound) }),
        };
        return page.Append(
                $"""
                </main><script type="application/json" id="data">{JsonSerializer.Serialize(data, JsonSerializerOptions.Web)}</script>
                <script>/* {Asset("leaflet.LICENSE")} */{Asset("leaflet.js")}</script>
                <script>/* {Asset("chart.LICENSE")} */{Asset("chart.js")}</script>
                <script>{Asset("report.js")}</script></body></html>
                """
            )
            .ToString();
    }

    /// <summary>A script or a style sheet that is built into the program.</summary>
    public static string Asset(string name)
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    private static void AppendFigures(StringBuilder page, Figure[] figures, Range which)
    {
        page.Append("""<div class="figures">""");
        foreach ((int at, Figure figure) in figures.Index().Take(which))
            page.Append(
                $"""<section id="figure-{at}" class="{(figure.IsSmall ? "small" : "wide")}"><h2>{HtmlEncode(figure.Title)}</h2><p>{HtmlEncode(figure.Note)}</p></section>"""
            );
        page.Append("</div>");
    }

    private static void AppendLines(StringBuilder page, Line[] lines)
    {
        foreach ((int at, Line line) in lines.Index())
            page.Append(
                line.Kind switch
                {
                    LineKind.Field => $"<dl><dt>{HtmlEncode(line.Cells[0])}</dt><dd>{HtmlEncode(line.Cells[1])}</dd></dl>",
                    LineKind.Header => PageTable.Render([line, .. lines.Skip(at + 1).TakeWhile(row => row.Kind == LineKind.Row)]),
                    LineKind.Row => "",
                    _ => line.Text == "" ? "" : $"<p>{HtmlEncode(line.Text.Trim())}</p>",
                }
            );
    }

    private static void AppendProvenance(StringBuilder page, Provenance provenance)
    {
        page.Append(
            $"<h2>To repeat this run</h2><p>Solve this problem file with Siting {HtmlEncode(provenance.Version)}, on files with these SHA-256 hashes.</p>"
        );
        foreach (InputHash input in provenance.Inputs)
            page.Append($"<dl><dt>{HtmlEncode(input.Name)}</dt><dd><code>{HtmlEncode(input.Sha256)}</code></dd></dl>");
        page.Append($"<pre>{HtmlEncode(provenance.ProblemText)}</pre>");
    }
}
