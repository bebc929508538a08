using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Site.Width;

/// <summary>Finds inequalities that every wide enough site meets and a relaxed one breaks.</summary>
/// <param name="builtFrom">The fixings that hold wherever the cuts are used.</param>
/// <param name="add">Takes signed spots, and the most that they may add up to.</param>
internal sealed class WidthCuts(int side, Window window, Fixing[] builtFrom, double[] shares, Action<(int Spot, int Sign)[], int> add)
{
    private const double Trace = 1e-6,
        LeastBreach = 0.02;

    private readonly bool[] mayFit = new Squares(Array.ConvertAll(builtFrom, fixing => fixing != Fixing.Out), window.Stride, side).Fits;

    public void Find(Visit visit)
    {
        visit.Spend(60L * shares.Length);
        int found = 0;
        foreach (int step in window.Steps)
            found += CutRuns(step);
        found += CutCorners();
        if (found == 0)
            CutNecks();
    }

    // A run is at least a side long. So at most one starts within a side before a spot, and then it holds the spot (Rajan and
    // Takriti 2005). Any spot less the one before is at most 1 where a run starts, and at most 0 elsewhere.
    private int CutRuns(int step)
    {
        int found = 0;
        (int lines, int length) = Math.Abs(step) == 1 ? (window.Rows, window.Columns) : (window.Columns, window.Rows);
        for (int line = 0; line < lines; line++)
        {
            int first = Math.Abs(step) == 1 ? window.Spot(line, step > 0 ? 0 : length - 1) : window.Spot(step > 0 ? 0 : length - 1, line);
            double Rise(int at) => at < 0 ? 0 : Math.Max(0, shares[first + (at * step)] - shares[first + ((at - 1) * step)]);
            (int worst, double breach, double starts) = (-1, LeastBreach, 0);
            for (int at = 0; at <= length; at++)
            {
                starts += Rise(at) - Rise(at - side);
                if (starts - shares[first + (at * step)] > breach)
                    (worst, breach) = (at, starts - shares[first + (at * step)]);
            }

            if (worst < 0)
                continue;
            IEnumerable<int> rising = Enumerable
                .Range(worst - side + 1, side)
                .Where(at => Rise(at) > Trace)
                .Select(at => first + (at * step));
            add([.. rising.SelectMany(spot => new[] { (spot, 1), (spot - step, -1) }), (first + (worst * step), -1)], 0);
            found++;
        }

        return found;
    }

    // Only one square can cover a corner of the site, so all of that square is in.
    private int CutCorners()
    {
        int found = 0;
        for (int spot = 0; spot < shares.Length; spot++)
        {
            for (int turn = 0; turn < 4 && shares[spot] > LeastBreach; turn++)
            {
                (int down, int across) = (turn < 2 ? window.Stride : -window.Stride, turn % 2 == 0 ? 1 : -1);
                double corner = shares[spot] - shares[spot - down] - shares[spot - across];
                if (corner < LeastBreach || Emptiest(spot, down, across) is var least && corner - shares[least] < LeastBreach)
                    continue;
                add([(spot, 1), (spot - down, -1), (spot - across, -1), (least, -1)], 0);
                found++;
            }
        }

        return found;
    }

    // The window's border is empty, so the walk ends before it can leave.
    private int Emptiest(int corner, int down, int across)
    {
        int least = corner;
        for (int row = 0; row < side; row++)
        {
            for (int column = 0, spot = corner + (row * down); column < side; column++, spot += across)
            {
                if (builtFrom[spot] == Fixing.Out)
                    return spot;
                if (shares[spot] < shares[least])
                    least = spot;
            }
        }

        return least;
    }

    // Take the squares over one spot that fit in the rounded site, and all that they can slide to. A site that also holds
    // a spot beyond them has a square at their rim, and so one of any set of spots that meets each such square.
    private void CutNecks()
    {
        bool[] rounded = Array.ConvertAll(shares, share => share > 0.5);
        var squares = new Squares(rounded, window.Stride, side);
        List<int>[] tracks = [.. squares.Tracks()];
        int[] spots = [.. Enumerable.Range(0, shares.Length).Where(spot => rounded[spot]).OrderByDescending(spot => shares[spot])];
        bool[] covered = squares.Keep(_ => true);
        foreach (int bare in spots.Where(spot => !covered[spot]).Take(4))
            add([(bare, 1), .. Blocking(Over(bare))], 0);
        foreach (List<int> track in tracks.Length > 1 ? tracks : [])
        {
            squares.Mark(track);
            HashSet<int> own = [.. track];
            int inside = spots.FirstOrDefault(
                    spot => squares.IsMarked(spot) && Over(spot).All(at => own.Contains(at) || !squares.Fits[at]),
                    -1
                ),
                beyond = spots.FirstOrDefault(spot => !squares.IsMarked(spot), -1);
            if (inside < 0 || beyond < 0)
                continue;
            IEnumerable<int> rim = track.SelectMany(at => window.Steps.Select(step => at + step)).Concat(Over(inside)).Except(own);
            add([(inside, 1), (beyond, 1), .. Blocking(rim)], 1);
        }
    }

    private IEnumerable<int> Over(int spot) => Under(spot - ((side - 1) * (window.Stride + 1))).Where(at => at >= 0 && mayFit[at]);

    private IEnumerable<int> Under(int position) =>
        Enumerable.Range(0, side * side).Select(at => position + (at / side * window.Stride) + (at % side));

    private List<(int Spot, int Sign)> Blocking(IEnumerable<int> positions)
    {
        HashSet<int> blocking = [];
        foreach (int position in positions.Where(position => mayFit[position] && !Under(position).Any(blocking.Contains)))
            blocking.Add(Under(position).MinBy(spot => shares[spot]));
        return [.. blocking.Select(spot => (spot, -1))];
    }
}
