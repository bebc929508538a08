using Siting.Studies.Report;

namespace Siting.Library.Exploring;

/// <summary>Something for the page to draw. It is made when it is first fetched, since most are outdated before that.</summary>
internal sealed class LazyMapData(Func<PageData> make)
{
    private readonly Lazy<string> packed = new(() => Boundary.Run(() => make().Pack()));

    public string Id { get; } = Guid.NewGuid().ToString("N");

    public string Packed => packed.Value;
}
