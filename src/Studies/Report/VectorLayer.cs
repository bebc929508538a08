using NetTopologySuite.Geometries;
using Siting.Formats.Styles;
using Siting.Formats.Toml;
using Siting.Formats.Vectors;

namespace Siting.Studies.Report;

/// <summary>The features that a table of the problem file has picked.</summary>
/// <param name="Shapes">One for each, in the study's system.</param>
internal sealed record VectorLayer(string Name, Section Entry, VectorFile File, Geometry[] Shapes)
{
    /// <summary>It outlines the study. Its shapes are only its areas, and have no labels.</summary>
    public bool IsBoundary { get; init; }

    /// <summary>That of most of its shapes.</summary>
    public Dimension Dimension => Shapes.CountBy(shape => shape.Dimension).MaxBy(kind => kind.Value).Key;

    /// <summary>Equal for two that pick the same features.</summary>
    public (string, string?, string) Identity => (File.Path, Entry.Text("table"), Filter);

    private string Filter =>
        Entry.Table("where") is { } where
            ? string.Join(
                " AND ",
                where.Keys.Select(key =>
                    $"{QgisStyle.Field(File.Fields[File.Field(key)!.Value])} IN ({string.Join(", ", (where.Raw(key) as List<object> ?? [where.Raw(key)!]).Select(Literal))})"
                )
            )
            : "";

    public InputFile AsInput(Look look, int? label) =>
        new(Name, Path.GetFullPath(File.Path), File.Crs, look)
        {
            Table = Entry.Text("table"),
            Filter = Filter,
            LabelField = label is { } field ? File.Fields[field] : null,
        };

    private static string Literal(object value) =>
        value is double or bool ? VectorFile.Text(value) : QgisStyle.Text(VectorFile.Text(value));
}
