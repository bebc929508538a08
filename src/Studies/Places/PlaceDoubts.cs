using NetTopologySuite.Geometries;
using Siting.Formats;
using Siting.Studies.Layers;

namespace Siting.Studies.Places;

/// <summary>Signs that places are not where their tables put them.</summary>
internal static class PlaceDoubts
{
    /// <param name="lineOf">A place's line in the file.</param>
    /// <param name="checksSystem">Otherwise only places at 0, 0 are looked for.</param>
    public static IEnumerable<string> Of(string path, PlaceSet places, Func<int, int> lineOf, bool checksSystem = true)
    {
        if (places is not { X: { } xs, Y: { } ys })
            yield break;
        ILookup<bool, int> isAtZero = Enumerable.Range(0, xs.Length).ToLookup(place => xs[place] == 0 && ys[place] == 0);
        var others = new Envelope();
        foreach (int place in isAtZero[false])
            others.ExpandToInclude(xs[place], ys[place]);

        // On a drawing 0, 0 is a corner like any other, so it must stand far from the rest.
        if (
            isAtZero[true].ToArray() is [var first, ..] lost
            && !others.IsNull
            && isAtZero[false].Min(place => double.Hypot(xs[place], ys[place])) is var nearest
            && (
                places.IsLonLat
                    ? nearest > 3
                    : nearest > Math.Max(others.Diameter > 0 ? 10_000 : 100_000, (places.Crs is null ? 3 : 0.5) * others.Diameter)
            )
        )
            yield return $"{path}:{lineOf(first)}: {TextFile.Quote(places.Ids[first])}{(lost.Length > 1 ? $" and {lost.Length - 1:N0} more stand" : " stands")} at 0, 0, "
                + "far from the other places. That is where a failed geocoding puts them. Give their coordinates, or remove them.";
        if (!checksSystem || places is not { Crs: { } crs, IsLonLat: false } || others.IsNull)
            yield break;
        if (SystemDoubts.CouldBeDegrees(others) && crs.IsKnown)
            yield return $"{path} is taken to be in {crs.Name}, but its coordinates look like degrees. If they are, head them lon and lat, or give the file its true system.";
        else if (SystemDoubts.Of(path, crs, others) is { } doubt)
            yield return doubt;
    }

    /// <summary>Null unless two tables lie much further apart than either is wide.</summary>
    public static string? Apart(string fromPath, string toPath, Distances straight)
    {
        const double FarMetres = 500_000;
        const int Sampled = 40;
        static int[] Sample(PlaceSet places) =>
            [.. Enumerable.Range(0, Sampled).Select(at => (int)((long)at * places.Ids.Length / Sampled)).Distinct()];
        static double[] Lengths(Distances between) =>
            [.. from one in Sample(between.From) from other in Sample(between.To) select between.Between(one, other)];
        double Width(PlaceSet places) => Lengths(new Distances(places, places, null)).Max();
        (double gap, double metres) = (Lengths(straight).Min(), (double)(straight.Unit?.Size ?? 1));
        return gap * metres > FarMetres && gap > 2 * Math.Max(Width(straight.From), Width(straight.To))
            ? $"{fromPath} and {toPath} lie about {gap * metres / 1000:N0} km apart{(straight.Unit is null ? ", if x and y are metres" : "")}. "
                + "Check that both are in the same coordinate system, and that neither has its axes swapped."
            : null;
    }
}
