using System.Collections;
using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Access;

/// <summary>The decisions of a branch of the median search. Candidates that are neither open nor free are barred.</summary>
/// <param name="Free">Rising.</param>
internal sealed record MedianBranch(int[] Open, int[] Free)
{
    public static MedianBranch Decode(byte[] decisions)
    {
        using BinaryReader reader = Bytes.Read(decisions);
        (int[] open, var isFree) = (reader.ReadArray<int>(), new BitArray(reader.ReadArray<byte>()));
        return new(open, [.. Enumerable.Range(0, isFree.Length).Where(isFree.Get)]);
    }

    public MedianBranch Opening(params int[] candidates) => Barring(candidates) with { Open = [.. Open, .. candidates] };

    public MedianBranch Barring(params int[] candidates) => this with { Free = [.. Free.Except(candidates)] };

    public byte[] Encode()
    {
        var bits = new byte[(Free.LastOrDefault() / 8) + 1];
        foreach (int candidate in Free)
            bits[candidate / 8] |= (byte)(1 << (candidate % 8));
        return Bytes.Write(writer =>
        {
            writer.WriteArray(Open);
            writer.WriteArray(bits);
        });
    }
}
