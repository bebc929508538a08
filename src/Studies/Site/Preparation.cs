using Siting.Formats;
using Siting.Formats.Rasters;
using Siting.Formats.Styles;
using Siting.Formats.Toml;
using Siting.Studies.Problems;
using Siting.Studies.Report;
using Siting.Studies.Results;

namespace Siting.Studies.Site;

/// <summary>Writes the rasters that a site problem is solved on, to look at in a GIS.</summary>
/// <param name="Files">The paths that were written.</param>
/// <param name="Lines">What each rule removed, for people.</param>
internal sealed record Preparation(
    IReadOnlyList<string> Files,
    IReadOnlyList<string> Lines,
    int OpenCells,
    IReadOnlyList<(string Rule, int Cells)> Removed
)
{
    /// <exception cref="InputException">The problem is wrong or of another model, or the folder cannot be written.</exception>
    public static Preparation Write(string problem, string folder, Action<string> warn, Action<string> progress)
    {
        var target = new ResultFolder(folder, warn);
        target.CheckWritable();
        ProblemFile file = ProblemFile.Load(problem) with { Progress = progress, NeedsProvenance = false };
        Section root = file.Parse();
        if (file.Read(root, warn) is not SiteStudy study)
            throw new InputException(problem, "only a site problem has rasters to prepare.", "Run siting solve on it.");
        byte[] closedBy = study.Context.Land.ClosedBy;
        double[] scores = [.. closedBy.Select((rule, cell) => rule != 0 ? double.NaN : study.InUsersSign(study.Site.CostOf(cell)))];
        HashSet<string> taken = new(["mask", "score"], StringComparer.OrdinalIgnoreCase);
        string Stem(string factor)
        {
            string name = ResultFolder.SafeName(factor);
            while (!taken.Add(name))
                name = $"factor-{name}";
            return name;
        }

        OutputFile Style(string stem, double[] values, bool isHighGood) =>
            new QgisStyle { Shades = QgisStyle.Spread(values, isHighGood ? Palette.Suitability : [.. Palette.Suitability.Reverse()]) }.Beside(stem);
        (Factor Factor, string Stem)[] factors = [.. study.Factors.Select(factor => (factor, Stem(factor.Name)))];
        OutputFile[] files =
        [
            new("mask.tif", path => GeoTiffWriter.Write(path, study.Grid, Array.ConvertAll(closedBy, rule => (byte)(rule == 0 ? 1 : 0)))),
            new("score.tif", path => GeoTiffWriter.Write(path, study.Grid, scores, double.NaN)),
            .. factors.Select(each => new OutputFile($"{each.Stem}.tif", path => GeoTiffWriter.WriteAsSingles(path, study.Grid, each.Factor.Values))),
            new QgisStyle { Shades = [new(0, Palette.Slate), new(1, "#ffffff")] }.Beside("mask"),
            Style("score", scores, study.Maximises),
            .. factors.Select(each => Style(each.Stem, each.Factor.Values, study.Maximises == each.Factor.Weight >= 0)),
        ];
        string? InputAt(string path) => root.Source.Inputs.FirstOrDefault(input => Path.GetFullPath(input) == Path.GetFullPath(path));
        if (files.Select(output => InputAt(Path.Combine(folder, output.Name))).OfType<string>().FirstOrDefault() is { } input)
            throw new InputException(input, "this is an input, and prepare would write over it.", "Choose another folder with --out.");
        return new Preparation(
            target.Write(files, "prepare", path => InputAt(path) is not null),
            [.. SiteSummary.Rules(study).Select(line => line.Text)],
            study.Context.Land.OpenCells,
            [.. study.Context.Land.Exclusions.Select(exclusion => (exclusion.Rule, exclusion.Cells))]
        );
    }
}
