namespace Siting.SearchCore.Models.Undesirable;

/// <summary>The hauls that a branch leaves to choose. A user with one site left is settled there, which may leave no room for others, and so on.</summary>
internal sealed class HaulPropagation(ScaledProblem region)
{
    private readonly double[][] ownHauls = new double[region.Sites.Length][];

    /// <summary>By site, the costs of the hauls that are still a choice. The others are infinite.</summary>
    public double[][] Hauls { get; } = new double[region.Sites.Length][];

    /// <summary>What the settled users leave of each capacity.</summary>
    public double[] Rooms { get; } = new double[region.Sites.Length];

    /// <summary>1 for a user that has a choice, and otherwise 0.</summary>
    public double[] Unsettled { get; } = new double[region.Width];

    public int[] SettledAt { get; } = new int[region.Users];

    public double SettledCost { get; private set; }

    public long Effort { get; private set; }

    /// <summary>False if some user has nowhere to go. Hauls are decided only once all sites are.</summary>
    /// <param name="live">The sites that are not closed.</param>
    public bool Load(PlanBranch branch, int[] live)
    {
        foreach (int site in live)
            (Hauls[site], Rooms[site]) = (region.Hauls[site], region.Sites[site].Capacity);
        Unsettled.AsSpan(0, region.Users).Fill(1);
        SettledCost = 0;
        if (branch.HasFreeSites || region.SharesWaste)
            return true;
        for (int slot = 0; slot < live.Length; slot++)
        {
            double[] own = ownHauls[live[slot]] ??= new double[region.Width];
            for (int user = 0; user < own.Length; user++)
                own[user] =
                    user < region.Users && !branch.IsBarred(slot, user, region.Users)
                        ? region.Hauls[live[slot]][user]
                        : double.PositiveInfinity;
            Hauls[live[slot]] = own;
        }

        return Propagate(live);
    }

    private bool Propagate(int[] live)
    {
        for (bool hasSettled = true; hasSettled; Effort += 6 * live.Length * region.Users)
        {
            hasSettled = false;
            for (int user = 0; user < region.Users; user++)
            {
                if (Unsettled[user] == 0)
                    continue;
                (int options, int last) = (0, 0);
                foreach (int site in live)
                {
                    if (region.Waste[user] > Rooms[site])
                        Hauls[site][user] = double.PositiveInfinity;
                    if (double.IsFinite(Hauls[site][user]))
                        (options, last) = (options + 1, site);
                }

                if (options == 0)
                    return false;
                if (options > 1)
                    continue;
                Settle(user, last);
                hasSettled = true;
            }
        }

        return true;
    }

    private void Settle(int user, int site)
    {
        SettledCost += Hauls[site][user];
        Rooms[site] -= region.Waste[user];
        Hauls[site][user] = double.PositiveInfinity;
        Unsettled[user] = 0;
        SettledAt[user] = site;
    }
}
