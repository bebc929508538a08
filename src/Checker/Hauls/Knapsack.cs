namespace Siting.Checker.Hauls;

internal readonly record struct Item(Int128 Cost, long Weight);

internal static class Knapsack
{
    private const int MostChoices = 1_000_000;

    /// <summary>
    /// The least cost of items that weigh at least so much. Null if all together do not. After each item it keeps, heaviest first, the choices
    /// that no other matches in both weight and cost (Nemhauser and Ullmann, 1969). Weight beyond the need does not count.
    /// </summary>
    public static Int128? Cheapest(List<Item> items, long needed)
    {
        if (needed <= 0)
            return 0;
        (List<Item> choices, List<Item> next) = ([new(0, 0)], []);
        foreach (Item item in items)
        {
            for (int with = 0, without = 0; without < choices.Count;)
            {
                bool isWith = with < choices.Count && choices[with].Weight + item.Weight >= choices[without].Weight;
                Item choice = isWith
                    ? new(choices[with].Cost + item.Cost, Math.Min(needed, choices[with++].Weight + item.Weight))
                    : choices[without++];
                if (next.Count > 0 && choice.Cost >= next[^1].Cost)
                    continue;
                if (next.Count > 0 && choice.Weight == next[^1].Weight)
                    next[^1] = choice;
                else
                    next.Add(choice);
            }

            ProofException.Unless(next.Count <= MostChoices, "a knapsack is too hard");
            (choices, next) = (next, choices);
            next.Clear();
        }

        return choices[0].Weight >= needed ? choices[0].Cost : null;
    }
}
