using System.Runtime.InteropServices;

namespace Siting.Node.Lending;

/// <summary>A lent PC's memory is its user's. Neither the collector nor the C library gives any back unless it is asked to.</summary>
internal static class Memory
{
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
