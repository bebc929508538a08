using System.Text.RegularExpressions;
using NetTopologySuite.Geometries;
using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Formats.Vectors;
using Siting.Studies.Layers;
using Siting.Studies.Report.Maps;

namespace Siting.Studies.Report;

/// <summary>Reads [report], which every model has.</summary>
internal sealed partial class ReportKeys
{
    private const int MostLayers = 30;
    private readonly Section? section;
    private readonly Faults faults;
    private readonly Action<string> warn;
    private readonly TomlSource source;
    private readonly Backdrop asWritten;
    private readonly List<(Section Entry, VectorFile File, string? Colour)>? context;

    /// <summary>Finds the mistakes that do not depend on where the study lies, so that one run reports them with the others.</summary>
    /// <param name="ownKeys">Those that the model reads itself.</param>
    public ReportKeys(Section root, Action<string> warn, params string[] ownKeys)
    {
        (source, faults, this.warn) = (root.Source, root.Source.Faults, warn);
        section = faults.Try(() => root.Table("report"));
        section?.Allow(["title", "context", "background", .. ownKeys]);
        asWritten = new Backdrop
        {
            Title = faults.Try(() => section?.Text("title")),
            Tiles = faults.Try(() => ReadTiles(section?.Table("background"))),
        };
        if (section?.Has("context") != true)
            return;
        context = [];
        IReadOnlyList<Section> entries = faults.Try(() => section.Tables("context")) ?? [];
        if (entries.Count > MostLayers)
            throw section.Error("context", $"there are {entries.Count} context layers.", $"The limit is {MostLayers}.");
        foreach (Section entry in entries)
            faults.Try(() => context.Add(ReadEntry(entry)));
    }

    /// <param name="area">With an empty extent if the study is on no map.</param>
    /// <param name="own">The problem's vector layers, which are shown unless a context is given.</param>
    /// <param name="rasters">The problem's rasters.</param>
    public Backdrop Finish(StudyArea area, IEnumerable<VectorLayer> own, IEnumerable<InputFile> rasters)
    {
        string shown = string.Join(
            '\n',
            [area.Extent, area.Crs?.Name, .. own.Select(layer => layer.Name), .. rasters.Select(raster => raster.Path)]
        );
        return source.Once("backdrop", () => (Shown: shown, Backdrop: Draw(area, own, rasters)), kept => kept.Shown == shown).Backdrop;
    }

    private Backdrop Draw(StudyArea area, IEnumerable<VectorLayer> own, IEnumerable<InputFile> rasters)
    {
        if (!source.HasReport)
            return asWritten;
        if (area.Extent.IsNull)
        {
            if (context?.Count > 0)
                warn($"{section!.PlaceOf("context")}: the study has no coordinates, so the report cannot show these layers.");
            return asWritten;
        }

        // A map is seldom of the study's own proportions, so it shows some way beyond.
        Envelope near = area.Extent.Copy();
        near.ExpandBy(0.35 * Math.Max(near.Width, near.Height) + (near.Diameter == 0 ? 1 : 0));
        var looks = new ContextLooks();
        ShownLayer[] asked =
        [
            .. (context ?? [])
                .Select(each => faults.Try(() => Place(each.Entry, each.File, each.Colour, area, near, looks)))
                .OfType<ShownLayer>(),
        ];
        faults.ThrowIfAny();
        ShownLayer[] others =
        [
            .. own.DistinctBy(layer => layer.Identity)
                .Where(layer => !Array.Exists(asked, shown => shown.Layer.Identity == layer.Identity))
                .Select(layer => new ShownLayer(
                    layer,
                    layer.IsBoundary ? null : layer.File.Field("name"),
                    looks.Next(layer, colour: null)
                )),
        ];
        ShownLayer[] mapped = context is null ? others : asked;
        return asWritten with
        {
            Context = [.. ContextSketches.Of(mapped, near, context is null ? _ => { } : warn)],
            Inputs =
            [
                .. asked
                    .Concat(others)
                    .OrderBy(shown => shown.Layer.Dimension)
                    .Select(shown => shown.Layer.AsInput(shown.Look, shown.Label)),
                .. rasters,
            ],
        };
    }

    private static Tiles? ReadTiles(Section? table)
    {
        if (table is null)
            return null;
        table.Allow("tiles", "credit");
        string address = table.Text("tiles") ?? throw table.Missing("tiles", "tiles = \"https://tiles.example.org/{z}/{x}/{y}.png\"");
        return
            TileAddress().IsMatch(address)
            && Uri.IsWellFormedUriString(address.Split('{')[0], UriKind.Absolute)
            && Array.TrueForAll(["{z}", "{x}", "{y}"], address.Contains)
            ? new Tiles(address, table.Text("credit") ?? new Uri(address).Host)
            : throw table.Wrong("tiles", "a web address with {z}, {x} and {y} after its host");
    }

    // The host goes into the page's security policy, so it may hold nothing else.
    [GeneratedRegex(@"^https?://[A-Za-z0-9][A-Za-z0-9.-]*(:[0-9]{1,5})?/\S*\z")]
    private static partial Regex TileAddress();

    [GeneratedRegex(@"^#[0-9A-Fa-f]{6}\z")]
    private static partial Regex Colour();

    private (Section, VectorFile, string?) ReadEntry(Section entry)
    {
        entry.Allow("vector", "label", "name", "colour", "table", "where");
        if (!entry.Has("vector"))
            throw entry.Missing("vector", "vector = \"villages.shp\"");
        string? colour = entry.Text("colour");
        return colour is null || Colour().IsMatch(colour)
            ? (entry, Selection.Read(entry, "vector", warn), colour)
            : throw entry.Wrong("colour", "like \"#0072b2\"");
    }

    private ShownLayer Place(Section entry, VectorFile file, string? colour, StudyArea area, Envelope near, ContextLooks looks)
    {
        int? label = entry.Text("label") is { } field ? Selection.Field(file, entry, "label", field, warn) : null;

        // A shift of datums that matters to the answer does not matter to a backdrop.
        Geometry[] shapes = Alignment.Shapes(file, area with { CellMetres = 100 }, warn);
        if (!Array.Exists(shapes, shape => near.Intersects(shape.EnvelopeInternal)))
            warn(
                $"{entry.PlaceOf("vector")}: {file.Path} has nothing near the study, so no map shows it. Check its area and its coordinate system."
            );
        var layer = new VectorLayer(
            entry.Text("name") ?? entry.Text("table") ?? Path.GetFileNameWithoutExtension(file.Path),
            entry,
            file,
            shapes
        );
        return new ShownLayer(layer, label, looks.Next(layer, colour));
    }
}
