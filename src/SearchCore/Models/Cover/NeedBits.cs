namespace Siting.SearchCore.Models.Cover;

/// <summary>The bits of one word that a column sets: of the needs that it meets, and of those whose gate it meets.</summary>
internal readonly record struct Patch(int Word, ulong Own, ulong Gate);

/// <summary>A matrix with one bit for each need that has a weight. Needs that share a column lie close, so a column touches few words.</summary>
internal sealed class NeedBits
{
    public NeedBits(CoverMatrix matrix)
    {
        Matrix = matrix;

        // Level 1 columns reach less far, so they give the finer order.

        ReadOnlySpan<int> Leading(int row) => matrix.Meeting(row, matrix.FirstOfLevel2 > 0 ? 0 : 1);
        int[] rows = [.. matrix.NeedsOutwardFrom(0, Leading).Where(row => matrix.Needs[row].Weight > 0)];
        Ungated = new ulong[(rows.Length / 64) + 1];
        Weights = new double[64 * Ungated.Length];
        List<Patch>[] patches = [.. matrix.Facilities.Select(_ => new List<Patch>())];
        void Mark(int[] columns, Patch bit)
        {
            foreach (int column in columns)
            {
                List<Patch> list = patches[column];
                if (list is [.., var last] && last.Word == bit.Word)
                    list[^1] = new Patch(bit.Word, last.Own | bit.Own, last.Gate | bit.Gate);
                else
                    list.Add(bit);
            }
        }

        for (int bit = 0; bit < rows.Length; bit++)
        {
            Need need = matrix.Needs[rows[bit]];
            Weights[bit] = Math.Min(need.Weight, 2 * matrix.OrdinaryWeight);
            Mark(need.Columns, new Patch(bit / 64, 1UL << bit, 0));
            if (need.Gate >= 0)
                Mark(matrix.Needs[need.Gate].Columns, new Patch(bit / 64, 0, 1UL << bit));
            else
                Ungated[bit / 64] |= 1UL << bit;
        }

        Patches = Array.ConvertAll(patches, list => list.ToArray());
    }

    public CoverMatrix Matrix { get; }

    /// <summary>By bit. A huge one is cut down to more than all the ordinary ones, so that it does not drown them in a sum.</summary>
    public double[] Weights { get; }

    /// <summary>The needs that have no gate.</summary>
    public ulong[] Ungated { get; }

    /// <summary>By column.</summary>
    public Patch[][] Patches { get; }
}
