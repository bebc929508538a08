namespace Siting.SearchCore.Engine;

/// <summary>A table that the first thread to need it builds. Unlike <see cref="Lazy{T}"/> it tries again after a lack of memory.</summary>
internal sealed class BuiltOnce<T>(Func<T> build)
    where T : class
{
    private T? built;
    private object? gate;

    public T Value => LazyInitializer.EnsureInitialized(ref built, ref gate, build);
}
