using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Studies.Places;

namespace Siting.Studies.Undesirable;

/// <summary>Which candidates are too near each other.</summary>
internal static class Separation
{
    /// <param name="travel">The table of distances from users, if it has been read.</param>
    /// <exception cref="InputException">The distance of some pair is unknown.</exception>
    public static int[][] Clashes(Section root, PlaceTable users, PlaceTable sites, PairTable? travel, double least)
    {
        string[] ids = sites.Places.Ids;
        string? own = root.Path("candidate_distances"),
            shared = root.Path("distances");
        Distances? apart = own is not null || sites.Places.X is not null || shared is null ? Distances.Of(sites, sites, own) : null;
        Func<int, int, double> between = apart is null
            ? FromUsersTable(travel ?? Distances.Of(users, sites, shared).Travel!, users.Places.Ids, ids)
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
                            "Add it, or give the candidates coordinates, or give candidate_distances."
                        )
                    );
                if (distance >= least)
                    continue;
                clashes[site].Add(other);
                clashes[other].Add(site);
            }
        }

        faults.ThrowIfAny();
        return [.. clashes.Select(list => list.ToArray())];
    }

    private static Func<int, int, double> FromUsersTable(PairTable travel, string[] userIds, string[] siteIds)
    {
        int[] asUser = [.. siteIds.Select(id => Array.IndexOf(userIds, id))];
        return (from, to) => asUser[from] < 0 ? double.PositiveInfinity : travel[asUser[from], to];
    }
}
