namespace CMfgTwin.Studies;

/// <summary>
/// Viterbi's algorithm on a ring: a state for each slot, such that the gains less the costs of changing are greatest.
/// </summary>
internal static class CheapestCycle
{
    /// <param name="gains">By state and slot. Of equal choices, the first state is taken.</param>
    /// <param name="cost">Of changing before a slot, between two states of which the lower is given first.</param>
    public static int[] Of(double[][] gains, Func<int, int, int, double> cost)
    {
        var (states, slots) = (gains.Length, gains[0].Length);
        var costs = new double[slots, states, states];
        for (var slot = 0; slot < slots; slot++)
        {
            for (var lower = 0; lower < states; lower++)
            {
                for (var higher = lower + 1; higher < states; higher++)
                    costs[slot, lower, higher] = costs[slot, higher, lower] = cost(slot, lower, higher);
            }
        }

        return Enumerable.Range(0, states).Select(last => EndingIn(last, gains, costs)).MaxBy(cycle => cycle.Total).States;
    }

    private static (int[] States, double Total) EndingIn(int last, double[][] gains, double[,,] costs)
    {
        var (states, slots) = (gains.Length, gains[0].Length);
        var before = new byte[slots, states];
        var (totals, next) = (new double[states], new double[states]);
        Array.Fill(totals, double.NegativeInfinity);
        totals[last] = 0;
        for (var slot = 0; slot < slots; slot++)
        {
            for (var state = 0; state < states; state++)
            {
                var (best, from) = (double.NegativeInfinity, 0);
                for (var earlier = 0; earlier < states; earlier++)
                {
                    var total = totals[earlier] - costs[slot, earlier, state];
                    if (total > best)
                        (best, from) = (total, earlier);
                }

                (next[state], before[slot, state]) = (best + gains[state][slot], (byte)from);
            }

            (totals, next) = (next, totals);
        }

        var chosen = new int[slots];
        for (var (slot, state) = (slots - 1, last); slot >= 0; state = before[slot--, state])
            chosen[slot] = state;
        return (chosen, totals[last]);
    }
}
