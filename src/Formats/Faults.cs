namespace Siting.Formats;

/// <summary>Collects the user's mistakes, so that one run reports them all.</summary>
internal sealed class Faults
{
    private const int Most = 20;
    private readonly List<string> messages = [];

    public bool Any => messages.Count > 0;

    /// <summary>Runs a reader that notes its mistakes and goes on. They are thrown together, with the one that stopped it, if any.</summary>
    public static T Collect<T>(Func<Faults, T> read)
    {
        var faults = new Faults();
        return faults.Finish(() => read(faults));
    }

    /// <summary>Runs the last step, and throws its mistake with all that were noted.</summary>
    public T Finish<T>(Func<T> read)
    {
        T? found = Try(read);
        ThrowIfAny();
        return found!;
    }

    /// <exception cref="InputException">There are now enough to stop reading.</exception>
    public void Add(InputException error)
    {
        messages.AddRange(error.Messages.Except(messages).ToList());
        if (messages.Count > Most)
            throw new InputException([.. messages.Take(Most), "there are more. Correct these first."]);
    }

    /// <summary>Runs one step of reading. If it fails, the result is the default.</summary>
    public T? Try<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException error)
        {
            Add(error);
            return default;
        }
    }

    public void Try(Action read) =>
        Try(() =>
        {
            read();
            return true;
        });

    public void ThrowIfAny()
    {
        if (Any)
            throw new InputException([.. messages]);
    }
}
