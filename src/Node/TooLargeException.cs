namespace Siting.Node;

/// <summary>A problem is known not to fit before any memory is spent on it.</summary>
/// <param name="needsOver">In bytes.</param>
internal sealed class TooLargeException(long needsOver) : OutOfMemoryException
{
    public long NeedsOver => needsOver;
}
