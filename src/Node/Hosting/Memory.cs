using System.Runtime.InteropServices;

namespace Siting.Node.Hosting;

/// <summary>A lent PC's memory is its user's. Neither the collector nor the C library gives any back unless it is asked to.</summary>
internal static class Memory
{
    public const long Megabyte = 1 << 20,
        LeastLimit = 2 * OutsideTheHeap;
    private const long OutsideTheHeap = 128 * Megabyte;

    /// <summary>A search that passes the limit fails for lack of memory, and the seed then gives this node less.</summary>
    public static void Limit(long bytes)
    {
        AppContext.SetData("GCHeapHardLimit", (ulong)(bytes - OutsideTheHeap));
        GC.RefreshMemoryLimit();
    }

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
