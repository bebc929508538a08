using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Access;
using Siting.SearchCore.Numerics;
using Siting.Studies.Roads;

namespace Siting.Studies.Access;

/// <summary>The plans of an outcome, each worked out once for all that show it.</summary>
internal sealed class AccessPlans
{
    private readonly Lazy<Allocation?> before;

    public AccessPlans(AccessStudy study, Outcome outcome)
    {
        Outcome = outcome;
        Curve =
        [
            .. study.Access.Curve(outcome.Stages).Where(point => point.IsListed).Reverse().Select(point => new CountedPlan(study, point)),
        ];
        before = new(() => study.Context.Existing is [] ? null : new Allocation(study, []));
    }

    public Outcome Outcome { get; }

    /// <summary>By rising count, of those that have a plan or are proved to have none. The last has the given count.</summary>
    public CountedPlan[] Curve { get; }

    public Allocation After => Curve[^1].Journeys!;

    /// <summary>Null without existing facilities.</summary>
    public Allocation? Before => before.Value;
}

/// <summary>The best plan that was found for one number of new facilities.</summary>
internal sealed class CountedPlan(AccessStudy study, CurvePoint point)
{
    private readonly Lazy<Allocation?> journeys = new(() =>
        point.Best is { } best
            ? new Allocation(
                study,
                [.. AccessProblem.PlanOf(best).Select(place => study.Context.Vacant[place]).Concat(study.Context.Required).Order()]
            )
            : null
    );

    public CurvePoint Point { get; } = point with { Count = point.Count + study.Context.Required.Length };

    /// <summary>Null if so few cannot serve everyone.</summary>
    public Allocation? Journeys => journeys.Value;
}

/// <summary>Where each point goes under a plan.</summary>
internal sealed class Allocation
{
    private readonly AccessContext context;
    private readonly (int Target, double Distance)?[] nearest;

    /// <param name="added">The candidates that get a new facility.</param>
    public Allocation(AccessStudy study, int[] added)
    {
        (context, New) = (study.Context, added);
        nearest = context.Distances.Nearest([.. context.Existing, .. added]);
        ILookup<int?, int> served = context.Points.ToLookup(point => nearest[point]?.Target);
        Facilities =
        [
            .. added
                .Concat(context.Existing)
                .Select(candidate => new Catchment(candidate, !added.Contains(candidate), Spread([.. served[candidate]])))
                .OrderBy(each => each.IsExisting)
                .ThenByDescending(each => each.Trips.Weight),
        ];
        All = Spread(context.Points);
    }

    public int[] New { get; }

    /// <summary>The new ones first, and of each kind the busiest.</summary>
    public Catchment[] Facilities { get; }

    public TripSpread All { get; }

    /// <summary>Of every point that has a facility, with or without weight.</summary>
    public Trip[] Trips =>
        [
            .. nearest
                .Index()
                .Where(each => each.Item is not null)
                .Select(each => new Trip(each.Index, each.Item!.Value.Target, each.Item.Value.Distance)),
        ];

    public int? FacilityOf(int point) => nearest[point]?.Target;

    public double TripOf(int point) => nearest[point]?.Distance ?? double.PositiveInfinity;

    /// <summary>The weight whose trip is over one length and at most another.</summary>
    public double WeightBetween(double over, double upTo) =>
        Amount.Sum(context.Weights, Array.FindAll(context.Points, point => TripOf(point) > over && TripOf(point) <= upTo)).Value;

    private TripSpread Spread(int[] points)
    {
        double weight = Amount.Sum(context.Weights, points).Value;
        return new(
            weight,
            weight > 0 ? points.Sum(point => context.Weights[point] * TripOf(point)) / weight : 0,
            points.Select(TripOf).DefaultIfEmpty().Max()
        );
    }
}

/// <param name="Mean">By weight.</param>
internal sealed record TripSpread(double Weight, double Mean, double Worst);

/// <summary>A facility with the trips that lead to it.</summary>
internal sealed record Catchment(int Candidate, bool IsExisting, TripSpread Trips);
