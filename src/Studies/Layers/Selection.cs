using System.Globalization;
using NetTopologySuite.Geometries;
using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Formats.Vectors;
using Siting.Studies.Places;

namespace Siting.Studies.Layers;

/// <summary>The features that a table of the problem file picks from a vector file, by its "table" and "where" keys.</summary>
internal static class Selection
{
    public static VectorFile Read(Section section, string key, Action<string> warn)
    {
        (string path, string? table) = (section.VectorPath(key), section.Text("table"));
        VectorFile file = section.Source.Once($"features of {path} {table}", () => VectorFile.Read(path, table));
        file.Warnings.ForEach(warn);
        if (table is not null && Path.GetExtension(path).ToLowerInvariant() is ".shp" or ".geojson" or ".json")
            warn($"{section.PlaceOf("table")}: {path} has only one layer, so table does nothing. To pick features, use where.");
        if (Array.Exists(file.Features, feature => feature.Shape is Point { X: 0, Y: 0 }))
        {
            Coordinate[] places = Array.ConvertAll(file.Features, feature => feature.Shape!.Coordinate);
            var set = new PlaceSet(
                [.. file.Features.Select(feature => $"feature {feature.Number}")],
                [.. places.Select(at => at.X)],
                [.. places.Select(at => at.Y)],
                file.Crs is { IsGeographic: true },
                file.Crs
            );
            Array.ForEach([.. PlaceDoubts.Of(file.Path, set, at => file.Features[at].Number, checksSystem: false)], warn);
        }

        if (section.Table("where") is not { } filter)
            return file;
        Feature[] all = file.Features;
        foreach (string name in filter.Keys)
        {
            int field = Field(file, filter, name, name, warn);
            List<object> wanted = filter.Raw(name) as List<object> ?? [filter.Raw(name)!];
            bool Has(Feature feature, object value) =>
                value is double number
                    ? Number(feature.Values[field]) is { } own && Classes.AsSeen(own, number) == number
                    : feature.Values[field] == VectorFile.Text(value) || (value, feature.Values[field]) is (true, "1") or (false, "0");
            string Present(object sought)
            {
                const int MostShown = 12,
                    MostCompared = 10_000;
                string[] values = [.. all.Select(feature => feature.Values[field]).Distinct().Take(MostCompared)];
                string text = VectorFile.Text(sought);
                IEnumerable<string> shown = values.Prepend(Spelling.Nearest(text, values)).Distinct().Take(MostShown);
                return $"Values of {TextFile.Quote(name)} include {string.Join(", ", shown.Select(value => TextFile.Quote(value)))}."
                    + (
                        System.Text.Ascii.IsValid(text) || Path.GetExtension(file.Path).ToLowerInvariant() is not (".shp" or ".zip")
                            ? ""
                            : " If their letters look garbled, its .cpg file names the wrong encoding."
                    );
            }

            object[] absent = [.. wanted.Where(value => !all.Any(feature => Has(feature, value)))];
            if (absent.Length == wanted.Count)
                throw filter.Error(name, $"no feature of {file.Path} passes this filter.", Present(absent.FirstOrDefault() ?? ""));
            foreach (object value in absent)
                warn(
                    $"{file.Path} has no feature whose {TextFile.Printable(name)} is {TextFile.Quote(VectorFile.Text(value))}. {Present(value)}"
                );
            if (wanted.Exists(value => value is double and (>= 1L << 53 or <= -1L << 53)))
                warn($"{filter.PlaceOf(name)}: a number this long also matches those next to it. Put it in quotes.");
            file = file with { Features = Array.FindAll(file.Features, feature => wanted.Exists(value => Has(feature, value))) };
            if (file.Features is [])
                throw filter.Error(name, $"no feature of {file.Path} passes this filter and those before it.", "Loosen one of them.");
        }

        return file;
    }

    public static int Field(VectorFile file, Section section, string key, string name, Action<string> warn)
    {
        int field = file.Field(name)
            ?? throw section.Error(
                key,
                $"{file.Path} has no field {TextFile.Quote(name)}.",
                file.Fields.Length == 0
                    ? "It has no attributes at all: is its .dbf missing?"
                    : $"Its fields are {TextFile.Printable(string.Join(", ", file.Fields.Take(30)))}."
            );
        if (file.Doubts.TryGetValue(field, out string? doubt))
            warn(doubt);
        return field;
    }

    public static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
            ? number
            : null;
}
