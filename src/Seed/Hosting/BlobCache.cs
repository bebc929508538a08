using System.Diagnostics;
using Siting.Messages;

namespace Siting.Seed.Hosting;

/// <summary>Holds blobs in memory while their chunks come or go, and drops each soon after its last use. Any thread may call it.</summary>
internal sealed class BlobCache(TimeSpan keep)
{
    private readonly Dictionary<Blob, (Lazy<byte[]> Bytes, long UsedAt)> held = [];

    public Blob Pin(byte[] bytes)
    {
        var blob = Blob.Of(bytes);
        Find(blob, () => bytes);
        return blob;
    }

    /// <param name="make">Runs once for all who ask. Without it, a blob that is not held is null.</param>
    public byte[]? Find(Blob blob, Func<byte[]>? make)
    {
        Lazy<byte[]> bytes;
        lock (held)
        {
            if (held.TryGetValue(blob, out (Lazy<byte[]> Bytes, long UsedAt) known))
                bytes = known.Bytes;
            else if (make is not null)
                bytes = new Lazy<byte[]>(make);
            else
                return null;
            held[blob] = (bytes, Stopwatch.GetTimestamp());
        }

        try
        {
            return bytes.Value;
        }
        catch
        {
            // A lazy value would keep its failure for as long as anyone asks.
            lock (held)
                held.Remove(blob);
            throw;
        }
    }

    public void Sweep()
    {
        lock (held)
        {
            foreach ((Blob blob, (_, long usedAt)) in held)
            {
                if (Stopwatch.GetElapsedTime(usedAt) > keep)
                    held.Remove(blob);
            }
        }
    }
}
