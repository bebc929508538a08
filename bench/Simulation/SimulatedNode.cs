using Siting.Messages;
using Siting.Node;
using Siting.SearchCore.Engine;

namespace Siting.Bench.Simulation;

/// <summary>One incarnation of a node. The real holdings and assignments run on simulated threads.</summary>
internal sealed class SimulatedNode
{
    private static readonly TimeSpan OfferInterval = TimeSpan.FromSeconds(2),
        ThawCheck = TimeSpan.FromMilliseconds(500);
    private readonly SimulatedCluster cluster;
    private readonly Dictionary<LeaseId, Holding> holdings = [];
    private readonly Queue<Action> waitingForThread = [];
    private readonly Dictionary<SearchId, Incumbent?> known = [];
    private int freeThreads;

    public SimulatedNode(SimulatedCluster cluster, string id, int threads)
    {
        (this.cluster, Id, freeThreads, ThreadsOnOffer) = (cluster, id, threads, threads);
        Later(TimeSpan.Zero, Offer);
    }

    public string Id { get; }

    public int ThreadsOnOffer { get; set; }

    public bool IsDead { get; set; }

    /// <summary>Nothing happens on it, and all that was to happen follows the thaw.</summary>
    public bool IsFrozen { get; set; }

    /// <summary>It goes on working, and nothing gets in or out.</summary>
    public bool IsCutOff { get; set; }

    public void Receive(IWireMessage message)
    {
        if (IsCutOff)
            return;
        Later(TimeSpan.Zero, () =>
        {
            if (message is not IToSubtree { To.Lease: var lease })
                foreach (Holding each in holdings.Values)
                    each.Receive(message);
            else if (holdings.TryGetValue(lease, out Holding? holding))
                Deliver(holding, message);
            else if (message is GrantWork grant)
                Start(grant);
        });
    }

    private void Later(TimeSpan delay, Action action) => cluster.Time.After(delay, () =>
        {
            if (IsDead)
                return;
            if (IsFrozen)
                Later(ThawCheck, action);
            else
                action();
        });

    private void Send(IWireMessage message)
    {
        if (!IsCutOff)
            cluster.ToSeed(message);
    }

    private void Offer()
    {
        Send(new OfferThreads(Id, Id, ThreadsOnOffer));
        Later(OfferInterval, Offer);
    }

    private void Deliver(Holding holding, IWireMessage message)
    {
        if (holding.IsOver)
            return;
        holding.Receive(message);
        if (holding.IsOver)
            holdings.Remove(holding.Grant.To.Lease);
    }

    private void Start(GrantWork grant)
    {
        // What a step sends leaves when the step ends.
        List<Action> outgoing = [];
        Holding? holding = null;
        var meter = new Meter(cluster.Searches[grant.To.Lease.Search].CreateBrancher());
        var assignment = new Assignment(
            grant,
            () => cluster.Time.Now,
            report => outgoing.Add(() => holding!.Report(report)),
            failed => outgoing.Add(() => Deliver(holding!, failed))
        );
        holdings[grant.To.Lease] = holding = new Holding(grant, cluster.Random.NextInt64(), Send, assignment.Post);

        void Remind()
        {
            holding.Remind();
            if (!holding.IsOver)
                Later(holding.ReminderInterval, Remind);
        }

        void Work()
        {
            foreach (Action send in outgoing)
                send();
            outgoing.Clear();
            if (assignment.HasEnded)
            {
                known[grant.To.Lease.Search] = assignment.Incumbent;
                freeThreads++;
                FillThreads();
                return;
            }

            assignment.Step();
            Later(meter.Take() * cluster.Slowdown, Work);
        }

        Later(holding.ReminderInterval, Remind);
        waitingForThread.Enqueue(() =>
        {
            assignment.Begin(cluster.Searches[grant.To.Lease.Search], () => meter, known.GetValueOrDefault(grant.To.Lease.Search));
            Later(TimeSpan.Zero, Work);
        });
        FillThreads();
    }

    private void FillThreads()
    {
        for (; freeThreads > 0 && waitingForThread.TryDequeue(out Action? begin); freeThreads--)
            begin();
    }

    /// <summary>Turns the effort that a brancher declares into simulated time.</summary>
    private sealed class Meter(IBrancher brancher) : IBrancher
    {
        private Visit? last;
        private long taken;

        public void Expand(Branch branch, Visit visit) => brancher.Expand(branch, last = visit);

        public TimeSpan Take()
        {
            long before = taken;
            taken = last?.Effort ?? 0;
            return TimeSpan.FromMicroseconds((taken - before) / 1000);
        }
    }
}
