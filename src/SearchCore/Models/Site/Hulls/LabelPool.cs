using System.Runtime.CompilerServices;

namespace Siting.SearchCore.Models.Site.Hulls;

/// <summary>One way to reach a state of the counted program.</summary>
/// <param name="Key">As <see cref="LabelKeys"/> lays it out.</param>
/// <param name="Origin">The step that led here.</param>
/// <param name="Value">The priced cost.</param>
internal readonly record struct Label(int Key, int Origin, double Value);

/// <summary>A list of labels in a pool, in order of their keys.</summary>
internal readonly record struct Labels(int Start, int Count);

/// <summary>Holds lists of labels end to end in one reused array.</summary>
internal sealed class LabelPool
{
    private Label[] labels = new Label[1024];
    private int used,
        lowBits;
    private double edgePrice;

    /// <summary>Labels read so far, as a measure of work.</summary>
    public long Work { get; set; }

    public Span<Label> this[Labels list] => labels.AsSpan(list.Start, list.Count);

    public void Reset(LabelKeys keys, double priceOfEdge) => (used, lowBits, edgePrice) = (0, keys.LowBits, keys.Edge * priceOfEdge);

    public Labels Single(Label label)
    {
        Reserve(1);
        labels[used] = label;
        return new Labels(used++, 1);
    }

    /// <summary>
    /// The labels of one list, and those of another moved by a key and a value, that are worth less than the limit.
    /// Of labels that differ only in their last field, the larger with no smaller true cost is dropped: whatever
    /// completes it completes the other as well.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Labels Merge(ReadOnlySpan<Label> first, ReadOnlySpan<Label> second, int keyShift, double valueShift, double limit)
    {
        Reserve(first.Length + second.Length);
        Work += first.Length + second.Length + 4;
        Label[] target = labels;
        int start = used,
            end = used,
            i = 0,
            j = 0,
            bits = lowBits,
            lastKey = int.MinValue;
        double lastValue = 0;
        while (i < first.Length || j < second.Length)
        {
            int firstKey = i < first.Length ? first[i].Key : int.MaxValue,
                secondKey = j < second.Length ? second[j].Key + keyShift : int.MaxValue;
            Label next;
            if (firstKey < secondKey)
            {
                next = first[i++];
            }
            else
            {
                next = new Label(secondKey, second[j].Origin, second[j++].Value + valueShift);
                if (firstKey == secondKey && first[i++].Value <= next.Value)
                    next = first[i - 1];
            }

            if (next.Value >= limit)
                continue;
            if (next.Key >> bits == lastKey >> bits && next.Value - (edgePrice * (next.Key - lastKey)) >= lastValue)
                continue;
            (lastKey, lastValue) = (next.Key, next.Value);
            target[end++] = next;
        }

        used = end;
        return new Labels(start, end - start);
    }

    // Spans taken before the pool grew still read the old array, whose lists never change.
    private void Reserve(int count)
    {
        if (used + count > labels.Length)
            Array.Resize(ref labels, 2 * (used + count));
    }
}
