using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Studies.Places;

namespace Siting.Studies.Undesirable;

/// <summary>Which candidates are too near each other.</summary>
internal static class Separation
{
    /// <param name="travel">The distances from users, if they have been read.</param>
    /// <param name="way">The impact_distance key.</param>
    /// <exception cref="InputException">The distance of some pair is unknown.</exception>
    public static (int[][] Clashes, string Least) Clashes(
        Section root,
        PlacePair places,
        Distances? travel,
        string? way,
        Action<string> warn
    )
    {
        (PlaceSource users, PlaceSource sites) = (places.From, places.To);
        string[] ids = sites.Places.Ids;
        string? own = root.Path("candidate_distances"),
            shared = root.Path("distances");
        bool isByUsersTable = own is null && shared is not null && (way == "table" || (way is null && sites.Places.X is null));
        Distances apart = isByUsersTable
            ? travel ?? places.By(shared)
            : new PlacePair(sites, sites, root.Table("columns"), warn)
            {
                SharedSystem = users.Places.IsLonLat ? null : users.Places.Crs,
            }.By(own, PairKind.Separations);
        double least = apart.Limit(root, "min_separation")!.Value;
        Func<int, int, double> between = isByUsersTable
            ? FromUsersTable(apart.Travel!, users.Places.Ids, ids)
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
                            way == "table"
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

    private static Func<int, int, double> FromUsersTable(PairTable travel, string[] userIds, string[] siteIds)
    {
        int[] asUser = [.. siteIds.Select(id => Array.IndexOf(userIds, id))];
        return (from, to) => asUser[from] < 0 ? double.PositiveInfinity : travel[asUser[from], to];
    }
}
