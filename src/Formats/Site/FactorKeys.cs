using Siting.Formats.Problems;
using Siting.SearchCore.Site.Rules;

namespace Siting.Formats.Site;

/// <summary>One [[factor]] table. It is checked before any raster is read.</summary>
internal sealed record FactorKeys(
    Section Section,
    string Name,
    double Weight,
    bool Maximises,
    double? MinValue,
    double? MaxValue,
    double? MinTotal,
    double? MaxTotal
)
{
    private const int MostFactors = 50;

    public static FactorKeys[] ReadAll(Section root, bool maximises, Faults faults)
    {
        FactorKeys[] factors =
        [
            .. root.Tables("factor").Select(section => faults.Try(() => Read(section, maximises))).OfType<FactorKeys>(),
        ];
        if (root.Tables("factor").Count == 0)
            faults.Add(root.Missing("factor", "[[factor]], followed by raster = \"slope.tif\""));
        if (factors.Length > MostFactors)
            faults.Add(root.Error("factor", $"there are {factors.Length} factors.", $"The limit is {MostFactors}."));
        foreach (FactorKeys twin in factors.Except(factors.DistinctBy(factor => factor.Name)))
            faults.Add(twin.Section.Error("name", $"two factors are named {TextFile.Quote(twin.Name)}.", "Give each its own name."));
        return factors;
    }

    public TotalRule? Total(int index) =>
        (MinTotal ?? MaxTotal) is null
            ? null
            : new TotalRule(index, MinTotal ?? double.NegativeInfinity, MaxTotal ?? double.PositiveInfinity);

    private static FactorKeys Read(Section section, bool maximises)
    {
        section.Allow(
            "name",
            "raster",
            "band",
            "resample",
            "layer",
            "curve",
            "classes",
            "rescale",
            "weight",
            "goal",
            "min_value",
            "max_value",
            "min_total",
            "max_total"
        );
        if (section.Has("layer") && Array.Find(["raster", "band", "resample"], section.Has) is { } surplus)
            throw section.Error(surplus, $"this factor has a layer, so {surplus} has no place here.", "Keep one, or move it to [layers].");
        string usualName = section.Text("layer")
            ?? Path.GetFileNameWithoutExtension(section.Path("raster") ?? throw section.Missing("raster", "raster = \"slope.tif\""));
        foreach (string kind in ((string[])["value", "total"]).Where(kind => section.Number($"min_{kind}") > section.Number($"max_{kind}")))
            throw section.Wrong($"max_{kind}", $"at least min_{kind}");
        return new FactorKeys(
            section,
            section.Text("name") ?? usualName,
            section.Number("weight") ?? 1,
            section.Choice("goal", "min", "max") is { } goal ? goal == "max" : maximises,
            section.Number("min_value"),
            section.Number("max_value"),
            section.Number("min_total"),
            section.Number("max_total")
        );
    }
}
