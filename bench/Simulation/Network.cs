using Siting.Messages;

namespace Siting.Bench.Simulation;

/// <summary>Shares of all messages.</summary>
/// <param name="Late">These take up to 15 s, so that others overtake them.</param>
internal sealed record Weather(double Lost = 0, double Repeated = 0, double Late = 0);

/// <summary>A LAN on which a message takes 1 to 2 ms, when the weather is fair.</summary>
internal sealed class Network(Timeline time, Random random)
{
    public Weather Weather { get; set; } = new();

    /// <summary>Stands in for a bug, to show that the checks would catch it.</summary>
    public Func<IWireMessage, IWireMessage> Tamper { get; set; } = message => message;

    public void Carry(IWireMessage message, Action<IWireMessage> deliver)
    {
        IWireMessage carried = Tamper(message);
        for (int copies = random.NextDouble() < Weather.Repeated ? 2 : 1; copies > 0; copies--)
        {
            if (random.NextDouble() < Weather.Lost)
                continue;
            double spread = random.NextDouble() < Weather.Late ? 15_000 : 1;
            time.After(TimeSpan.FromMilliseconds(1 + (spread * random.NextDouble())), () => deliver(carried));
        }
    }
}
