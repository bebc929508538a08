using System.Diagnostics;
using Siting.Messages;
using Siting.Node;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Engine;

public class SearchThreadsTests
{
    [Fact]
    public async Task ABranchThatNeverEnds_GivesWayToAnotherJob_AndLosesNothing()
    {
        using var threads = new SearchThreads(1);
        var shared = new Occupancy();
        (OneBranch endless, OneBranch tiny) = (new OneBranch(shared), new OneBranch(shared) { MayEnd = true });
        Task<long> first = Run(threads, "endless", endless);
        Running.Until(() => endless.Begun == 1, () => "It never began.");

        Assert.Equal(1, await Run(threads, "tiny", tiny).WaitAsync(Running.Patience));
        endless.MayEnd = true;
        Assert.Equal(1, await first.WaitAsync(Running.Patience));
        Assert.Equal((1, false), (endless.Begun, shared.WasShared));
    }

    [Fact]
    public async Task ARecallOfAll_EndsLeasesThatRunPauseOrWait()
    {
        using var threads = new SearchThreads(1);
        var shared = new Occupancy();
        OneBranch[] searches = [new(shared), new(shared), new(shared)];
        Task<long>[] leases = [Run(threads, "a", searches[0]), Run(threads, "b", searches[1]), Run(threads, "b", searches[2])];
        Running.Until(() => searches[1].Begun == 1, () => "It never had a turn.");
        threads.RecallAll();
        Assert.Equal(new long[3], await Task.WhenAll(leases).WaitAsync(Running.Patience));
    }

    // Gives the branches that it has finished, once it has ended.
    private static Task<long> Run(SearchThreads threads, string job, ISearch search)
    {
        var ended = new TaskCompletionSource<long>(TaskCreationOptions.RunContinuationsAsynchronously);
        var address = new SubtreeAddress("pc", new LeaseId(new SearchId(job, 0, 0), 1));
        var runner = new SubtreeRunner(
            new GrantWork(address, search.Root, [], new SearchRules(), long.MaxValue, TimeSpan.FromHours(1)),
            () => Stopwatch.GetElapsedTime(0),
            report => _ = report.Open.Length == 0 && ended.TrySetResult(report.Done.Branches),
            failed => ended.SetException(new InvalidOperationException(failed.Error))
        );
        threads.Run(runner, search);
        return ended.Task;
    }

    private sealed class Occupancy
    {
        private int inside;

        public bool WasShared { get; private set; }

        public void Work()
        {
            WasShared |= Interlocked.Increment(ref inside) > 1;
            Thread.Sleep(1);
            Interlocked.Decrement(ref inside);
        }
    }

    private sealed class OneBranch(Occupancy occupancy) : ISearch, IBrancher
    {
        public volatile bool MayEnd;
        public volatile int Begun;

        public Branch Root => new([], 0);

        public Incumbent EmptyIncumbent => BestSolutions.One;

        public Precision Precision => Precision.Whole;

        public Solution Value(byte[] choices) => throw new NotSupportedException();

        public IBrancher CreateBrancher() => this;

        public void Expand(Branch branch, Visit visit)
        {
            for (Begun++; !MayEnd; visit.Spend(1_000_000))
                occupancy.Work();
        }
    }
}
