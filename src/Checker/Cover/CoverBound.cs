namespace Siting.Checker.Cover;

/// <summary>
/// The Lagrangian bound. Each need has a variable, its miss, which is 1 if the need is not met though its gate is. A plan's score is the
/// sum of each miss times its stake: the need's weight and that of those behind it. For each need, its facilities, its miss and its gate's
/// miss add up to 1 or more. So if a plan is charged a price once, and paid it for each of those, its score does not rise. What is left
/// is to take the best-paid variables.
/// </summary>
internal static class CoverBound
{
    public static Goal[] Of(CoverGoal goal, Reader proof)
    {
        (Need[] needs, State[] states, Limits limits) = (goal.Needs.Rows, goal.Facilities, goal.Limits);
        (Rate money, int exponent, int firstMiss) = (proof.Rate(), proof.Exponent(), states.Length);
        Int128[] prices = Reader.Times(needs.Length, () => proof.Price(exponent)),
            pay = [.. limits.Costs.Select(cost => -money.Charge(cost)), .. new Int128[needs.Length]];
        Int128 bound = Fixed.Of(goal.Needs.Lost) - money.Refund(limits.Budget) + ReadCuts(needs, proof, exponent, prices, pay);

        // Gates come first, so from the end each miss has had its whole pay and stake when its turn comes.
        for (int row = needs.Length - 1; row >= 0; row--)
        {
            (Need need, Int128 price) = (needs[row], prices[row]);
            bool isMet = need.IsHard || goal.Met.Contains(row);
            if (isMet && need.Facilities.All(facility => states[facility] == State.Out))
                return [];
            if (need.Gate >= 0)
                pay[firstMiss + need.Gate] += price - Fixed.Of(need.Weight);
            foreach (int facility in price == 0 ? [] : need.Facilities)
                pay[facility] += price;
            bound += price - (isMet ? 0 : Int128.Max(0, pay[firstMiss + row] + price - Fixed.Of(need.Weight)));
        }

        // For each level: the least pay that is taken where there is no room for more, and the most that is left.
        (int[] counts, var margins) = (limits.LeftBy(states)!.Value.Counts, new (Int128 Taken, Int128 Left)[2]);
        for (int level = 0; level < 2; level++)
        {
            IEnumerable<int> own = Enumerable.Range(level * limits.Candidates, limits.Candidates);
            Int128[] best = [.. own.Where(at => states[at] == State.Free && pay[at] > 0).Select(at => pay[at]).OrderDescending()];
            bound = own.Where(at => states[at] == State.In)
                .Select(at => pay[at])
                .Concat(best.Take(counts[level]))
                .Aggregate(bound, (sum, each) => sum - each);
            margins[level] = (best.ElementAtOrDefault(counts[level] - 1), best.ElementAtOrDefault(counts[level]));
        }

        // Opening one that was left displaces the least that was taken. Barring one that was taken lets in the most that was left.
        Int128 room = Fixed.Room(goal.Claim, bound);
        State Decide(State state, int at) =>
            state != State.Free ? state
            : margins[limits.LevelOf(at)].Taken - pay[at] > room ? State.Out
            : pay[at] - margins[limits.LevelOf(at)].Left > room ? State.In
            : State.Free;
        return room < 0 ? [] : (goal with { Facilities = [.. states.Select(Decide)] }).Narrowed();
    }

    // A cut adds up an odd number of needs' sums, and once more each variable that is in an odd number of them. That is even for every plan,
    // and at least the number of needs, so it is at least one more. Returns what is charged for that one.
    private static Int128 ReadCuts(Need[] needs, Reader proof, int exponent, Int128[] prices, Int128[] pay)
    {
        (Int128 charged, bool[] isOdd, int firstMiss) = (0, new bool[pay.Length], pay.Length - needs.Length);
        for (int cuts = proof.Between(0, 1 << 20); cuts > 0; cuts--)
        {
            (Int128 price, int[] rows, List<int> variables) = (proof.Price(exponent), proof.Set(needs.Length), []);
            ProofException.Unless(rows.Length % 2 == 1, "a cut has an even number of needs");
            charged += price;
            foreach (int row in rows)
            {
                prices[row] += price;
                variables.AddRange(needs[row].Facilities);
                variables.AddRange(needs[row].Gate < 0 ? [firstMiss + row] : [firstMiss + row, firstMiss + needs[row].Gate]);
            }

            variables.ForEach(variable => isOdd[variable] ^= true);
            foreach (int variable in variables)
                (pay[variable], isOdd[variable]) = (pay[variable] + (isOdd[variable] ? price : 0), false);
        }

        return charged;
    }
}
