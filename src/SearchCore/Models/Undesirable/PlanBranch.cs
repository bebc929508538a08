using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Undesirable;

/// <summary>Branches store these numbers.</summary>
internal enum SiteState : byte
{
    Free = 0,
    Open = 1,
    Closed = 2,
}

/// <summary>The plans with an impact in a range, some sites decided, and once all are, some hauls barred.</summary>
internal sealed class PlanBranch(long least, long most, SiteState[] sites, byte[] barred)
{
    public long Least { get; set; } = least;

    public long Most { get; set; } = most;

    public SiteState[] Sites { get; } = sites;

    /// <summary>A bit for each user and open site, in the order of <see cref="With"/>. Empty while none is barred.</summary>
    public byte[] Barred { get; private set; } = barred;

    public bool HasFreeSites => Sites.AsSpan().Contains(SiteState.Free);

    public static PlanBranch Root(ScaledProblem region, long mostUnits) =>
        new(0, mostUnits, [.. region.Sites.Select(site => site.IsExisting ? SiteState.Open : SiteState.Free)], []);

    public static (long Least, long Most) RangeOf(Branch branch) =>
        (BitConverter.ToInt64(branch.Decisions, 0), BitConverter.ToInt64(branch.Decisions, 8));

    public static PlanBranch Decode(Branch branch, int siteCount) =>
        new(
            RangeOf(branch).Least,
            RangeOf(branch).Most,
            [.. Bytes.As<SiteState>(branch.Decisions).Slice(16, siteCount)],
            branch.Decisions[(16 + siteCount)..]
        );

    public byte[] Encode() => [.. Bytes.From<long>([Least, Most]), .. Bytes.From<SiteState>(Sites), .. Barred];

    public PlanBranch Copy() => new(Least, Most, [.. Sites], [.. Barred]);

    public int[] With(SiteState status) => [.. Enumerable.Range(0, Sites.Length).Where(site => Sites[site] == status)];

    public bool IsBarred(int slot, int user, int users) =>
        ((slot * users) + user) is var bit && bit >> 3 < Barred.Length && (Barred[bit >> 3] & (1 << (bit & 7))) != 0;

    public void Bar(int slot, int user, int users)
    {
        if (Barred.Length == 0)
            Barred = new byte[((Sites.AsSpan().Count(SiteState.Open) * users) + 7) / 8];
        int bit = (slot * users) + user;
        Barred[bit >> 3] |= (byte)(1 << (bit & 7));
    }

    /// <summary>Draws what follows from the rules alone. False if no plan is left.</summary>
    public bool Propagate(ScaledProblem region)
    {
        for (bool hasOpened = true; hasOpened;)
        {
            int[] open = With(SiteState.Open);
            (long units, bool[] isAffected) = region.Impacts.Reach(open);
            if (open.Length > region.Problem.MaxSites)
                return false;
            foreach (int site in open)
            {
                foreach (int other in region.Sites[site].Clashes)
                {
                    if (Sites[other] == SiteState.Open)
                        return false;
                    Sites[other] = SiteState.Closed;
                }
            }

            for (int site = 0; site < Sites.Length; site++)
            {
                if (
                    Sites[site] == SiteState.Free
                    && (open.Length == region.Problem.MaxSites || units + region.Impacts.Added(site, isAffected) > Most)
                )
                    Sites[site] = SiteState.Closed;
            }

            // Impact never falls as sites open, so the open sites give the least, and all that may open the most.
            long possible = region.Impacts.Of([.. open, .. With(SiteState.Free)]);
            (Least, Most) = (Math.Max(Least, units), Math.Min(Most, possible));
            if (Least > Most || !Sites.AsSpan().ContainsAnyExcept(SiteState.Closed) || !OpenLastResorts(region, out hasOpened))
                return false;
        }

        return true;
    }

    private bool OpenLastResorts(ScaledProblem region, out bool hasOpened)
    {
        hasOpened = false;
        for (int user = 0; region.IsSparse && user < region.Users; user++)
        {
            (int options, int last) = (0, 0);
            for (int site = 0; site < Sites.Length && options < 2; site++)
            {
                if (Sites[site] != SiteState.Closed && double.IsFinite(region.Hauls[site][user]))
                    (options, last) = (options + 1, site);
            }

            if (options == 0)
                return false;
            if (options == 1 && Sites[last] == SiteState.Free)
                (Sites[last], hasOpened) = (SiteState.Open, true);
        }

        return true;
    }
}
