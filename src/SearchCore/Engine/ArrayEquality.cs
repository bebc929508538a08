using System.Runtime.InteropServices;

namespace Siting.SearchCore.Engine;

/// <summary>Compares arrays by their items, for tables in memory. A hash differs from one process to the next.</summary>
internal sealed class ArrayEquality<T> : IEqualityComparer<T[]>
    where T : unmanaged, IEquatable<T>
{
    public static ArrayEquality<T> Comparer { get; } = new();

    public bool Equals(T[]? one, T[]? other) => one.AsSpan().SequenceEqual(other);

    public int GetHashCode(T[] items)
    {
        var hash = default(HashCode);
        hash.AddBytes(MemoryMarshal.AsBytes(items.AsSpan()));
        return hash.ToHashCode();
    }
}
