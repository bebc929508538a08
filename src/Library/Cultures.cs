using System.Globalization;

namespace Siting.Library;

/// <summary>Keeps the calling program's culture out of our text and numbers. A culture flows into the tasks that a step starts.</summary>
internal static class Cultures
{
    public static T Invariantly<T>(Func<T> step) => InvariantlyAsync(() => Task.FromResult(step())).GetAwaiter().GetResult();

    // What an async method sets does not flow back out of it, so the caller goes on following its program's default.
    public static async Task<T> InvariantlyAsync<T>(Func<Task<T>> step)
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        return await step().ConfigureAwait(false);
    }
}
