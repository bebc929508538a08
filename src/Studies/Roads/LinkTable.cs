using Siting.Formats;
using Siting.Formats.Tables;
using Siting.Formats.Toml;
using Siting.Geo.Roads;
using Siting.Studies.Places;
using Siting.Studies.Results;

namespace Siting.Studies.Roads;

/// <summary>Roads as rows of from, to and a cost. A place is the junction that has its id.</summary>
internal sealed class LinkTable
{
    private readonly Dictionary<string, int> junctions = [];
    private readonly List<Segment> links = [];
    private readonly NetworkKeys keys;
    private readonly Action<string> warn;
    private readonly int named;

    /// <param name="ownNames">The table [columns].</param>
    public LinkTable(NetworkKeys keys, Section? ownNames, ProgressReporter pace, Action<string> warn)
    {
        (this.keys, this.warn) = (keys, warn);
        var columns = new TravelColumns(ownNames, PairKind.Trips);
        var table = Table.ReadByLikeness(keys.Path, row => columns.HeadsAList(row) ? 3 : 0, hasPlaces: false);
        if (!columns.HeadsAList(table.Header))
            throw table.Error(
                table.Header,
                "this is no OpenStreetMap or vector file, and no table of links with from and to.",
                "Head the columns from, to and minutes, or name yours under [columns]."
            );
        columns.CheckOwnNames(table);
        (int from, int to) = (columns.Ids(table, "from", _ => true, warn), columns.Ids(table, "to", _ => true, warn));
        table.MarkAsText(from);
        table.MarkAsText(to);
        int value = columns.Value(table, from, to, keys.WantsTime ?? true, warn);
        Unit = TravelColumns.UnitOf(table, value);
        if (keys.Section.Has("measure") && Unit?.IsTime == !keys.WantsTime)
            throw keys.Section.Error(
                "measure",
                $"{keys.Path} has its links in {TextFile.Quote(table.Header[value])}.",
                "Remove measure, or add a column of the other kind."
            );
        Array.ForEach([.. table.Warnings([from, to, value])], warn);
        Func<Row, Passage> passageOf = Passages(table);
        int Junction(Row row, int column) =>
            JunctionOf(row[column] == "" ? throw table.Wrong(row, column, "Name the junction.") : row[column]);
        Faults.Collect(faults =>
        {
            foreach (Row row in table.Rows(faults, Limits.RoadSegments))
            {
                pace.Step("Reading the roads");
                faults.Try(() =>
                    links.Add(RoadLines.Between(Junction(row, from), Junction(row, to), passageOf(row), table.Amount(row, value)))
                );
            }

            return links;
        });
        named = junctions.Count;
        if (table.Find(keys.Section.Text("oneway") ?? "oneway") is null && SeemDirected(table))
            warn(
                $"{keys.Path} seems to give its links a direction, but has no oneway column, so each runs both ways and the better of two counts. Add one, or name yours with oneway."
            );
        Note =
            $"{Path.GetFileName(keys.Path)}: {Words.Count(links.Count, "link")} between {Words.Count(named, "junction")}, in {TextFile.Quote(table.Header[value])}";
    }

    /// <summary>Null if its heading does not say.</summary>
    public Unit? Unit { get; }

    /// <summary>For the summary.</summary>
    public string Note { get; }

    /// <summary>Ask once the places have joined.</summary>
    public RoadNetwork Network => new RoadNetwork(junctions.Count, [.. links], [], []).WithoutDoubles();

    /// <param name="weights">Of the places, if they have any.</param>
    /// <exception cref="InputException">The table names none of them.</exception>
    public Joins Join(PlaceSource places, double[]? weights)
    {
        int[] vertices = Array.ConvertAll(places.Places.Ids, JunctionOf),
            absent = [.. Enumerable.Range(0, vertices.Length).Where(place => vertices[place] >= named)];
        if (absent.Length == vertices.Length)
            throw new InputException(
                keys.Path,
                $"no link starts or ends at a place of {places.Path}.",
                "Its from and to must use the places' ids. Ids are text, so 7 is not 007."
            );
        if (absent.Length > 0)
            warn($"{keys.Path} has no link to {RoadDoubts.Places(places, absent, weights)}, so no trip leads there.");
        return new Joins(vertices, new double[vertices.Length]);
    }

    private bool SeemDirected(Table table)
    {
        ILookup<(int, int), double> costs = links.ToLookup(link => (link.From, link.To), link => link.Forward);
        return table.Header.Cells.Any(heading => Table.Fold(heading) is "direction" or "dir" or "dirtravel" or "reversecost")
            || costs.Any(pair => costs[(pair.Key.Item2, pair.Key.Item1)].DefaultIfEmpty(pair.Min()).Min() != pair.Min());
    }

    private int JunctionOf(string id) => junctions.TryAdd(id, junctions.Count) ? junctions.Count - 1 : junctions[id];

    private Func<Row, Passage> Passages(Table table)
    {
        string? own = keys.Section.Text("oneway");
        if (table.Find(own ?? "oneway") is not { } column)
            return own is null
                ? _ => Passage.Both
                : throw keys.Section.Error("oneway", $"{keys.Path} has no column {TextFile.Quote(own)}.", "Correct the name.");
        table.MarkAsText(column);
        var marks = new OneWayColumn(
            table.Rows(new Faults(), Limits.RoadSegments).Select(row => row[column]),
            $"{keys.Path}: {TextFile.Quote(table.Header[column])}",
            warn
        );
        return row => marks.Of(row[column]) ?? throw table.Wrong(row, column, OneWayColumn.Cure);
    }
}
