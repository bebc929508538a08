using System.Diagnostics;

namespace Siting.Transport;

/// <summary>Says each thing at most once a minute, so that a lasting trouble cannot fill a disk with its log. Any thread may call it.</summary>
internal sealed class ThrottledLog(Action<string> log)
{
    private const int MostInAMinute = 200;
    private readonly HashSet<string> said = [];
    private long since = Stopwatch.GetTimestamp();

    public void Say(string line)
    {
        lock (said)
        {
            if (Stopwatch.GetElapsedTime(since).TotalMinutes >= 1)
            {
                said.Clear();
                since = Stopwatch.GetTimestamp();
            }

            if (said.Count < MostInAMinute && said.Add(line))
                log(line);
        }
    }
}
