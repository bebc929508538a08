using Siting.Messages;
using Siting.Seed.Dispatch;

namespace Siting.Tests.Unit.Engine;

internal static class Dispatching
{
    /// <summary>Gives a dispatcher a message, and does at once all the chores that follow.</summary>
    public static void Settle(this Dispatcher dispatcher, IWireMessage message)
    {
        dispatcher.Receive(message);
        while (dispatcher.NextChore() is { } chore)
            dispatcher.Finish(chore.Do());
    }
}
