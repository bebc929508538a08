using Siting.Formats.Features;
using Siting.Formats.Problems;
using Siting.Formats.Report;
using Siting.SearchCore.Engine;

namespace Siting.Formats.Cover;

/// <summary>A cover plan for a GIS and for the report.</summary>
internal sealed class CoverMaps(CoverStudy study)
{
    public IEnumerable<OutputFile> Files => new PlaceMap(study.Demand, study.Candidates).Files(Facilities, Demand, Allocations);

    public Figure Figure(Outcome outcome)
    {
        (Service service, PlaceMap map) = (study.Serve(outcome), new PlaceMap(study.Demand, study.Candidates));
        Func<int, double> size = PlaceMap.Sizes([.. study.Cover.Demand.Select(point => point.Weight)]);
        Dots Points(string label, string colour, bool isCovered) =>
            map.Dots(
                label,
                colour,
                study.Demand,
                Enumerable.Range(0, study.Demand.Ids.Length).Where(point => service.IsCovered(point) == isCovered),
                size
            );
        Dots Open(string label, string colour, Func<Facility, bool> isShown, double radius) =>
            map.Dots(label, colour, study.Candidates, service.Facilities.Where(isShown).Select(facility => facility.Candidate), _ =>
                radius
            );
        return map.Frame("Who is covered", "A larger dot is more demand. Point at one for its name.") with
        {
            Dots =
            [
                Points("Covered", Palette.Sky, true),
                Points("Not covered", Palette.Orange, false),
                Open("New facility, level 2", Palette.Black, facility => facility is { Level: 2, IsExisting: false }, 11),
                Open("Existing facility", "#cc79a7", facility => facility.IsExisting, 8),
                Open("New facility, level 1", Palette.Blue, facility => facility is { Level: 1, IsExisting: false }, 7),
            ],
        };
    }

    private FeatureLayer Facilities(Outcome outcome) =>
        new(
            "facilities",
            "POINT",
            ["id", "level", "existing", "in_reach", "adds"],
            [
                .. study
                    .Serve(outcome)
                    .Facilities.Select(facility =>
                        (
                            FeatureLayer.At(study.Candidates, facility.Candidate),
                            (object?[])
                                [
                                    study.Candidates.Ids[facility.Candidate],
                                    facility.Level,
                                    facility.IsExisting ? 1 : 0,
                                    facility.InReach,
                                    facility.Adds,
                                ]
                        )
                    ),
            ]
        );

    private FeatureLayer Demand(Outcome outcome)
    {
        Service service = study.Serve(outcome);
        return new(
            "demand",
            "POINT",
            ["id", "weight", "covered"],
            [
                .. study.Demand.Ids.Select(
                    (id, point) =>
                        (
                            FeatureLayer.At(study.Demand, point),
                            (object?[])[id, study.Cover.Demand[point].Weight, service.IsCovered(point) ? 1 : 0]
                        )
                ),
            ]
        );
    }

    // From each covered point to its nearest facility of each level.
    private FeatureLayer Allocations(Outcome outcome)
    {
        Service service = study.Serve(outcome);
        return new(
            "allocations",
            "LINESTRING",
            ["demand", "facility", "level", "distance"],
            [
                .. from point in Enumerable.Range(0, study.Demand.Ids.Length).Where(service.IsCovered)
                from level in Enumerable.Range(1, 2)
                let nearest = service.Nearest(point, level)
                where nearest is not null
                select (
                    FeatureLayer.Between(study.Demand, point, study.Candidates, nearest.Value.Item1),
                    (object?[])
                        [study.Demand.Ids[point], study.Candidates.Ids[nearest.Value.Item1], level, Math.Round(nearest.Value.Item2, 6)]
                ),
            ]
        );
    }
}
