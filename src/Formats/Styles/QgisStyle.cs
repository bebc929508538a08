using System.Drawing;
using System.Xml.Linq;

namespace Siting.Formats.Styles;

/// <param name="Filter">An expression of QGIS. Empty for all features.</param>
internal sealed record StyleRule(string Label, Look Look, string Filter = "", bool IsOn = true);

internal sealed record Shade(double Value, string Colour);

/// <summary>A layer's style as QGIS 3 stores it, in a .qml file, a GeoPackage or a project.</summary>
internal sealed record QgisStyle(params StyleRule[] Rules)
{
    public const string Version = "3.22.0";
    private const double MillimetresOfAPixel = 25.4 / 96;

    /// <summary>An expression for each feature's label.</summary>
    public string? Label { get; init; }

    /// <summary>The colours of a raster's values, rising. Values between are blended.</summary>
    public Shade[] Shades { get; init; } = [];

    public int Band { get; init; } = 1;

    /// <summary>Spreads colours evenly over a raster's values, but for a fiftieth at each end.</summary>
    public static Shade[] Spread(double[] cells, params string[] colours)
    {
        const int Samples = 4999;
        double[] sample =
        [
            .. Enumerable
                .Range(0, Samples)
                .Select(at => cells[(long)at * cells.Length / Samples])
                .Where(double.IsFinite)
                .DefaultIfEmpty()
                .Order(),
        ];
        (double low, double high) = PercentileStretch.Ends(sample);
        return
        [
            .. colours.Select(
                (colour, at) => new Shade(double.Lerp(low, high > low ? high : low + 1, at / (colours.Length - 1.0)), colour)
            ),
        ];
    }

    /// <summary>A field's name in an expression.</summary>
    public static string Field(string name) => $"\"{Legal(name).Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    /// <summary>A text in an expression.</summary>
    public static string Text(string text) =>
        $"'{Legal(text).Replace(@"\", @"\\", StringComparison.Ordinal).Replace("'", "''", StringComparison.Ordinal)}'";

    /// <summary>Without the letters that XML cannot hold.</summary>
    public static string Legal(string text) =>
        string.Concat(text.EnumerateRunes().Select(letter => letter.Value is < 32 or 0xFFFE or 0xFFFF ? " " : letter.ToString()));

    public static XElement Tag(string name, params (string Name, object Value)[] attributes) =>
        new(name, attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value)));

    /// <summary>QGIS reads sites.qml for both sites.gpkg and sites.tif, and each finds its own part in it.</summary>
    public OutputFile Beside(string stem) => new($"{stem}.qml", path => File.WriteAllText(path, ToQml())) { IsEditedByUsers = true };

    public string ToQml() =>
        new XDocument(
            new XDocumentType("qgis", null, null, null),
            Fill(Tag("qgis", ("version", Version), ("styleCategories", "Symbology|Labeling")))
        ).ToString();

    /// <summary>Adds the style to the element of a layer, and returns that.</summary>
    public XElement Fill(XElement layer)
    {
        if (Rules.Length > 0)
            layer.Add(Renderer());
        if (Label is not null)
            layer.Add(new XAttribute("labelsEnabled", 1), Labelling(Label));
        if (Shades.Length > 0)
            layer.Add(new XElement("pipe", Shader()));
        return layer;
    }

    private static XElement With(XElement parent, params object[] children)
    {
        parent.Add(children);
        return parent;
    }

    private static string Rgba(string colour, double opacity = 1) =>
        ColorTranslator.FromHtml(colour) is var parsed ? $"{parsed.R},{parsed.G},{parsed.B},{(int)(255 * opacity)}" : "";

    private static double Millimetres(double pixels) => Math.Round(pixels * MillimetresOfAPixel, 2);

    private static XElement Stroke(string kind, params (string Name, object Value)[] settings) =>
        With(
            Tag("layer", ("class", kind), ("enabled", 1), ("pass", 0)),
            With(
                Tag("Option", ("type", "Map")),
                settings.Select(setting => Tag("Option", ("type", "QString"), ("name", setting.Name), ("value", setting.Value)))
            )
        );

    private static XElement Symbol(Look look, int number)
    {
        XElement Line(string colour, double width, double[] dash) =>
            Stroke(
                "SimpleLine",
                ("line_color", Rgba(colour)),
                ("line_width", Millimetres(width)),
                ("joinstyle", "round"),
                ("capstyle", "flat"),
                ("use_custom_dash", dash is [] ? 0 : 1),
                ("customdash", string.Join(';', dash.Select(Millimetres)))
            );
        XElement[] lines =
        [
            .. look.HasCasing ? [Line("#ffffff", look.Size + 2, [])] : Array.Empty<XElement>(),
            Line(look.Colour, look.Size, look.Dash),
        ];
        (string Type, XElement[] Strokes) symbol = look.Mark switch
        {
            Mark.Line => ("line", lines),
            Mark.Area => ("fill", [Stroke("SimpleFill", ("color", Rgba(look.Colour, look.Fill)), ("outline_style", "no")), .. lines]),
            _ => (
                "marker",
                [
                    Stroke(
                        "SimpleMarker",
                        (
                            "name",
                            look.Mark switch
                            {
                                Mark.Cross => "cross_fill",
                                Mark.Saltire => "cross2",
                                var mark => $"{mark}".ToLowerInvariant(),
                            }
                        ),
                        ("color", Rgba(look.Colour)),
                        ("outline_color", Rgba("#ffffff")),
                        ("size", Millimetres(2.4 * look.Size))
                    ),
                ]
            ),
        };
        return With(Tag("symbol", ("type", symbol.Type), ("name", number), ("alpha", 1)), symbol.Strokes);
    }

    private XElement Renderer() =>
        With(
            Tag("renderer-v2", ("type", "RuleRenderer")),
            With(
                Tag("rules", ("key", "rules")),
                Rules.Select(
                    (rule, at) =>
                        Tag(
                            "rule",
                            ("key", $"rule{at}"),
                            ("symbol", at),
                            ("label", Legal(rule.Label)),
                            ("filter", rule.Filter),
                            ("checkstate", rule.IsOn ? 1 : 0)
                        )
                )
            ),
            new XElement("symbols", Rules.Select((rule, at) => Symbol(rule.Look, at)))
        );

    // The placements are "along the line" and "around the point".
    private XElement Labelling(string label) =>
        With(
            Tag("labeling", ("type", "simple")),
            new XElement(
                "settings",
                With(
                    Tag(
                        "text-style",
                        ("fieldName", label),
                        ("isExpression", 1),
                        ("fontSize", 9),
                        ("fontWeight", 50),
                        ("textColor", "17,17,17,255"),
                        ("textOpacity", 1)
                    ),
                    Tag("text-buffer", ("bufferDraw", 1), ("bufferSize", 0.7), ("bufferColor", "255,255,255,255"), ("bufferOpacity", 1))
                ),
                Tag(
                    "placement",
                    ("placement", Rules[0].Look.Mark == Mark.Line ? 2 : 0),
                    ("placementFlags", 10),
                    ("dist", 2.2),
                    ("priority", 5)
                ),
                Tag("rendering", ("drawLabels", 1), ("mergeLines", 1))
            )
        );

    private XElement Shader() =>
        With(
            Tag(
                "rasterrenderer",
                ("type", "singlebandpseudocolor"),
                ("band", Band),
                ("opacity", 1),
                ("classificationMin", Shades[0].Value),
                ("classificationMax", Shades[^1].Value)
            ),
            new XElement(
                "rastershader",
                With(
                    Tag(
                        "colorrampshader",
                        ("colorRampType", "INTERPOLATED"),
                        ("minimumValue", Shades[0].Value),
                        ("maximumValue", Shades[^1].Value)
                    ),
                    Shades.Select(shade =>
                        Tag("item", ("value", shade.Value), ("label", shade.Value), ("color", shade.Colour), ("alpha", 255))
                    )
                )
            )
        );
}
