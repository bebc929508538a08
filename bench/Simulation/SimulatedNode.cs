using Siting.Messages;
using Siting.Node;
using Siting.SearchCore.Engine;

namespace Siting.Bench.Simulation;

/// <summary>One incarnation of a node. The real sessions, runners and turns run on simulated threads.</summary>
internal sealed class SimulatedNode
{
    private static readonly TimeSpan OfferInterval = TimeSpan.FromSeconds(2),
        ThawCheck = TimeSpan.FromMilliseconds(500);
    private readonly SimulatedCluster cluster;
    private readonly Dictionary<LeaseId, LeaseSession> sessions = [];
    private readonly TurnQueue<Action> waitingForThread = new();
    private readonly Dictionary<SearchId, Incumbent?> known = [];
    private int freeThreads;

    public SimulatedNode(SimulatedCluster cluster, string id, int threads)
    {
        (this.cluster, Id, freeThreads, ThreadsOnOffer) = (cluster, id, threads, threads);
        Later(TimeSpan.Zero, Offer);
    }

    public string Id { get; }

    public required SimulatedSeed Seed { get; set; }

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
                foreach (LeaseSession each in sessions.Values)
                    each.Receive(message);
            else if (sessions.TryGetValue(lease, out LeaseSession? session))
                Deliver(session, message);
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
            cluster.Network.Carry(message, Seed.Receive);
    }

    private void Offer()
    {
        Send(new OfferThreads(Id, Id, ThreadsOnOffer));
        Later(OfferInterval, Offer);
    }

    private void Deliver(LeaseSession session, IWireMessage message)
    {
        if (session.IsOver)
            return;
        session.Receive(message);
        if (session.IsOver)
            sessions.Remove(session.Grant.To.Lease);
    }

    private void Start(GrantWork grant)
    {
        // What a step sends leaves when the step ends.
        List<Action> outgoing = [];
        LeaseSession? session = null;
        TimeSpan turnBegan = default;

        var runner = new SubtreeRunner(
            grant,
            () => cluster.Time.Now,
            report => outgoing.Add(() => session!.Report(report)),
            failed => outgoing.Add(() => Deliver(session!, failed))
        );
        sessions[grant.To.Lease] = session = new LeaseSession(grant, cluster.Random.NextInt64(), Send, runner.Post);

        void Remind()
        {
            session.Remind();
            if (!session.IsOver)
                Later(session.ReminderInterval, Remind);
        }

        // A simulated thread can give way only between two branches.
        void Work()
        {
            bool givesWay =
                !runner.HasEnded
                && cluster.Time.Now - turnBegan >= TurnQueue<Action>.Turn(grant)
                && waitingForThread.HasOtherJobThan(grant);
            if (givesWay)
                runner.Pause();
            foreach (Action send in outgoing)
                send();
            outgoing.Clear();
            if (givesWay)
            {
                Action next = waitingForThread.Take(except: grant)!;
                waitingForThread.PutBack(grant, () => BeginTurn(runner.Resume));
                next();
                return;
            }

            if (runner.HasEnded)
            {
                known[grant.To.Lease.Search] = runner.Incumbent;
                freeThreads++;
                FillThreads();
                return;
            }

            long before = runner.Effort;
            runner.Step();
            Later(TimeSpan.FromMicroseconds((runner.Effort - before) / 1000) * cluster.Slowdown, Work);
        }

        void BeginTurn(Action begin)
        {
            begin();
            turnBegan = cluster.Time.Now;
            Later(TimeSpan.Zero, Work);
        }

        Later(session.ReminderInterval, Remind);
        ISearch search = cluster.Searches[grant.To.Lease.Search];
        waitingForThread.Add(grant, () =>
            BeginTurn(() =>
                runner.Begin(
                    search,
                    search.CreateBrancher,
                    known.GetValueOrDefault(grant.To.Lease.Search),
                    new NeighbourhoodSearch(search, (int)grant.To.Lease.Number)
                )
            )
        );
        FillThreads();
    }

    private void FillThreads()
    {
        for (; freeThreads > 0 && waitingForThread.Take() is { } begin; freeThreads--)
            begin();
    }
}
