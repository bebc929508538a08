using NetTopologySuite.Geometries;
using Siting.Formats;
using Siting.Formats.Styles;
using Siting.Geo;
using Siting.Studies.Report.Maps;

namespace Siting.Studies.Report;

/// <param name="Label">The field that names its features.</param>
internal sealed record ShownLayer(VectorLayer Layer, int? Label, Look Look);

/// <summary>Cuts context layers down to what a page can hold.</summary>
internal static class ContextSketches
{
    private const int MostFeatures = 100_000,
        MostVertices = 500_000,
        MostLetters = 80;

    /// <summary>The layers share the limits, and what a small one leaves goes to the larger.</summary>
    public static IEnumerable<ContextLayer> Of(ShownLayer[] layers, Envelope near, Action<string> warn)
    {
        (int features, int vertices) = (MostFeatures, MostVertices);
        var made = new List<ContextLayer>[layers.Length];
        int left = layers.Length;
        foreach ((int at, ShownLayer shown) in layers.Index().OrderBy(each => each.Item.Layer.Shapes.Length))
        {
            (Geometry Shape, string Name)[] kept =
            [
                .. shown
                    .Layer.Shapes.Zip(shown.Layer.File.Features)
                    .Where(pair => near.Intersects(pair.First.EnvelopeInternal))
                    .Select(pair => (Clip(pair.First, near), shown.Label is { } field ? Shorten(pair.Second.Values[field]) : "")),
            ];
            int room = features / left;
            if (kept.Length > room)
                warn(
                    $"{shown.Layer.File.Path} has {kept.Length:N0} features near the study, and the report shows the {room:N0} largest. Choose others with where."
                );
            string name = kept.Length > room ? $"{shown.Layer.Name} ({room:N0} of {kept.Length:N0})" : shown.Layer.Name;
            if (kept.Length > room)
                kept = [.. kept.OrderByDescending(feature => feature.Shape.EnvelopeInternal.Diameter).Take(room)];
            made[at] =
            [
                .. kept.SelectMany(feature =>
                        feature.Shape.OgcGeometryType == OgcGeometryType.GeometryCollection
                            ? Rasteriser.Parts(feature.Shape).Select(part => (part, feature.Name))
                            : [feature]
                    )
                    .Where(feature => !feature.Item1.IsEmpty)
                    .GroupBy(feature => feature.Item1.Dimension)
                    .Select(kind => new ContextLayer(
                        name,
                        ContextLooks.For(shown.Look, kind.Key),
                        Sketch.Of(kind, Math.Max(vertices / left, 2 * kept.Length))
                    )),
            ];
            (features, vertices) = (features - kept.Length, vertices - made[at].Sum(layer => layer.Shapes.X.Length));
            left--;
        }

        return made.SelectMany(kinds => kinds);
    }

    private static Geometry Clip(Geometry shape, Envelope box) =>
        box.Covers(shape.EnvelopeInternal) ? shape : Longitudes.Within(shape, box);

    private static string Shorten(string label) =>
        TextFile.Printable(label.Length > MostLetters ? $"{string.Concat(label.EnumerateRunes().Take(MostLetters))}…" : label);
}
