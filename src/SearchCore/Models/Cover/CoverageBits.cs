using System.Numerics;

namespace Siting.SearchCore.Models.Cover;

/// <summary>What a changing set of open columns covers, as bits, so that a move is tried a word at a time.</summary>
internal sealed class CoverageBits(NeedBits bits)
{
    private readonly Word[] words = [.. bits.Ungated.Select(ungated => new Word { Gate = ungated })];
    private readonly int[] ownHits = new int[bits.Weights.Length],
        gateHits = new int[bits.Weights.Length];
    private readonly double[] weights = bits.Weights;
    private readonly Patch[][] patches = bits.Patches;

    /// <summary>The weight that opening the column would add.</summary>
    public double Gain(int column)
    {
        double gain = 0;
        foreach (ref readonly Patch patch in patches[column].AsSpan())
        {
            ref Word word = ref words[patch.Word];
            for (ulong won = (word.Own | patch.Own) & (word.Gate | patch.Gate) & ~(word.Own & word.Gate); won != 0; won &= won - 1)
                gain += weights[(64 * patch.Word) + BitOperations.TrailingZeroCount(won)];
        }

        return gain;
    }

    /// <summary>The weight of the gates that the column would be the first to meet, and of what it would serve where there is no gate.</summary>
    public double Reach(int column)
    {
        double reach = 0;
        foreach (ref readonly Patch patch in patches[column].AsSpan())
        {
            ref Word word = ref words[patch.Word];
            for (ulong won = (patch.Gate & ~word.Gate) | (patch.Own & ~word.Own & bits.Ungated[patch.Word]); won != 0; won &= won - 1)
                reach += weights[(64 * patch.Word) + BitOperations.TrailingZeroCount(won)];
        }

        return reach;
    }

    public void Open(int column) => Count(column, 1);

    public void Close(int column) => Count(column, -1);

    /// <summary>Hides an open column from <see cref="Gain"/>, or shows it again. That is far quicker than closing it.</summary>
    public void ToggleHidden(int column)
    {
        foreach (ref readonly Patch patch in patches[column].AsSpan())
        {
            ref Word word = ref words[patch.Word];
            word.Own ^= patch.Own & ~word.OwnTwice;
            word.Gate ^= patch.Gate & ~word.GateTwice;
        }
    }

    private static void Count(Span<int> hits, ulong mask, int change, ref ulong once, ref ulong twice)
    {
        (ulong met, ulong metTwice) = (once & ~mask, twice & ~mask);
        for (; mask != 0; mask &= mask - 1)
        {
            int bit = BitOperations.TrailingZeroCount(mask),
                count = hits[bit] += change;
            met |= (count > 0 ? 1UL : 0) << bit;
            metTwice |= (count > 1 ? 1UL : 0) << bit;
        }

        (once, twice) = (met, metTwice);
    }

    private void Count(int column, int change)
    {
        foreach (ref readonly Patch patch in patches[column].AsSpan())
        {
            ref Word word = ref words[patch.Word];
            Count(ownHits.AsSpan(64 * patch.Word), patch.Own, change, ref word.Own, ref word.OwnTwice);
            Count(gateHits.AsSpan(64 * patch.Word), patch.Gate, change, ref word.Gate, ref word.GateTwice);
        }
    }

    // The needs that are met and those whose gates are, and the same for being met by two columns or more.
    private struct Word
    {
        public ulong Own,
            Gate,
            OwnTwice,
            GateTwice;
    }
}
