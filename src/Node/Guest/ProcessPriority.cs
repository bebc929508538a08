using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Siting.Node.Guest;

/// <summary>Keeps a lent PC usable for whoever sits at it.</summary>
internal static class ProcessPriority
{
    private const int Niceness = 10;

    public static void Lower()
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

    [DllImport("libc", EntryPoint = "setpriority")]
    private static extern int SetPriority(int which, int who, int niceness);
}
