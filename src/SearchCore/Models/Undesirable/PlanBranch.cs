using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Undesirable;

/// <summary>Branches store these numbers.</summary>
internal enum Status : byte
{
    Free = 0,
    Open = 1,
    Closed = 2,
}

/// <summary>The plans with an impact in a range, some sites decided, and once all are, some hauls barred.</summary>
internal sealed class PlanBranch(long least, long most, Status[] sites, byte[] barred)
{
    public long Least { get; set; } = least;

    public long Most { get; set; } = most;

    public Status[] Sites { get; } = sites;

    /// <summary>A bit for each user and open site, in the order of <see cref="With"/>. Empty while none is barred.</summary>
    public byte[] Barred { get; private set; } = barred;

    public bool HasFreeSites => Sites.AsSpan().Contains(Status.Free);

    public static PlanBranch Root(Region region, long mostUnits) =>
        new(0, mostUnits, [.. region.Sites.Select(site => site.IsExisting ? Status.Open : Status.Free)], []);

    public static (long Least, long Most) RangeOf(Branch branch) =>
        (BitConverter.ToInt64(branch.Decisions, 0), BitConverter.ToInt64(branch.Decisions, 8));

    public static PlanBranch Decode(Branch branch, int siteCount) =>
        new(
            RangeOf(branch).Least,
            RangeOf(branch).Most,
            [.. Bytes.As<Status>(branch.Decisions).Slice(16, siteCount)],
            branch.Decisions[(16 + siteCount)..]
        );

    public byte[] Encode() => [.. Bytes.From<long>([Least, Most]), .. Bytes.From<Status>(Sites), .. Barred];

    public PlanBranch Copy() => new(Least, Most, [.. Sites], [.. Barred]);

    public int[] With(Status status) => [.. Enumerable.Range(0, Sites.Length).Where(site => Sites[site] == status)];

    public bool IsBarred(int slot, int user, int users) =>
        ((slot * users) + user) is var bit && bit >> 3 < Barred.Length && (Barred[bit >> 3] & (1 << (bit & 7))) != 0;

    public void Bar(int slot, int user, int users)
    {
        if (Barred.Length == 0)
            Barred = new byte[((Sites.AsSpan().Count(Status.Open) * users) + 7) / 8];
        int bit = (slot * users) + user;
        Barred[bit >> 3] |= (byte)(1 << (bit & 7));
    }

    /// <summary>Draws what follows from the rules alone. False if no plan is left.</summary>
    public bool Propagate(Region region)
    {
        for (bool hasOpened = true; hasOpened;)
        {
            int[] open = With(Status.Open);
            (long units, bool[] isAffected) = region.Impacts.Reach(open);
            if (open.Length > region.Problem.MaxSites)
                return false;
            foreach (int site in open)
            {
                foreach (int other in region.Sites[site].Clashes)
                {
                    if (Sites[other] == Status.Open)
                        return false;
                    Sites[other] = Status.Closed;
                }
            }

            for (int site = 0; site < Sites.Length; site++)
            {
                if (
                    Sites[site] == Status.Free
                    && (open.Length == region.Problem.MaxSites || units + region.Impacts.Added(site, isAffected) > Most)
                )
                    Sites[site] = Status.Closed;
            }

            // Impact never falls as sites open, so the open sites give the least, and all that may open the most.
            long possible = region.Impacts.Of([.. open, .. With(Status.Free)]);
            (Least, Most) = (Math.Max(Least, units), Math.Min(Most, possible));
            if (Least > Most || !Sites.AsSpan().ContainsAnyExcept(Status.Closed) || !OpenLastResorts(region, out hasOpened))
                return false;
        }

        return true;
    }

    private bool OpenLastResorts(Region region, out bool hasOpened)
    {
        hasOpened = false;
        for (int user = 0; region.IsSparse && user < region.Users; user++)
        {
            (int options, int last) = (0, 0);
            for (int site = 0; site < Sites.Length && options < 2; site++)
            {
                if (Sites[site] != Status.Closed && double.IsFinite(region.Hauls[site][user]))
                    (options, last) = (options + 1, site);
            }

            if (options == 0)
                return false;
            if (options == 1 && Sites[last] == Status.Free)
                (Sites[last], hasOpened) = (Status.Open, true);
        }

        return true;
    }
}
