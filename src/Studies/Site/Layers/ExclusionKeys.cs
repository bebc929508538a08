using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Studies.Layers;

namespace Siting.Studies.Site.Layers;

/// <summary>An [[exclude]] table that has been checked.</summary>
/// <param name="Test">The one of its keys that says which values are closed.</param>
internal sealed record ExclusionKeys(Section Section, string Layer, string Test)
{
    public static readonly string[] Comparisons = ["above", "below", "at_most", "at_least"];

    public static ExclusionKeys Read(Section section)
    {
        string[] tests = [.. Comparisons, "in"];
        section.Allow(["layer", "whole_cell", .. tests]);
        section.Flag("whole_cell");
        string layer = section.Text("layer") ?? throw section.Missing("layer", "layer = \"slope\"");
        if (Array.FindAll(tests, section.Has) is not [var test])
            throw section.Error(
                "layer",
                $"an exclusion needs exactly one of {string.Join(", ", tests)}.",
                "Write one [[exclude]] for each."
            );
        if (section.Numbers("in") is null)
            section.Quantity(test);
        return new(section, layer, test);
    }

    /// <param name="test">Above, below, at_most or at_least.</param>
    public static Func<double, bool> Comparison(string test, double limit)
    {
        double twin = Classes.AsSeen((float)limit, limit) == limit ? (float)limit : limit;
        return test switch
        {
            "above" => value => value > limit && value != twin,
            "below" => value => value < limit && value != twin,
            "at_most" => value => value <= limit || value == twin,
            _ => value => value >= limit || value == twin,
        };
    }

    /// <summary>The rule as a name, in words and as a test, once the layer's unit is known.</summary>
    public (string Rule, string Wording, Func<double, bool> Excludes) In(Unit? unit, LayerValues reading)
    {
        if (Section.Numbers("in") is { } classes)
            return (
                $"{Layer} in {string.Join(", ", classes)}",
                reading.ClassNames is null
                    ? $"{Layer} of class {string.Join(" or ", classes)}"
                    : $"{Layer} that is {string.Join(" or ", classes.Select(reading.NameOf))}",
                classes.SelectMany(Classes.Forms).ToHashSet().Contains
            );
        double limit = Section.Measure(Test, unit)!.Value;
        return ($"{Layer} {Test.Replace('_', ' ')} {limit}", reading.Closed(Test, limit), Comparison(Test, limit));
    }
}
