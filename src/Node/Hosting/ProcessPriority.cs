using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Siting.Cli.Cluster;

/// <summary>Keeps a lent PC usable for whoever sits at it.</summary>
internal static class Courtesy
{
    private const long Megabyte = 1 << 20,
        OutsideTheHeap = 128 * Megabyte;
    private const int Niceness = 10;

    public static long? ParseMemory(string text)
    {
        string size = text.ToUpperInvariant().TrimEnd('B').TrimEnd('I');
        double? unit = size.LastOrDefault() switch
        {
            'M' => Megabyte,
            'G' => 1024 * Megabyte,
            _ => null,
        };
        return unit is not null && Flags.ParseNumber(size[..^1]) * unit is >= 2 * OutsideTheHeap and < 1e15 and var bytes
            ? (long)bytes
            : null;
    }

    public static void LowerPriority()
    {
        if (OperatingSystem.IsWindows())
        {
            using var self = Process.GetCurrentProcess();
            self.PriorityClass = ProcessPriorityClass.BelowNormal;
            return;
        }

        // On Linux each thread has its own priority, and passes it on. One that is lower already refuses the change.
        IEnumerable<int> threads = OperatingSystem.IsLinux()
            ? Directory.GetDirectories("/proc/self/task").Select(task => int.Parse(Path.GetFileName(task)))
            : [0];
        foreach (int thread in threads)
            _ = SetPriority(0, thread, Niceness);
    }

    /// <summary>A search that passes the limit fails for lack of memory, and the seed then gives this node less.</summary>
    public static void LimitMemory(long bytes)
    {
        AppContext.SetData("GCHeapHardLimit", (ulong)(bytes - OutsideTheHeap));
        GC.RefreshMemoryLimit();
    }

    [DllImport("libc", EntryPoint = "setpriority")]
    private static extern int SetPriority(int which, int who, int niceness);
}
