using NetTopologySuite.Geometries;
using Siting.Formats;
using Siting.Formats.Styles;
using Siting.Studies.Report;
using Siting.Studies.Report.Maps;
using Siting.Studies.Results;

namespace Siting.Studies.Site.Report;

/// <summary>The maps of a site report.</summary>
internal sealed class SiteMaps
{
    private const int MostOutlines = 25,
        MostParcels = 5000,
        MostParcelVertices = 100_000;
    private readonly SiteStudy study;
    private readonly IReadOnlyList<ListedSite> sites;
    private readonly Plane plane;

    private readonly Drawing first;

    /// <param name="sites">With none, only the overview can be made.</param>
    public SiteMaps(SiteStudy study, IReadOnlyList<ListedSite> sites, Plane plane)
    {
        (this.study, this.sites, this.plane) = (study, sites, plane);

        first = Outlines(FirstName, sites.Take(1), FirstLook);
    }

    public static Look FirstLook { get; } = new(Mark.Area, Palette.Vermilion, 3) { HasCasing = true };

    private static Look AddedLook { get; } = new(Mark.Area, Palette.Black, 1) { Fill = 0.8 };

    public static Look OtherLook { get; } = new(Mark.Area, Palette.Black, 1.8) { HasCasing = true, Dash = [5, 2] };

    public string FirstName => sites.Count == 1 ? $"The {study.Entry}" : $"{Words.Capital(study.Entry)} 1";

    public Layer[] Answer => [.. Others, first];

    private SiteSurface Cells =>
        field ??= sites is [var site, ..]
            ? SiteSurface.Of(study, plane, site.Stage, Around(study.Parts(site.Cells)[0]))
            : SiteSurface.Of(study, plane, -1, null);

    private Layer[] Context => field ??= study.Context.Backdrop.On(plane);

    private IEnumerable<Hatching> Closed =>
        study.Context.Land.Exclusions.Count == 0
            ? []
            : [new("Closed by a rule", Cells.Closed, "#9aa0a6", 0) { Group = "Closed land", Veil = 0.8 }];

    private IEnumerable<Hatching> Rules =>
        Cells.Rules.Select(
            (band, at) =>
                new Hatching(Words.Capital(band.Name), band, Palette.Rules[at % Palette.Rules.Length], at + 1) { Group = "Closed land" }
        );

    private IEnumerable<Drawing> Others =>
        sites.Count <= 1
            ? []
            :
            [
                Outlines(
                    $"Other {study.Entry}s",
                    sites.Take(MostOutlines).Skip(1).Where(site => !site.Cells.SequenceEqual(sites[0].Cells)),
                    OtherLook
                ),
            ];

    public Figure Overview() =>
        Switchable(
            "Where it is",
            "Darker land suits better. "
                + (
                    sites.Count == 1 && study.Site.Several is null ? "The site is outlined."
                    : sites.Count <= MostOutlines ? "The sites are outlined."
                    : $"The first {MostOutlines} {study.Entry}s are outlined."
                ),
            plane.Whole,
            []
        );

    public IEnumerable<Figure> CloseUps() =>
        study
            .Parts(sites[0].Cells)
            .Select(
                (site, at) =>
                {
                    Layer[] more = study.Context.Parcels is { } parcels ? [ParcelsIn(parcels, site)] : [];
                    return study.Site.Several is null
                        ? Switchable("Close-up", $"{first.Name} and the land around it.", plane.View(BoxAround(site)), more)
                        : Map(
                            $"Site {at + 1}",
                            "The site and the land around it.",
                            plane.View(BoxAround(site)),
                            [Cells.Overall, .. Closed, .. more, .. Context, first]
                        ) with
                        {
                            IsSmall = true,
                        };
                }
            );

    /// <summary>It marks the land that the rival adds, since most rivals differ by a few cells.</summary>
    public Figure RivalMap(string name, int[] rival, string caption)
    {
        int[] own = sites[0].Cells,
            changed = [.. rival.Except(own).Concat(own.Except(rival)).Order()];
        int[] shown =
        [
            .. study
                .Parts(own)
                .Concat(study.Parts(rival))
                .Where(site => site.Intersect(changed).Any())
                .SelectMany(site => site)
                .Distinct()
                .Order(),
        ];
        Drawing Area(string title, IEnumerable<int> some, Look look) =>
            new(title, Sketch.Of(some.Any() ? [(study.Outline([.. some]), title)] : []).On(plane), look);
        return Map(
            name,
            caption,
            plane.View(BoxAround(shown)),
            [
                Cells.Overall,
                .. Closed,
                .. Context,
                first with
                {
                    Labels = Labels.None,
                },
                Area(name, rival, OtherLook),
                Area("Land that it adds", rival.Except(own), AddedLook),
            ]
        ) with
        {
            IsSmall = true,
        };
    }

    public Figure RuleMap() =>
        Map(
            "What each rule closes",
            "Each rule has its own pattern, and rules can overlap. White land is open.",
            plane.Whole,
            [.. Rules, .. Context, first]
        );

    public Figure FactorMap(int factor, string caption) =>
        Map(study.Factors[factor].Name, caption, plane.Whole, [Cells.Factors[factor], .. Closed, .. Context, first]) with
        {
            IsSmall = true,
        };

    private Figure Switchable(string title, string caption, double[] view, Layer[] more) =>
        Map(
            title,
            caption,
            view,
            [
                Cells.Overall,
                .. Cells.Factors.Select(factor => factor with { IsOn = false }),
                .. Closed,
                .. Rules.Select(rule => rule with { IsOn = false }),
                .. more,
                .. Context,
                .. Answer,
            ]
        );

    private Figure Map(string title, string caption, double[] view, Layer[] layers) =>
        new(title, caption, plane.Frame with { Credit = study.Context.Backdrop.Credit }, view, layers) { Surface = Cells.Surface };

    private Drawing Outlines(string name, IEnumerable<ListedSite> chosen, Look look)
    {
        string Label(ListedSite site, int part) =>
            study.Site.Several is null
                ? sites.Count == 1
                    ? name
                    : $"Site {site.Rank}"
                : site.Rank == 1
                    ? $"Site {part + 1}"
                    : $"Plan {site.Rank}";
        (ListedSite Site, int[] Cells, string Label)[] parts =
        [
            .. chosen.SelectMany(site => study.Parts(site.Cells).Select((part, at) => (site, part, Label(site, at)))),
        ];
        Features shapes = Sketch.Of(parts.Select(part => (study.Outline(part.Cells), part.Label))).On(plane);
        Field objective = new("objective", Column.Of(parts.Select(part => study.ObjectiveOf(part.Cells, part.Site.Stage))));
        return new Drawing(name, shapes with { Fields = [objective] }, look) { Labels = Labels.Answer };
    }

    private Drawing ParcelsIn(Parcels parcels, int[] site)
    {
        (Coordinate middle, Envelope seen) = (study.Outline(site).Centroid.Coordinate, BoxAround(site));
        seen.ExpandBy(seen.Diameter / 2);
        IEnumerable<(Geometry, string)> nearest = parcels
            .Near(seen)
            .OrderBy(parcel => parcel.Shape.EnvelopeInternal.Centre.Distance(middle))
            .Take(MostParcels)
            .Select(parcel => (parcel.Shape, TextFile.Printable(parcel.Id)));
        return new Drawing("Parcels", Sketch.Of(nearest, MostParcelVertices).On(plane), Parcels.Look)
        {
            Group = Backdrop.Group,
            Labels = Labels.Minor,
        };
    }

    private Envelope BoxAround(int[] site)
    {
        Window near = Around(site);
        ((double left, double top), (double right, double bottom)) = (
            study.Place.At(near.Top, near.Left),
            study.Place.At(near.Top + near.Rows, near.Left + near.Columns)
        );
        return new Envelope(left, right, top, bottom);
    }

    private Window Around(int[] site)
    {
        int columns = study.Grid.Columns,
            margin = 4 + (int)Math.Sqrt(site.Length),
            top = Math.Max(0, (site[0] / columns) - margin),
            left = Math.Max(0, site.Min(cell => cell % columns) - (2 * margin));
        return new Window(
            top,
            left,
            Math.Min(study.Grid.Rows, (site[^1] / columns) + margin + 1) - top,
            Math.Min(columns, site.Max(cell => cell % columns) + (2 * margin) + 1) - left,
            1
        );
    }
}
