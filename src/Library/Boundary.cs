using System.Globalization;
using Siting.Formats;
using Siting.Seed.Storage;
using Siting.Transport;

namespace Siting.Library;

/// <summary>
/// Wraps every call into the library. It turns the exceptions of the parts into the public ones, and keeps the calling
/// program's culture out of our text and numbers. A culture flows into the tasks that a step starts.
/// </summary>
internal static class Boundary
{
    public static T Run<T>(Func<T> step) => RunAsync(() => Task.FromResult(step())).GetAwaiter().GetResult();

    /// <summary>Starts on the thread pool, since the caller's thread may be a window's, which a search must not need.</summary>
    public static Task<T> StartAsync<T>(Func<Task<T>> step) => Task.Run(() => RunAsync(step));

    // What an async method sets does not flow back out of it, so the caller goes on following its program's default.
    public static async Task<T> RunAsync<T>(Func<Task<T>> step)
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            return await step().ConfigureAwait(false);
        }
        catch (InputException error)
        {
            throw new BadInputException(error.Messages);
        }
        catch (StorageException error)
        {
            throw new BadInputException([error.Message]);
        }
        catch (TransportException error)
        {
            throw new ClusterException(error);
        }
    }

    /// <summary>The way back to the caller's own code, which runs in the caller's culture.</summary>
    public static Action<T> InCallersContext<T>(Action<T>? callback)
    {
        ExecutionContext? callers = ExecutionContext.Capture();
        return callback is null ? _ => { }
        : callers is null ? callback
            : value => ExecutionContext.Run(callers, _ => callback(value), null);
    }
}
