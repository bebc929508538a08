using System.Xml.Linq;
using NetTopologySuite.Geometries;
using Siting.Geo;
using static Siting.Formats.Styles.QgisStyle;

namespace Siting.Formats.Styles;

/// <param name="Path">An input's whole path, or the name of a file beside the project.</param>
/// <param name="Style">One without rules is a raster's.</param>
internal sealed record ProjectLayer(string Name, string Path, Crs? Crs, QgisStyle Style)
{
    /// <summary>Of a file that has several.</summary>
    public string? Table { get; init; }

    /// <summary>SQL that picks its features.</summary>
    public string? Subset { get; init; }

    /// <summary>Its folder in the list of layers, if any.</summary>
    public string? Group { get; init; }

    public bool IsOn { get; init; } = true;
}

/// <summary>A project of QGIS 3, with relative paths.</summary>
/// <param name="Layers">The topmost first.</param>
internal sealed record QgisProject(string Title, Crs? Crs, Envelope Extent, ProjectLayer[] Layers)
{
    public OutputFile File => new("project.qgs", path => Write(path, name => name)) { Relink = Write, IsEditedByUsers = true };

    private static XElement System(Crs? crs) =>
        new("spatialrefsys", new XElement("wkt", Legal(crs?.ForOutput().ToWkt() ?? "")), new XElement("authid", crs?.Code));

    private static XElement Element(ProjectLayer layer, string id, string path)
    {
        Mark? mark = layer.Style.Rules.FirstOrDefault()?.Look.Mark;
        string source =
            path + (layer.Table is null ? "" : $"|layername={layer.Table}") + (layer.Subset is null ? "" : $"|subset={layer.Subset}");
        XElement element = Tag("maplayer", ("type", mark is null ? "raster" : "vector"));
        element.Add(
            new XElement("id", id),
            new XElement("datasource", Legal(source)),
            new XElement("layername", Legal(layer.Name)),
            new XElement("srs", System(layer.Crs)),
            new XElement("provider", mark is null ? "gdal" : "ogr")
        );
        return layer.Style.Fill(element);
    }

    private void Write(string path, Func<string, string> nameOf)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;

        // QGIS takes a path for relative only if it starts with a dot. On another drive there is no such path.
        string Relative(string file) =>
            Path.GetRelativePath(folder, Path.Combine(folder, nameOf(file))).Replace('\\', '/') is var way && Path.IsPathRooted(way) ? way
            : way.StartsWith("../", StringComparison.Ordinal) ? way
            : $"./{way}";

        // A result may be written on another PC than has the inputs.
        (ProjectLayer Layer, string Id)[] layers =
        [
            .. Layers
                .Where(layer => !Path.IsPathRooted(layer.Path) || Path.Exists(layer.Path))
                .Select((layer, at) => (layer, $"siting_layer_{at}")),
        ];
        Envelope view = Extent.Copy();
        view.ExpandBy(Extent.Diameter > 0 ? Extent.Diameter / 40 : 1);
        XElement project = Tag("qgis", ("projectname", Legal(Title)), ("version", QgisStyle.Version));
        project.Add(
            new XElement("title", Legal(Title)),
            new XElement("projectCrs", System(Crs)),
            Tree(layers),
            new XElement(
                "mapcanvas",
                new XAttribute("name", "theMapCanvas"),
                new XElement(
                    "extent",
                    new XElement("xmin", view.MinX),
                    new XElement("ymin", view.MinY),
                    new XElement("xmax", view.MaxX),
                    new XElement("ymax", view.MaxY)
                ),
                new XElement("destinationsrs", System(Crs))
            ),
            new XElement("projectlayers", layers.Select(each => Element(each.Layer, each.Id, Relative(each.Layer.Path)))),
            new XElement(
                "properties",
                new XElement("Paths", new XElement("Absolute", new XAttribute("type", "bool"), false)),
                new XElement("SpatialRefSys", new XElement("ProjectionsEnabled", new XAttribute("type", "int"), 1))
            )
        );
        new XDocument(project).Save(path);
    }

    private static XElement Tree((ProjectLayer Layer, string Id)[] layers)
    {
        static string State(bool isOn) => isOn ? "Qt::Checked" : "Qt::Unchecked";
        var root = new XElement("layer-tree-group");
        foreach (IGrouping<string?, (ProjectLayer Layer, string Id)> group in layers.GroupBy(each => each.Layer.Group))
        {
            bool isOn = group.Any(each => each.Layer.IsOn);
            XElement parent = root;
            if (group.Key is { } name)
                root.Add(parent = Tag("layer-tree-group", ("name", Legal(name)), ("checked", State(isOn)), ("expanded", isOn ? 1 : 0)));

            // A group that is off has its layers on, so that one click shows it.
            parent.Add(
                group.Select(each =>
                    Tag(
                        "layer-tree-layer",
                        ("id", each.Id),
                        ("name", Legal(each.Layer.Name)),
                        ("checked", State(each.Layer.IsOn || (!isOn && parent != root))),
                        ("expanded", each.Layer.IsOn ? 1 : 0)
                    )
                )
            );
        }

        return root;
    }
}
