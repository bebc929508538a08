namespace Siting.SearchCore.Models.Cover;

/// <summary>Random numbers by a linear congruence, for a loop in which a seeded <see cref="Random"/> would be half of the work.</summary>
internal struct FastRandom(ulong state)
{
    public int Below(int limit)
    {
        state = (state * 6364136223846793005) + 1442695040888963407;
        return (int)(((state >> 32) * (ulong)limit) >> 32);
    }
}
