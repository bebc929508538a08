using Siting.Formats;
using Siting.Formats.Vectors;
using Siting.SearchCore.Engine;
using Siting.Studies.Problems;
using Siting.Studies.Report;

namespace Siting.Studies.Cover;

/// <summary>A cover plan for a GIS and for the report.</summary>
internal sealed class CoverMaps(CoverStudy study, Outcome outcome) : IReportContent
{
    private readonly PlaceMap map = new(study.Demand, study.Candidates);

    public string Title => "Where do facilities cover the most people?";

    public IEnumerable<OutputFile> Files =>
        map.Files(
            new("facilities", "POINT", ["id", "level", "existing", "in_reach", "adds"], () => Facilities(study.Serve(outcome))),
            new("demand", "POINT", ["id", "weight", "covered"], () => Demand(study.Serve(outcome))),
            new("allocations", "LINESTRING", ["demand", "facility", "level", "distance"], () => Allocations(study.Serve(outcome)))
        );

    public IEnumerable<Figure> Figures() => [Map()];

    private Figure Map()
    {
        Service service = study.Serve(outcome);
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
                Open("Existing facility, level 2", Palette.Green, facility => facility is { Level: 2, IsExisting: true }, 11),
                Open("Existing facility, level 1", Palette.Pink, facility => facility is { Level: 1, IsExisting: true }, 7),
                Open("New facility, level 1", Palette.Blue, facility => facility is { Level: 1, IsExisting: false }, 7),
            ],
        };
    }

    private IEnumerable<FeatureRow> Facilities(Service service) =>
        service.Facilities.Select(facility => new FeatureRow(
            study.Candidates.PointAt(facility.Candidate),
            [study.Candidates.Ids[facility.Candidate], facility.Level, facility.IsExisting ? 1 : 0, facility.InReach, facility.Adds]
        ));

    private IEnumerable<FeatureRow> Demand(Service service) =>
        study.Demand.Ids.Select(
            (id, point) =>
                new FeatureRow(study.Demand.PointAt(point), [id, study.Cover.Demand[point].Weight, service.IsCovered(point) ? 1 : 0])
        );

    // From each covered point to its nearest facility of each level.
    private IEnumerable<FeatureRow> Allocations(Service service)
    {
        foreach (int point in Enumerable.Range(0, study.Demand.Ids.Length).Where(service.IsCovered))
        {
            for (int level = 1; level <= 2; level++)
            {
                if (service.Nearest(point, level) is var (candidate, distance))
                    yield return new FeatureRow(
                        study.Demand.LineTo(point, study.Candidates, candidate),
                        [study.Demand.Ids[point], study.Candidates.Ids[candidate], level, Math.Round(distance, 6)]
                    );
            }
        }
    }
}
