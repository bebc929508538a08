using Akka.Actor;
using Akka.Event;

namespace Siting.Transport;

/// <summary>Akka's log speaks of every lost link at length. This keeps the one thing that only it knows: a plain text caller.</summary>
internal sealed class AkkaLogReader(ThrottledLog log, bool showsAll) : UntypedActor
{
    protected override void PreStart()
    {
        Context.System.EventStream.SetLogLevel(LogLevel.WarningLevel);
        Context.System.EventStream.Subscribe(Self, typeof(Warning));
        Context.System.EventStream.Subscribe(Self, typeof(Error));
    }

    protected override void OnReceive(object message)
    {
        if (message is not LogEvent entry)
            return;
        if (showsAll)
            log.Say(entry.ToString());
        if (entry.Cause?.GetType().Name == "NotSslRecordException")
            log.Say("Refused a connection: plain text.");
    }
}
