using Akka.Actor;
using Siting.Messages;

namespace Siting.Seed.Hosting;

/// <summary>Answers each request on the thread pool, so that a slow disk holds up no other.</summary>
internal sealed class SeedRequestActor(RequestGate gate) : UntypedActor
{
    protected override void OnReceive(object message)
    {
        if (message is IRequest request)
            Task.Run(() => gate.AnswerAsync(request)).PipeTo(Sender);
    }
}
