namespace Siting.Seed.Hosting;

internal sealed record LabEvent(DateTime At, string Text);

/// <summary>Nodes coming and going. The ledger's thread writes it, and any may read it.</summary>
internal sealed class LabEvents(Action<string> log)
{
    private const int Kept = 30;

    public long Joins { get; private set; }

    public long Losses { get; private set; }

    public LabEvent[] Latest { get; private set; } = [];

    public void Joined(string node, string? host)
    {
        Joins++;
        Note($"Node {node} joined from {host}.");
    }

    public void Went(string node, bool wasLost)
    {
        Losses += wasLost ? 1 : 0;
        Note(wasLost ? $"Node {node} was lost. Its work goes to the others." : $"Node {node} left.");
    }

    private void Note(string text)
    {
        Latest = [new LabEvent(DateTime.UtcNow, text), .. Latest.Take(Kept - 1)];
        log(text);
    }
}
