using System.Numerics;
using System.Runtime.InteropServices;
using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Site.Fronts;

/// <summary>
/// Multi-objective branch-and-bound over the places of a box, and then along its <see cref="ShapeDiagram"/>. Some sites are
/// dropped when their least weighted sums put them above every corner of the <see cref="SearchRegion"/>: the front then
/// matches or beats each of them, though perhaps not their ideal.
/// </summary>
internal sealed class DiagramSearch(FrontSearch search)
{
    private const long EffortOfAVisit = 3_000_000;
    private const int MostAnchorsOfAVisit = 1024;

    private readonly Terrain terrain = search.Best.Terrain;
    private readonly Scalarisations sums = search.Sums;
    private readonly int width = search.Sums.Width;
    private readonly Dictionary<int, SearchRegion> regions = [];

    public void Expand(Placing placing, Visit visit)
    {
        if (placing.AnchorCount > MostAnchorsOfAVisit)
        {
            Array.ForEach(placing.Halves(), half => visit.AddChild(half.Encode()));
            return;
        }

        ShapeDiagram diagram = search.Shapes.Of(placing.Rows, placing.Columns, visit.Spend);
        if (diagram.Roots.Length > 0)
            new Walk(this, Bounds.Over(placing.Land, visit), diagram, visit).Place(placing);
    }

    private LeastSums Bounds { get; } = new(search.Best.Terrain, search.Sums);

    private SearchRegion RegionOf(int half) =>
        regions.TryGetValue(half, out SearchRegion? region) ? region : regions[half] = new SearchRegion(sums, search.Values.Length, half);

    /// <summary>One visit's search. What is left when its effort is spent becomes children.</summary>
    private sealed class Walk(DiagramSearch owner, LeastSums least, ShapeDiagram diagram, Visit visit)
    {
        private readonly List<int> taken = [];
        private readonly List<LocalUpperBound> open = [];
        private readonly Vector<double>[] bound = new Vector<double>[owner.width];
        private readonly Vector<double>[] sumsTaken = new Vector<double>[owner.width * (owner.terrain.Shape.MaxCells + 1)];
        private long until = long.MaxValue;

        private bool IsOutOfEffort => visit.Effort >= until;

        public void Place(Placing placing)
        {
            if (IsOutOfEffort)
            {
                visit.AddChild(placing.Encode());
                return;
            }

            // A shorter outline has fewer sites to beat, so its region holds those of the longer ones.
            least.OfAnyCells(placing.Land, bound, visit);
            LocalUpperBound[] corners = owner.RegionOf(diagram.Roots[0].Half).CornersIn(visit);
            visit.Spend(3L * corners.Length);
            if (!Array.Exists(corners, corner => corner.Admits(bound)))
                return;
            if (placing.AnchorCount > 1)
                Array.ForEach(placing.Halves(), Place);
            else
                ListShapes(placing);
        }

        private void ListShapes(Placing placing)
        {
            long before = visit.Effort;
            least.Complete(diagram, placing, visit);
            until = Math.Min(until, visit.Effort + Math.Max(EffortOfAVisit, 5 * (visit.Effort - before)));
            foreach ((int half, int root) in diagram.Roots.Where(root => placing.Half == 0 || root.Half == placing.Half))
            {
                taken.Clear();
                int node = root;
                while (diagram.Nodes[node] is var (cell, without, with) && cell < placing.Decided)
                {
                    node = placing.Taken.Contains(cell) ? with : without;
                    if (placing.Taken.Contains(cell))
                        Take(cell);
                }

                Follow(placing with { Half = half }, owner.RegionOf(half), node, null, ..0);
            }
        }

        /// <param name="sifted">The corners of which those in the range are all that the part so far could still get below.</param>
        private void Follow(Placing placing, SearchRegion region, int node, LocalUpperBound[]? sifted, Range live)
        {
            (int depth, int first) = (taken.Count, open.Count);
            for (; diagram.Nodes[node] is { Out: ShapeDiagram.None, In: not ShapeDiagram.None } forced; node = forced.In)
                Take(forced.Cell);
            for (int at = 0; at < bound.Length; at++)
                bound[at] = sumsTaken[(taken.Count * bound.Length) + at] + least.ToComplete(node)[at];
            LocalUpperBound[] corners = region.CornersIn(visit);
            Sift(corners == sifted ? CollectionsMarshal.AsSpan(open)[live] : corners);

            if (open.Count > first)
            {
                (int cell, int without, int with) = diagram.Nodes[node];
                Range still = first..open.Count;
                if (node == ShapeDiagram.Done)
                {
                    Offer(placing);
                }
                else if (IsOutOfEffort)
                {
                    visit.AddChild((placing with { Decided = cell, Taken = [.. taken] }).Encode());
                }
                else
                {
                    bool takesFirst = least.FavoursTaking(cell, without, with);
                    foreach (bool takes in (ReadOnlySpan<bool>)[takesFirst, !takesFirst])
                    {
                        if (takes)
                            Take(cell);
                        Follow(placing, region, takes ? with : without, corners, still);
                        if (takes)
                            taken.RemoveAt(taken.Count - 1);
                    }
                }
            }

            open.RemoveRange(first, open.Count - first);
            taken.RemoveRange(depth, taken.Count - depth);
        }

        private void Sift(ReadOnlySpan<LocalUpperBound> corners)
        {
            visit.Spend(40 + (4L * corners.Length));
            foreach (LocalUpperBound corner in corners)
            {
                if (corner.Admits(bound))
                    open.Add(corner);
            }
        }

        private void Take(int cell)
        {
            for (int at = 0, from = taken.Count * bound.Length; at < bound.Length; at++)
                sumsTaken[from + bound.Length + at] = sumsTaken[from + at] + least.OfBoxCell(cell)[at];
            taken.Add(cell);
        }

        private void Offer(Placing placing)
        {
            (int top, _, int left, _) = placing.Anchors;
            visit.Spend(8L * visit.Incumbent.Solutions.Count);
            owner.terrain.TryOffer(
                [.. taken.Select(placing.PlaceOf).Select(at => ((top + at.Row) * owner.terrain.Columns) + left + at.Column)],
                visit
            );
        }
    }
}
