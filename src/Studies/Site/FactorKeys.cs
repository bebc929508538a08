using Siting.Formats;
using Siting.Formats.Toml;
using Siting.SearchCore.Models.Site.Rules;

namespace Siting.Studies.Site;

/// <summary>One [[factor]] table. It is checked before any raster is read.</summary>
internal sealed record FactorKeys(Section Section, string Name, double Weight, bool Maximises, double? MinTotal, double? MaxTotal)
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
            throw root.Error("factor", $"there are {factors.Length} factors.", $"The limit is {MostFactors}.");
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
        Faults faults = section.Source.Faults;
        double? Number(string key) => faults.Try(() => section.Number(key));
        Quantity? Value(string key) => faults.Try(() => section.Quantity(key));
        (double? weight, Quantity? minValue, Quantity? maxValue) = (Number("weight"), Value("min_value"), Value("max_value"));
        (double? minTotal, double? maxTotal) = (Number("min_total"), Number("max_total"));
        if (minValue?.In(maxValue?.Unit) > maxValue?.Number && (minValue?.Unit is null) == (maxValue?.Unit is null))
            faults.Add(section.Wrong("max_value", "at least min_value"));
        if (minTotal > maxTotal)
            faults.Add(section.Wrong("max_total", "at least min_total"));
        bool isMaximised = faults.Try(() => section.Choice("goal", "min", "max")) is { } goal ? goal == "max" : maximises;
        string usualName = section.Text("layer")
            ?? Path.GetFileNameWithoutExtension(section.Path("raster") ?? throw section.Missing("raster", "raster = \"slope.tif\""));
        return new FactorKeys(section, section.Text("name") ?? usualName, weight ?? 1, isMaximised, minTotal, maxTotal);
    }
}
