using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Cover;
using Siting.SearchCore.Models.Site;
using Siting.Tests.Unit.Models.Cover;
using Siting.Tests.Unit.Models.Site;

namespace Siting.Tests.Unit.Models;

/// <summary>The searches around a solution, with no tree beside them. An offer that breaks a rule throws.</summary>
public class ImproverTests
{
    [Fact]
    public void RuinAndRecreate_LeadsFromAnyPlan_ToScipsOptimum()
    {
        for (int seed = 4; seed < 8; seed++)
        {
            var search = new CoverSearch(PlanarCovers.Draw(seed));
            Assert.Equal(-PlanarCovers.SolveWithScip(search.Problem), Improve(search, visit => search.Offer([], visit), 1500));
        }
    }

    [Fact]
    public void RuinAndRecreate_KeepsTheRules_OfAnySmallProblem()
    {
        int improved = 0;
        for (int seed = 0; seed < 400; seed++)
        {
            CoverProblem problem = SmallCovers.Draw(seed, CoverMethod.Auto);
            double[] costs = [.. Enumerable.Range(seed, 2 * problem.CandidateCount).Select(at => (at * 7 % 5) / 2.0)];
            var search = new CoverSearch(
                seed % 2 == 0
                    ? problem
                    : new CoverProblem(problem.Demand, problem.CandidateCount, problem.Level1Count, problem.Level2Count, problem.Existing)
                    {
                        Budget = new Budget(seed % 7, costs),
                    }
            );
            improved +=
                Improve(search, visit => search.Offer([], visit), 20) < Improve(search, visit => search.Offer([], visit), 0) ? 1 : 0;
        }

        Assert.InRange(improved, 100, 400);
    }

    [Fact]
    public void Reshaping_LeadsFromTheWorstSite_MostlyToTheBest_UnderAnyRules()
    {
        (int tried, int reached) = (0, 0);
        for (int seed = 0; seed < 200; seed++)
        {
            SiteProblem problem = RuledSites.Draw(seed);
            if (RuledSites.All(problem) is not [_, _, ..] sites)
                continue;
            byte[] worst = Bytes.From<int>(SmallSites.Cells(sites.MaxBy(site => site.Objective).Site));
            double found = Improve(new SiteSearch(problem), visit => visit.Offer(worst), 30);
            (tried, reached) = (tried + 1, reached + (found < sites.Min(site => site.Objective) + 1e-9 ? 1 : 0));
        }

        Assert.True(reached > 0.7 * tried && tried > 50, $"{reached} of {tried}");
    }

    private static double Improve(ISearch search, Action<Visit> start, int tries)
    {
        Visit visit = null;
        visit = new Visit(search, search.EmptyIncumbent, found => visit.Adopt(visit.Incumbent.Merge(found)), () => { });
        start(visit);
        var neighbourhood = new NeighbourhoodSearch(search, 1);
        for (int attempt = 0; attempt < tries; attempt++)
            neighbourhood.Try(visit);
        return visit.Incumbent.Best.Objective;
    }
}
