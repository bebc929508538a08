using System.Numerics;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Linear;

namespace Siting.SearchCore.Models.Undesirable;

/// <summary>
/// Seeks the prices with the best bound by the volume method of Barahona and Anbil: it steps along a running mean of the
/// slopes, and the same mean of the relaxation's choices nears a fractional plan. No proof rests on its converging.
/// </summary>
internal sealed class VolumeAlgorithm
{
    private const double Overshoot = 3e-4,
        MostReach = 2;

    private readonly ScaledProblem region;
    private readonly LagrangianRelaxation relaxation;
    private readonly double[] scales,
        trial,
        mean,
        direction;
    private readonly double[][] userShares;
    private readonly double cheapest,
        spreads;
    private long charged;

    public VolumeAlgorithm(ScaledProblem region, LagrangianRelaxation relaxation)
    {
        (this.region, this.relaxation) = (region, relaxation);
        double[] fixedCosts = [.. region.Sites.Select(site => site.FixedCost).Where(cost => cost > 0).DefaultIfEmpty().Order()];
        (cheapest, spreads) = (region.CheapestHauls.Sum(), region.Spreads.Sum() + fixedCosts[(fixedCosts.Length - 1) / 2]);
        int length = relaxation.Slopes.Length;
        (scales, trial, mean, direction) = (new double[length], new double[length], new double[length], new double[length]);
        (SiteShares, userShares) = (new double[region.Sites.Length], new double[region.Sites.Length][]);
        double usual = region.Spreads.Average() is > 0 and var spread ? spread : 1;
        for (int user = 0; user < region.Users; user++)
            scales[user] = (region.Spreads[user] / usual) + 0.05;
        scales.AsSpan(region.Width).Fill(0.3 * region.Users / Math.Sqrt(region.Sites.Length));
        relaxation.Overlaps.Scales.ToArray().CopyTo(scales, region.Width + 1 + region.Quotas.Length);
    }

    /// <summary>How far each site is open in the fractional plan.</summary>
    public double[] SiteShares { get; }

    /// <summary>The same for the users of one site, once all sites are decided.</summary>
    public double[] UserShares(int site) => userShares[site] ??= new double[region.Width];

    /// <summary>High for a site that is half open and matters much, which is the one to split on.</summary>
    public double BranchingScore(int site, double priceOfAUnit) =>
        (1e-3 + (SiteShares[site] * (1 - SiteShares[site]))) * (1e-9 + region.Sites[site].FixedCost + (priceOfAUnit * region.Units[site]));

    /// <summary>High for a large user that is seldom sent to that site.</summary>
    public double HaulBranchingScore(int user, int site) => (1.001 - UserShares(site)[user]) * (1e-9 + region.Waste[user]);

    public double[] FirstPrices() => [.. region.CheapestHauls, .. new double[trial.Length - region.Width]];

    /// <summary>Improves the prices in place, and leaves the relaxation evaluated at them.</summary>
    /// <param name="steps">It goes on for longer while it gains fast enough to reach <paramref name="closing"/>.</param>
    public double Run(double[] prices, double closing, int steps, bool tracksUsers, Visit visit)
    {
        double best = Evaluate(prices, visit),
            before = best;
        var rule = new VolumeStep(firstPace: 0.3, growth: 1.1, missesToSlowDown: 6);
        Blend(1, tracksUsers);
        for (int step = 1; best < closing; step++)
        {
            if (step % steps == 0)
            {
                if (step >= 10 * steps || (best - before) * 2 < closing - best)
                    break;
                before = best;
            }

            double length = Aim(prices);
            if (length < 1e-12)
                break;

            // What every plan of the branch pays says nothing of how far the prices must move.
            double reach = Math.Min(
                Math.Max(Math.Abs(best), region.CostScale * 1e-4),
                MostReach * (Math.Abs(best - relaxation.SunkCost - cheapest) + spreads)
            );
            Move(prices, rule.Pace * (Math.Min(closing - best, 0.1 * reach) + (Overshoot * reach)) / length);
            double value = Evaluate(trial, visit);
            (double along, double own) = (Dot(relaxation.Slopes, direction, null), Dot(relaxation.Slopes, relaxation.Slopes, scales));
            Blend(VolumeStep.Blend(length, along, own, 1e-12), tracksUsers);
            if (value > best)
            {
                best = value;
                rule.Gained(along);
                trial.CopyTo(prices, 0);
            }
            else
            {
                rule.Missed();
            }
        }

        return best >= closing ? best : Evaluate(prices, visit);
    }

    private static double Dot(double[] a, double[] b, double[]? weights)
    {
        Vector<double> sum = default;
        for (int at = 0; at < a.Length; at += Vector<double>.Count)
            sum +=
                new Vector<double>(a, at)
                * new Vector<double>(b, at)
                * (weights is null ? Vector<double>.One : new Vector<double>(weights, at));
        return Vector.Sum(sum);
    }

    private static void Mix(double[] running, double[] latest, double share)
    {
        for (int at = 0; at < running.Length; at += Vector<double>.Count)
            ((new Vector<double>(running, at) * (1 - share)) + (new Vector<double>(latest, at) * share)).CopyTo(running, at);
    }

    private double Evaluate(double[] prices, Visit visit)
    {
        double value = relaxation.Evaluate(prices);
        visit.Spend(relaxation.Effort - charged + (2 * prices.Length));
        charged = relaxation.Effort;
        return value;
    }

    // A price of 0 on a limit cannot fall, so its slope must not shorten the step of the others.
    private double Aim(double[] prices)
    {
        for (int at = 0; at < mean.Length; at += Vector<double>.Count)
            (new Vector<double>(mean, at) * new Vector<double>(scales, at)).CopyTo(direction, at);
        for (int at = region.Width; at < mean.Length; at++)
        {
            if (prices[at] == 0 && mean[at] < 0)
                direction[at] = 0;
        }

        return Dot(direction, mean, null);
    }

    private void Move(double[] from, double size)
    {
        for (int at = 0; at < from.Length; at += Vector<double>.Count)
            Vector.Max(new Vector<double>(from, at) + (new Vector<double>(direction, at) * size), Vector<double>.Zero).CopyTo(trial, at);
    }

    private void Blend(double share, bool tracksUsers)
    {
        Mix(mean, relaxation.Slopes, share);
        foreach (int site in relaxation.Live)
        {
            SiteShares[site] += share * ((relaxation.Opens[site] ? 1 : 0) - SiteShares[site]);
            if (tracksUsers && relaxation.Takes(site) is { } takes)
                Mix(UserShares(site), takes, share);
        }
    }
}
