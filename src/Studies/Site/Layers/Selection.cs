using System.Globalization;
using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Formats.Vectors;

namespace Siting.Studies.Site.Layers;

/// <summary>The features that a table of the problem file picks from a vector file, by its "table" and "where" keys.</summary>
internal static class Selection
{
    public static VectorFile Read(Section section, string key, Action<string> warn)
    {
        VectorFile file = VectorFile.Read(section.VectorPath(key), section.Text("table"));
        file.Warnings.ForEach(warn);
        if (section.Table("where") is not { } filter)
            return file;
        foreach (string name in filter.Keys)
        {
            int field = Field(file, filter, name, name);
            List<object> wanted = filter.Raw(name) as List<object> ?? [filter.Raw(name)!];
            bool Has(Feature feature, object value) =>
                value is double number ? Number(feature.Values[field]) == number : feature.Values[field] == VectorFile.Text(value);
            string present = string.Join(
                ", ",
                file.Features.Select(feature => feature.Values[field]).Distinct().Take(12).Select(value => TextFile.Quote(value))
            );
            object[] absent = [.. wanted.Where(value => !file.Features.Any(feature => Has(feature, value)))];
            if (absent.Length == wanted.Count)
                throw filter.Error(
                    name,
                    $"no feature of {file.Path} passes this filter.",
                    $"Values of {TextFile.Quote(name)} include {present}."
                );
            foreach (object value in absent)
                warn($"{file.Path} has no feature whose {TextFile.Printable(name)} is {TextFile.Quote(VectorFile.Text(value))}.");
            file = file with { Features = Array.FindAll(file.Features, feature => wanted.Exists(value => Has(feature, value))) };
        }

        return file;
    }

    public static int Field(VectorFile file, Section section, string key, string name) =>
        file.Field(name)
        ?? throw section.Error(
            key,
            $"{file.Path} has no field {TextFile.Quote(name)}.",
            file.Fields.Length == 0
                ? "It has no attributes at all: is its .dbf missing?"
                : $"Its fields are {TextFile.Printable(string.Join(", ", file.Fields.Take(30)))}."
        );

    public static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
            ? number
            : null;
}
