using System.Runtime.CompilerServices;
using Siting.Node.Guest;

namespace Siting.Tests;

internal static class Priority
{
    // A cluster's tests run beside these, and mostly wait. Its nodes lower their priority, and would otherwise be starved.
    [ModuleInitializer]
    public static void Lower() => ProcessPriority.Lower();
}
