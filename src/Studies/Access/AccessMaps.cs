using NetTopologySuite.Geometries;
using Siting.Studies.Places;
using Siting.Studies.Report.Maps;
using Siting.Studies.Results;

namespace Siting.Studies.Access;

/// <summary>The maps of an access report. With a curve, the reader picks the count.</summary>
internal sealed class AccessMaps(AccessStudy study, AccessPlans plans)
{
    private const int MostTripsAtFirst = 2000,
        MostPointsInAll = 1_500_000,
        MostRouteVertices = 300_000;
    private readonly PlaceMap map = new(study.Context.Distances, study.Context.Backdrop);
    private readonly TripBand[] bands = AccessLooks.Bands(study, plans.After);
    private readonly Column sizes = PlaceMap.Sizes(study.Context.Weights);

    private Features Demand => field ??= map.Points(study.Demand, new Field("weight", Column.Of(study.Context.Weights)));

    private Features Candidates => field ??= map.Points(study.Candidates);

    public Figure Overview()
    {
        const string Title = "How far each place has to go",
            Caption = "A larger symbol is more demand.";
        Drawing candidates = new("Candidate", Candidates, AccessLooks.Candidate) { IsOn = false };
        CountedPlan[] shown =
        [
            .. plans.Curve.Where(plan => plan.Journeys is not null).TakeLast(Math.Max(2, MostPointsInAll / study.Demand.Ids.Length / 3)),
        ];
        if (shown.Length == 1)
            return map.Figure(Title, Caption, [candidates, Trips(plans.After, 1), .. Places(plans.After, Labels.Answer)]);
        string unit = study.Context.Distances.Unit?.Suffix is [_, ..] suffix ? $",{suffix}" : "";
        Choice Choice(CountedPlan plan, Allocation journeys) =>
            new(
                Words.Count(plan.Point.Count, "new facility"),
                $"mean trip {study.InWords(journeys.All.Mean)}, longest {study.InWords(journeys.All.Worst)}{(plan.Point.IsProved ? "" : ", not proved")}",
                [plan.Point.Count, journeys.All.Mean, journeys.All.Worst],
                [Trips(journeys, shown.Length), .. Places(journeys, Labels.Answer)],
                []
            )
            {
                IsProved = plan.Point.IsProved,
            };
        return map.Figure(Title, Caption, candidates) with
        {
            Picker = new(
                "plan",
                ["New facilities", $"Mean trip{unit}", $"Longest trip{unit}"],
                0,
                study.MinimisesWorst ? 2 : 1,
                [.. shown.Select(plan => Choice(plan, plan.Journeys!))]
            )
            {
                First = shown.Length - 1,
            },
        };
    }

    public Figure Small(string title, Allocation journeys) =>
        map.Figure(
            title,
            double.IsFinite(journeys.All.Mean)
                ? $"The mean trip is {study.InWords(journeys.All.Mean)}."
                : "Some places have no facility in reach.",
            Places(journeys, Labels.None)
        ) with
        {
            IsSmall = true,
        };

    /// <param name="plansShown">They share the room for routes.</param>
    private Layer Trips(Allocation journeys, int plansShown)
    {
        const string Name = "To the nearest facility";
        Layer trips = study.Context.Distances.RouteMap() is { } roads
            ? new Drawing(
                Name,
                map.Shapes(
                    roads.Lines(journeys.Trips, MostRouteVertices / plansShown, sharesRoads: true).Select(line => ((Geometry)line, ""))
                ),
                AccessLooks.Trip with
                {
                    Size = 1.4,
                }
            )
            : new Links(
                Name,
                Demand,
                Candidates,
                Column.Of(study.Demand.Ids.Select((_, point) => journeys.FacilityOf(point) ?? -1)),
                AccessLooks.Trip
            );
        return trips with { IsOn = study.Demand.Ids.Length <= MostTripsAtFirst };
    }

    private Layer[] Places(Allocation journeys, Labels labels)
    {
        Field trips = new(
            "trip",
            Column.Of(study.Demand.Ids.Select((_, point) => journeys.TripOf(point) is var trip && trip >= 1000 ? Math.Round(trip) : trip)),
            study.Context.Distances.Unit?.Suffix ?? ""
        );
        Features demand = Demand with { Fields = [.. Demand.Fields, trips] };
        Drawing Facilities(string name, bool isExisting) =>
            new(name, Candidates, isExisting ? AccessLooks.Existing : AccessLooks.New)
            {
                Which = Column.Of(isExisting ? study.Context.Existing : journeys.New),
                Labels = labels,
                IsCompared = true,
            };
        return
        [
            .. bands.Select(band => new Drawing(band.Name, demand, band.Look)
            {
                Which = Column.Of(
                    study.Context.Points.Where(point => journeys.TripOf(point) > band.Over && journeys.TripOf(point) <= band.UpTo)
                ),
                Sizes = sizes,
                Labels = band == bands[^1] && labels != Labels.None && !study.Demand.AreCells ? Labels.Minor : Labels.None,
            }),
            .. study.Context.Existing is [] ? Array.Empty<Layer>() : [Facilities("Existing facility", isExisting: true)],
            Facilities("New facility", isExisting: false),
        ];
    }
}
