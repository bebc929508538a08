namespace Siting.SearchCore;
#pragma warning disable
public static class Knobs
{
    public static double D(string n, double d) => Environment.GetEnvironmentVariable("K_" + n) is { } s ? double.Parse(s) : d;
    public static readonly double Stall = D("Stall", 0.03), Rebuild = D("Rebuild", 0.4), Aim = D("Aim", 0.5), Heat = D("Heat", 0.3), Loose = D("Loose", 0.2), SpanSides = D("SpanSides", 4);
    public static readonly int Stalls = (int)D("Stalls", 3), ProbePivots = (int)D("ProbePivots", 20), Probes = (int)D("Probes", 6), FirstMoves = (int)D("FirstMoves", 200), RepairMoves = (int)D("RepairMoves", 1000),
        HeuristicShare = (int)D("HeuristicShare", 10), Margin = (int)D("Margin", 2), PolishBudget = (int)D("PolishBudget", 200), LastBudget = (int)D("LastBudget", 3e7), Budget = (int)D("Budget", 10), FreeCells = (int)D("FreeCells", 300), UnrootedSlack = (int)D("UnrootedSlack", 100);
    static readonly bool On = D("Stats", 0) > 0;
    static readonly SortedDictionary<string, long> C = new();
    static Knobs() { if (On) AppDomain.CurrentDomain.ProcessExit += (_, _) => Console.Error.WriteLine(string.Join(" ", C.Select(p => p.Key + "=" + p.Value))); }
    public static void Count(string n, long by = 1) { if (On) lock (C) C[n] = C.GetValueOrDefault(n) + by; }
}
