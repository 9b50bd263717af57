namespace CMfgTwin.Solvers;

/// <summary>
/// One number for the methods that need one: the weighted sum of how far, as a share, each objective is from the best
/// value seen. It also keeps the non-dominated candidates that it sees, which the search itself never reads.
/// </summary>
internal sealed class RelativeScore(PaperRun run)
{
    private readonly double[] best = [.. Enumerable.Repeat(double.PositiveInfinity, run.Axes)];
    private readonly double[] leastAboveZero = [.. Enumerable.Repeat(double.PositiveInfinity, run.Axes)];
    private readonly List<Candidate> seen = [];

    public double[] Weights { get; } = [.. run.Problem.Weights];

    public IReadOnlyList<Candidate> Front => seen;

    public T See<T>(T candidate)
        where T : Candidate
    {
        for (var axis = 0; axis < best.Length; axis++)
        {
            var value = candidate.Fitness.Values[axis];
            best[axis] = Math.Min(best[axis], value);
            if (Rounding.Exceeds(Math.Abs(value), 0))
                leastAboveZero[axis] = Math.Min(leastAboveZero[axis], Math.Abs(value));
        }

        Layers.Admit(seen, candidate, best.Length);
        return candidate;
    }

    /// <summary>0 at the best values seen. Where the best is itself 0, the least other value stands in as the unit.</summary>
    public double Of(Candidate candidate)
    {
        var score = 0.0;
        for (var axis = 0; axis < best.Length; axis++)
        {
            score +=
                Weights[axis]
                * (candidate.Fitness.Values[axis] - best[axis])
                / (Rounding.Exceeds(Math.Abs(best[axis]), 0) ? Math.Abs(best[axis]) : leastAboveZero[axis]);
        }

        return score;
    }

    /// <summary>Negative if the first is better: by tier, then by score, then by changes.</summary>
    public int Compare(Candidate first, Candidate second) =>
        first.Fitness.CompareTier(second.Fitness) is not 0 and var tier ? tier
        : Of(first).CompareTo(Of(second)) is not 0 and var order ? order
        : first.Fitness.Changes.CompareTo(second.Fitness.Changes);

    public T BestOf<T>(IEnumerable<T> candidates)
        where T : Candidate => candidates.Aggregate((held, next) => Compare(next, held) < 0 ? next : held);

    /// <summary>The children, with the best parent in place of the worst of them.</summary>
    public List<T> WithElite<T>(List<T> children, List<T> parents)
        where T : Candidate
    {
        if (children.Count > 1)
            children.Remove(children.Aggregate((held, next) => Compare(next, held) > 0 ? next : held));
        return [BestOf(parents), .. children];
    }

    /// <summary>
    /// A wheel on which each has a share in proportion to the reciprocal of its value: for the makespan alone, to 1 / makespan.
    /// Excess over the limits and urgent lateness add to the value.
    /// </summary>
    public Func<T> Roulette<T>(IReadOnlyList<T> members)
        where T : Candidate
    {
        var leastLate = members.Min(member => member.Fitness.UrgentLateness);
        var (cumulative, sum) = (new double[members.Count], 0.0);
        for (var index = 0; index < cumulative.Length; index++)
        {
            var fitness = members[index].Fitness;
            var lateness = fitness.UrgentLateness > leastLate ? 1 - leastLate / fitness.UrgentLateness : 0;
            cumulative[index] = sum +=
                1 / (1 + Of(members[index]) + (fitness.Violation > 0 ? 1 + fitness.Violation : 0) + lateness);
        }

        return () =>
            Array.BinarySearch(cumulative, run.Random.Share() * sum) is var found && found >= 0
                ? members[found]
                : members[Math.Min(~found, members.Count - 1)];
    }
}
