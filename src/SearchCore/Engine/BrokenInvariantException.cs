using System.Diagnostics.CodeAnalysis;

namespace Siting.SearchCore.Engine;

/// <summary>Our bug. It fails the solve in every build, because going on could end in a false proof.</summary>
internal sealed class BrokenInvariantException(string message) : Exception(message)
{
    public static void Unless([DoesNotReturnIf(false)] bool holds, string invariant)
    {
        if (!holds)
            throw new BrokenInvariantException(invariant);
    }
}
