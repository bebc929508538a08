namespace Siting.Studies.Results;

internal static class Sampling
{
    /// <summary>At most so many of a list, evenly spread, with its first and its last.</summary>
    public static T[] Evenly<T>(T[] all, int most) =>
        all.Length <= most ? all : [.. Enumerable.Range(0, most).Select(at => all[(int)((long)at * (all.Length - 1) / (most - 1))])];
}
