using Siting.Formats.Styles;
using Siting.Geo;
using Siting.Studies.Report.Maps;

namespace Siting.Studies.Report;

/// <summary>Features that a reader finds the way by.</summary>
internal sealed record ContextLayer(string Name, Look Look, Sketch Shapes);

/// <summary>A file of the study, as a project in a GIS shows it.</summary>
/// <param name="Path">The whole path, on the PC that read it.</param>
/// <param name="Look">Null for a raster.</param>
internal sealed record InputFile(string Name, string Path, Crs? Crs, Look? Look)
{
    public string? Table { get; init; }

    /// <summary>An expression of QGIS that picks the features in use.</summary>
    public string Filter { get; init; } = "";

    public string? LabelField { get; init; }

    public int Band { get; init; } = 1;

    public Shade[] Shades { get; init; } = [];

    public ProjectLayer InProject() =>
        new(
            Name,
            Path,
            Crs,
            new QgisStyle(Look is null ? [] : [new StyleRule(Name, Look, Filter)])
            {
                Band = Band,
                Shades = Shades,
                Label =
                    LabelField is null ? null
                    : Filter == "" ? QgisStyle.Field(LabelField)
                    : $"if({Filter}, {QgisStyle.Field(LabelField)}, NULL)",
            }
        )
        {
            Table = Table,
            Group = "Inputs",
        };
}

/// <summary>What the report and the project show around an answer. It is stored with a job, and never changes the answer.</summary>
internal sealed record Backdrop
{
    public const string Group = "To find the way";

    public string? Title { get; init; }

    public Tiles? Tiles { get; init; }

    /// <summary>Whose roads the context shows.</summary>
    public string? Credit { get; init; }

    public ContextLayer[] Context { get; init; } = [];

    /// <summary>The topmost first.</summary>
    public InputFile[] Inputs { get; init; } = [];

    /// <summary>Areas go under lines, and lines under points.</summary>
    public Layer[] On(Plane plane) =>
        [
            .. Context
                .OrderBy(layer =>
                    layer.Look.Mark switch
                    {
                        Mark.Area => 0,
                        Mark.Line => 1,
                        _ => 2,
                    }
                )
                .Select(layer => new Drawing(layer.Name, layer.Shapes.On(plane), layer.Look)
                {
                    Group = Group,
                    Labels = layer.Look.Mark is Mark.Area or Mark.Line ? Labels.Minor : Labels.Places,
                }),
        ];

    /// <summary>Only the first raster is on, since it would hide the others.</summary>
    public IEnumerable<ProjectLayer> InProject() =>
        Inputs.Select(input =>
            input.InProject() with
            {
                IsOn = input.Look is not null || input == Array.Find(Inputs, other => other.Look is null),
            }
        );
}
