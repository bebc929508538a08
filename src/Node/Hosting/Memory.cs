using System.Runtime.InteropServices;

namespace Siting.Node.Hosting;

/// <summary>A lent PC's memory is its user's. Neither the collector nor the C library gives any back unless it is asked to.</summary>
internal static class Memory
{
    public const long Megabyte = 1 << 20,
        LeastLimit = 2 * OutsideTheHeap;
    private const long OutsideTheHeap = 128 * Megabyte,
        SmallHeap = 256 * Megabyte;
    private static readonly TimeSpan TrimInterval = TimeSpan.FromSeconds(30);

    /// <summary>All that this process may use: its limit, or else the PC's memory.</summary>
    public static long Lent => Heap + (AppContext.GetData("GCHeapHardLimit") is null ? 0 : OutsideTheHeap);

    public static bool IsShort => GC.GetTotalMemory(forceFullCollection: false) > Heap / 4;

    private static long Heap => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>Fails at once where trying would fail too, and would take other jobs' memory on the way.</summary>
    /// <exception cref="TooLargeException">The heap could not hold so much even if it were empty.</exception>
    public static void Demand(long bytes)
    {
        if (bytes > Heap)
            throw new TooLargeException(bytes + OutsideTheHeap);
    }

    /// <summary>A search that passes the limit fails for lack of memory, and the seed then gives this node less.</summary>
    public static void Limit(long bytes)
    {
        AppContext.SetData("GCHeapHardLimit", (ulong)(bytes - OutsideTheHeap));
        GC.RefreshMemoryLimit();
    }

    /// <summary>
    /// Gives back now and then, until the result is disposed of. Each connection and each job leaves freed memory behind, and a
    /// process that is never idle would hold ever more. A large heap is left alone, since compacting it would stop all for seconds.
    /// </summary>
    public static IDisposable KeepGivingBack() =>
        new Timer(
            _ =>
            {
                if (GC.GetTotalMemory(forceFullCollection: false) < SmallHeap)
                    GiveBack();
            },
            null,
            TrimInterval,
            TrimInterval
        );

    public static void GiveBack()
    {
        GC.Collect();
        GC.WaitForPendingFinalizers();
        GC.Collect(2, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        if (OperatingSystem.IsLinux() && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "malloc_trim", out nint trim))
            Marshal.GetDelegateForFunctionPointer<Trim>(trim)(0);
    }

    private delegate int Trim(nuint keep);
}
