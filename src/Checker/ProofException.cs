using System.Diagnostics.CodeAnalysis;

namespace Siting.Checker;

/// <summary>The proof does not hold.</summary>
internal sealed class ProofException(string reason) : Exception(reason)
{
    public static void Unless([DoesNotReturnIf(false)] bool holds, string otherwise)
    {
        if (!holds)
            throw new ProofException(otherwise);
    }
}
