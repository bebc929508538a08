using Siting.Tests.Support;
using Siting.Transport;

namespace Siting.Tests.Unit.Engine;

public class BackgroundLogTests
{
    [Fact]
    public async Task WhileTheConsoleIsPaused_LinesAreDroppedAndCounted()
    {
        List<string> written = [];
        using var console = new ManualResetEventSlim();
        await using var log = new BackgroundLog(line =>
        {
            console.Wait();
            written.Add(line);
        });
        for (int line = 0; line < 5000; line++)
            log.Say($"{line}");
        console.Set();

        Running.Until(
            () => written.Count > 0 && written[^1]?.StartsWith("warning", StringComparison.Ordinal) == true,
            () => $"{written.Count} lines"
        );
        Assert.Equal(Enumerable.Range(0, 1000).Select(line => $"{line}"), written.Take(1000));
        Assert.StartsWith($"warning: {5001 - written.Count:N0} lines", written[^1]);
    }
}
