using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Studies.Places;

namespace Siting.Studies.Undesirable;

/// <summary>Which candidates are too near each other.</summary>
internal static class Separation
{
    /// <summary>Otherwise it goes by candidate_distances, or in a straight line.</summary>
    public static bool IsByUsersTable(Section root, PlaceSet candidates) =>
        !root.Has("candidate_distances")
        && root.Has("distances")
        && root.Text("impact_distance") is var way
        && (way == "table" || (way is null && candidates.X is null));

    /// <param name="travel">The distances from users, if they have been read.</param>
    /// <exception cref="InputException">The distance of some pair is unknown.</exception>
    public static (int[][] Clashes, string Least) Clashes(Section root, PlacePair places, Distances? travel, Action<string> warn)
    {
        (PlaceSource users, PlaceSource sites) = (places.From, places.To);
        string[] ids = sites.Places.Ids;
        string? own = root.Path("candidate_distances"),
            shared = root.Path("distances");
        bool isByUsersTable = IsByUsersTable(root, sites.Places);
        Distances apart = isByUsersTable
            ? travel ?? places.By(shared)
            : new PlacePair(sites, sites, root.Table("columns"), warn)
            {
                Source = root.Source,
                SharedSystem = users.Places.IsLonLat ? null : users.Places.Crs,
            }.By(own, PairKind.Separations);
        double least = apart.Limit(root, "min_separation")!.Value;
        if (
            !isByUsersTable
            && own is null
            && root.Raw("min_separation") is double
            && travel is { Travel: null, Unit: { } usual }
            && apart.Unit is { } unit
            && unit != usual
        )
            warn(
                $"{root.PlaceOf("min_separation")}: min_separation is {apart.InWords(least)}, in the candidates' unit, while the other lengths are in{usual.Suffix}. Give it its unit."
            );
        Func<int, int, double> between = isByUsersTable
            ? FromUsersTable(apart.Travel!, users.Places.Ids, ids, doubt => warn($"{shared}: {doubt}"))
            : (from, to) => apart.Between(from, to, [least]);
        List<int>[] clashes = [.. ids.Select(_ => new List<int>())];
        var faults = new Faults();
        for (int site = 0; site < ids.Length; site++)
        {
            for (int other = 0; other < site; other++)
            {
                double distance = Math.Min(between(site, other), between(other, site));
                if (double.IsInfinity(distance))
                    faults.Add(
                        new InputException(
                            (own ?? shared)!,
                            $"there is no distance between the candidates {TextFile.Quote(ids[other])} and {TextFile.Quote(ids[site])}, which min_separation needs.",
                            root.Text("impact_distance") == "table"
                                ? "Add it, or give candidate_distances."
                                : "Add it, or give the candidates coordinates, or give candidate_distances."
                        )
                    );
                if (distance >= least)
                    continue;
                clashes[site].Add(other);
                clashes[other].Add(site);
            }
        }

        faults.ThrowIfAny();
        return ([.. clashes.Select(list => list.ToArray())], apart.InWords(least));
    }

    private static Func<int, int, double> FromUsersTable(PairTable travel, string[] userIds, string[] siteIds, Action<string> warn)
    {
        int[] asUser = [.. siteIds.Select(id => Array.IndexOf(userIds, id))];
        if (
            Enumerable
                .Range(0, asUser.Length)
                .Where(site => asUser[site] >= 0 && travel[asUser[site], site] is > 0 and < double.PositiveInfinity)
                .ToArray()
            is [var first, ..]
        )
            warn(
                $"{TextFile.Quote(siteIds[first])} is {travel[asUser[first], first]} from itself, so that user and that candidate may be two places. min_separation takes them for one. If they are not, give candidate_distances."
            );
        return (from, to) => asUser[from] < 0 ? double.PositiveInfinity : travel[asUser[from], to];
    }
}
