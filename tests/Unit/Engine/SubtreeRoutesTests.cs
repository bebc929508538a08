using Siting.Messages;
using Siting.SearchCore.Engine;
using Siting.Seed.Hosting;

namespace Siting.Tests.Unit.Engine;

public class SubtreeRoutesTests
{
    [Fact]
    public void RequestsFollowAGrantInParts_UntilItsSubtreeHasAnswered()
    {
        var routes = new SubtreeRoutes();
        (SubtreeAddress large, SubtreeAddress small) = (Lease(1), Lease(2));
        Assert.True(routes.GoesByAgent(Grant(large), isInParts: true));
        Assert.False(routes.GoesByAgent(Grant(small), isInParts: false));

        Assert.True(routes.GoesByAgent(new ShareWork(large), isInParts: false));
        Assert.True(routes.GoesByAgent(new RecallWork(large), isInParts: false));
        Assert.False(routes.GoesByAgent(new ShareWork(small), isInParts: false));

        Assert.False(routes.GoesByAgent(new ReportAccepted(large, 5, 1), isInParts: false));
        Assert.False(routes.GoesByAgent(new ShareWork(large), isInParts: false));
    }

    private static SubtreeAddress Lease(int number) => new("node", new LeaseId(new SearchId("job", 0, 1), number));

    private static GrantWork Grant(SubtreeAddress to) => new(to, new Branch([], 0), [], new SearchRules(), 1, TimeSpan.Zero);
}
