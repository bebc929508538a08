using System.Diagnostics;
using Siting.Messages;
using Siting.SearchCore.Engine;

namespace Siting.Node;

/// <summary>Holds the leases that a local solve grants before its actors have started. Every call is made in the ledger's turn.</summary>
/// <param name="inTurn">Runs something in a later turn of the ledger, from any thread.</param>
internal sealed class EarlyLeases(SearchThreads threads, Action<Action> inTurn, Action<IWireMessage> toLedger)
{
    private readonly Dictionary<LeaseId, Holding> holdings = [];

    public bool Holds(LeaseId lease) => holdings.ContainsKey(lease);

    public void Start(GrantWork grant, ISearch search)
    {
        Holding? holding = null;
        var assignment = new Assignment(
            grant,
            () => Stopwatch.GetElapsedTime(0),
            report => inTurn(() => holding!.Report(report)),
            failed => inTurn(() => Deliver(holding!, failed))
        );
        holdings.Add(grant.To.Lease, holding = new Holding(grant, holder: 0, toLedger, assignment.Post));
        threads.Run(assignment, search);
    }

    public void Deliver(IWireMessage message)
    {
        if (message is not IToSubtree addressed)
            foreach (Holding holding in holdings.Values)
                holding.Receive(message);
        else if (holdings.TryGetValue(addressed.To.Lease, out Holding? holding))
            Deliver(holding, message);
    }

    private void Deliver(Holding holding, IWireMessage message)
    {
        holding.Receive(message);
        if (holding.IsOver)
            holdings.Remove(holding.Grant.To.Lease);
    }
}
