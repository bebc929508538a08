using System.Threading.Channels;

namespace Siting.Transport;

/// <summary>
/// Writes a log on a thread of its own, so that a console that is paused, or a pipe that nobody reads, holds up nothing else.
/// Any thread may call it, and no call blocks. Lines that find no room are counted and dropped.
/// </summary>
internal sealed class BackgroundLog : IAsyncDisposable
{
    private const int MostWaiting = 1000;
    private static readonly TimeSpan LastLinesPatience = TimeSpan.FromSeconds(2);
    private readonly Channel<Action> waiting = Channel.CreateUnbounded<Action>(
        new UnboundedChannelOptions { AllowSynchronousContinuations = true }
    );
    private readonly Action<string> write;
    private readonly Task writing;
    private int dropped;

    public BackgroundLog(Action<string> write)
    {
        this.write = write;
        writing = Task.Factory.StartNew(WriteAll, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public void Say(string line)
    {
        if (waiting.Reader.Count < MostWaiting)
            Run(() => write(line));
        else
            Interlocked.Increment(ref dropped);
    }

    /// <summary>Other output, in its turn among the lines. It is never dropped.</summary>
    public void Run(Action output) => waiting.Writer.TryWrite(output);

    public async ValueTask DisposeAsync()
    {
        waiting.Writer.TryComplete();
        await Task.WhenAny(writing, Task.Delay(LastLinesPatience));
    }

    private void WriteAll()
    {
        while (waiting.Reader.WaitToReadAsync().AsTask().Result)
        {
            while (waiting.Reader.TryRead(out Action? output))
                Try(output);
            if (Interlocked.Exchange(ref dropped, 0) is > 0 and var count)
                Try(() => write($"warning: {count:N0} lines of this log were dropped while it could not be written."));
        }
    }

    private static void Try(Action output)
    {
        try
        {
            output();
        }
        catch (IOException)
        {
            // As on a full disk. The next line may fare better.
        }
    }
}
