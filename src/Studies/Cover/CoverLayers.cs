using Siting.Formats;
using Siting.Formats.Styles;
using Siting.Formats.Vectors;
using Siting.SearchCore.Engine;
using Siting.Studies.Places;

namespace Siting.Studies.Cover;

/// <summary>A cover plan for a GIS.</summary>
internal sealed class CoverLayers(CoverStudy study, Outcome outcome)
{
    public IEnumerable<OutputFile> Files
    {
        get
        {
            Service service = study.Serve(outcome);
            IEnumerable<StyleRule> kinds = CoverLooks
                .Facilities(study)
                .Where(kind => service.Facilities.Any(facility => (facility.Level, facility.IsExisting) == (kind.Level, kind.IsExisting)))
                .Select(kind => new StyleRule(kind.Name, kind.Look, $"\"level\" = {kind.Level} AND \"existing\" = {(kind.IsExisting ? 1 : 0)}"))
                .DefaultIfEmpty(new StyleRule("Facility", CoverLooks.Candidate));
            FeatureLayer facilities = new("facilities", "POINT", ["id", "level", "existing", "in_reach", "adds"], () => Facilities(service))
                {
                    Style = new([.. kinds]) { Label = QgisStyle.Field("id") },
                },
                demand = new("demand", "POINT", ["id", "weight", "covered"], () => Demand(service))
                {
                    Style = new(new("Covered", CoverLooks.Covered, "\"covered\" = 1"), new("Left out", CoverLooks.LeftOut, "\"covered\" = 0")),
                },
                allocations = new("allocations", "LINESTRING", ["demand", "facility", "level", "distance"], () => Allocations(service))
                {
                    Style = new(new($"To the nearest {study.Noun(1)}", CoverLooks.Trip, "\"level\" = 1"), new($"To the nearest {study.Noun(2)}", CoverLooks.Trip with { Dash = [4, 3] }, "\"level\" = 2", IsOn: false)),
                },
                candidates = study.Candidates.AsLayer("candidates", CoverLooks.Candidate);
            return new PlaceMap(study.Context.Distances, study.Context.Backdrop).Files(
                study.Title,
                [facilities, demand, allocations, candidates],
                show => [show(facilities), show(demand), show(allocations), show(candidates) with { IsOn = false }]
            );
        }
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
