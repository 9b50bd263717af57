using System.Collections;

namespace CMfgTwin.Solvers;

/// <summary>Non-dominated sorting. A plan of a better tier, with less urgent lateness or less excess, dominates whatever its objectives.</summary>
internal static class Layers
{
    /// <summary>Negative if the first dominates, positive if the second does, and otherwise 0.</summary>
    public static int Dominance(in Fitness first, in Fitness second, int axes)
    {
        if (first.CompareTier(second) is not 0 and var tier)
            return tier;
        var (isBetter, isWorse) = (false, false);
        for (var axis = 0; axis < axes; axis++)
        {
            isBetter |= Rounding.Exceeds(second.Values[axis], first.Values[axis]);
            isWorse |= Rounding.Exceeds(first.Values[axis], second.Values[axis]);
        }

        return isBetter == isWorse ? 0
            : isBetter ? -1
            : 1;
    }

    public static List<List<T>> Sort<T>(IReadOnlyList<T> members, int axes)
        where T : Ranked => Sort(members, (first, second) => Dominance(first.Fitness, second.Fitness, axes));

    /// <summary>Gives each member its rank. The relation may have cycles: the members of one that nothing else dominates share a layer.</summary>
    public static List<List<T>> Sort<T>(IReadOnlyList<T> members, Comparison<T> dominance)
        where T : Ranked
    {
        var (count, dominators) = (members.Count, new int[members.Count]);
        var dominates = new bool[count * count];
        for (var first = 0; first < count; first++)
        {
            for (var second = first + 1; second < count; second++)
            {
                if (dominance(members[first], members[second]) is not (not 0 and var order))
                    continue;
                var (winner, loser) = order < 0 ? (first, second) : (second, first);
                dominates[winner * count + loser] = true;
                dominators[loser]++;
            }
        }

        var layers = new List<List<T>>();
        var left = Enumerable.Range(0, count).ToList();
        while (left.Count > 0)
        {
            var layer = left.FindAll(member => dominators[member] == 0) is { Count: > 0 } free
                ? free
                : LeadingCycles(left, dominates, count);
            foreach (var member in layer)
                (members[member].Rank, dominators[member]) = (layers.Count, -1);
            left.RemoveAll(member => dominators[member] < 0);
            foreach (var winner in layer)
            {
                foreach (var loser in left)
                    dominators[loser] -= dominates[winner * count + loser] ? 1 : 0;
            }

            layers.Add(layer.ConvertAll(member => members[member]));
        }

        return layers;
    }

    /// <summary>
    /// The elitist step of all the NSGAs: whole layers while they fit, and then the pick of the next. Ties go to the
    /// newer. Copies of one schedule come last, since they would crowd out the others where there are few plans.
    /// </summary>
    public static List<T> Survive<T>(
        IEnumerable<T> pool,
        int size,
        Func<List<T>, List<List<T>>> sort,
        Func<List<T>, List<T>, int, IEnumerable<T>> pick
    )
        where T : Ranked
    {
        var distinct = new List<T>();
        var copies = new List<T>();
        var seen = new HashSet<ulong>();
        foreach (var member in pool.Reverse())
            (member.Key is not { } key || seen.Add(key) ? distinct : copies).Add(member);
        var (survivors, layers) = (new List<T>(size), sort(distinct));
        foreach (var layer in layers.TakeWhile(_ => survivors.Count < size))
        {
            survivors.AddRange(
                survivors.Count + layer.Count <= size ? layer : [.. pick(survivors, layer, size - survivors.Count)]
            );
        }

        copies.ForEach(copy => copy.Rank = layers.Count);
        survivors.AddRange(copies.Take(size - survivors.Count));
        return survivors;
    }

    /// <summary>Keeps a list free of dominated members and of copies.</summary>
    public static void Admit<T>(List<T> front, T newcomer, int axes)
        where T : Ranked
    {
        if (front.Exists(member => member.Fitness.Outdoes(newcomer.Fitness, axes)))
            return;
        front.RemoveAll(member => newcomer.Fitness.Outdoes(member.Fitness, axes));
        front.Add(newcomer);
    }

    /// <summary>Of two members drawn at random, the one of the lower rank, and then the less crowded.</summary>
    public static T Tournament<T>(IReadOnlyList<T> members, RandomStream random)
        where T : Ranked
    {
        var (first, second) = (random.Pick(members), random.Pick(members));
        return second.Rank < first.Rank || (second.Rank == first.Rank && second.Crowding > first.Crowding) ? second : first;
    }

    /// <summary>The members that reach, by a chain of dominance, all those that reach them.</summary>
    private static List<int> LeadingCycles(List<int> left, bool[] dominates, int count)
    {
        var reaches = left.ConvertAll(winner => new BitArray(left.Select(loser => dominates[winner * count + loser]).ToArray()));
        for (var via = 0; via < left.Count; via++)
        {
            foreach (var row in reaches.Where(row => row[via]))
                row.Or(reaches[via]);
        }

        return
        [
            .. left.Where(
                (_, member) => Enumerable.Range(0, left.Count).All(other => !reaches[other][member] || reaches[member][other])
            ),
        ];
    }
}
