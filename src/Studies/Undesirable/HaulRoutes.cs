using NetTopologySuite.Geometries;
using Siting.Studies.Roads;

namespace Siting.Studies.Undesirable;

/// <summary>The hauls of some plans on the roads. Plans share most, so each is traced once.</summary>
internal sealed class HaulRoutes
{
    private readonly OrderedDictionary<(int User, int Site), int> numbers = [];
    private readonly RouteMap roads;

    private HaulRoutes(UndesirableStudy study, RouteMap roads, ListedPlan[] plans, int mostVertices)
    {
        this.roads = roads;
        foreach ((int, int) haul in plans.SelectMany(plan => plan.Plan.Hauls.Select(haul => (haul.User, haul.Site))))
            numbers.TryAdd(haul, numbers.Count);
        Lines = roads.Lines(
            [.. numbers.Keys.Select(haul => new Trip(haul.User, haul.Site, study.Context.Distances.Between(haul.User, haul.Site)))],
            mostVertices
        );
    }

    public LineString[] Lines { get; }

    /// <summary>Null without roads.</summary>
    public static HaulRoutes? Of(UndesirableStudy study, ListedPlan[] plans, int mostVertices) =>
        study.Context.Distances.RouteMap() is { } roads ? new(study, roads, plans, mostVertices) : null;

    /// <summary>Among the lines.</summary>
    public int NumberOf(int user, int site) => numbers[(user, site)];

    /// <summary>Capacities send users past nearer sites, so a site's area is simply the one around its users.</summary>
    public IEnumerable<(int Site, Polygon Area)> Areas(ListedPlan plan) =>
        from users in plan.Plan.Hauls.GroupBy(haul => haul.Site, haul => haul.User)
        let area = roads.Hull(users.Key, users)
        where area is not null
        select (users.Key, area);
}
