namespace Siting.SearchCore.Models.Access;

/// <summary>Some of a problem's candidates, as a rising list and as marks.</summary>
internal sealed class CandidateSet
{
    public CandidateSet(int all, IEnumerable<int> members)
    {
        (Members, Holds) = ([.. members], new bool[all]);
        foreach (int member in Members)
            Holds[member] = true;
    }

    public int[] Members { get; }

    public bool[] Holds { get; }

    public static CandidateSet All(int count) => new(count, Enumerable.Range(0, count));
}
