namespace Siting.SearchCore.Engine;

/// <summary>An exact search on the caller's thread, which stops after some effort. Its ledger's bound is true wherever it stops.</summary>
internal static class ShortSearch
{
    public static double Bound(ISearch search, long effort)
    {
        var ledger = new Ledger(new SearchId("bound", 0, 0), search, new SearchRules());
        IBrancher brancher = search.CreateBrancher();
        for (long spent = 0; spent < effort && ledger.Grant() is { } lease;)
        {
            var subtree = new Subtree(
                search,
                brancher,
                lease.Open[0],
                ledger.Incumbent,
                new SearchRules(Restarts: RestartMode.Never),
                quantum: 0
            );
            long pulses = 0;
            subtree.OnPulse = () =>
            {
                if (++pulses * Visit.EffortBetweenPulses > effort)
                    subtree.Recall();
            };
            while (!subtree.HasEnded)
                subtree.Step();
            SubtreeReport report = subtree.TakeReport();
            ledger.Apply(lease.Id, 0, 1, report);
            spent += report.Done.Effort;
        }

        return double.IsFinite(ledger.Bound) ? ledger.Bound : search.Precision.Objective(search.Root.Bound);
    }
}
