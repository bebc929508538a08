namespace Siting.Seed.Dispatch;

internal sealed record LabEvent(DateTime At, string Text);

/// <summary>Nodes coming and going since the singleton started.</summary>
/// <param name="Latest">The last first.</param>
internal sealed record LabEvents(long Joins, long Losses, LabEvent[] Latest)
{
    private const int Kept = 30;

    public LabEvents Joined(string node, string? host) => Noting($"Node {node} joined from {host}.") with { Joins = Joins + 1 };

    public LabEvents Lost(string node) => Noting($"Node {node} was lost. Its work goes to the others.") with { Losses = Losses + 1 };

    public LabEvents Left(string node) => Noting($"Node {node} left.");

    private LabEvents Noting(string text) => this with { Latest = [new LabEvent(DateTime.UtcNow, text), .. Latest.Take(Kept - 1)] };
}
