namespace CMfgTwin.Solvers;

/// <summary>
/// The best plans seen: of the best tier, none dominated, and no two at one point. It copies what it keeps into
/// solutions that it reuses.
/// </summary>
internal sealed class Archive(Problem problem)
{
    private readonly int axes = problem.Objectives.Length;
    private readonly Stack<Solution> spare = [];
    private Fitness[] points = new Fitness[4];
    private Solution[] solutions = new Solution[4];

    public int Count { get; private set; }

    public ref readonly Fitness FitnessOf(int member) => ref points[member];

    public Solution SolutionOf(int member) => solutions[member];

    /// <summary>Whether a plan would add nothing. The hint is the member that said so last, and is asked first.</summary>
    public bool Covers(in Fitness fitness, ref int hint)
    {
        if (Count == 0)
            return false;
        if (points[0].CompareTier(fitness) is not 0 and var tier)
            return tier < 0;
        if (hint < Count && points[hint].Covers(fitness, axes))
            return true;
        for (hint = 0; hint < Count; hint++)
        {
            if (points[hint].Covers(fitness, axes))
                return true;
        }

        return false;
    }

    public bool Offer(in Fitness fitness, Solution solution)
    {
        var hint = 0;
        if (Covers(fitness, ref hint))
            return false;
        if (Count > 0 && points[0].CompareTier(fitness) > 0)
            Clear();
        for (var member = Count - 1; member >= 0; member--)
        {
            if (fitness.Covers(points[member], axes))
                Remove(member);
        }

        if (Count == points.Length)
        {
            Array.Resize(ref points, 2 * Count);
            Array.Resize(ref solutions, 2 * Count);
        }

        points[Count] = fitness;
        solutions[Count] = spare.TryPop(out var copy) ? copy : new Solution(problem);
        solutions[Count++].CopyFrom(solution);
        return true;
    }

    public void OfferAll(Archive other)
    {
        for (var member = 0; member < other.Count; member++)
            Offer(other.points[member], other.solutions[member]);
    }

    public void Clear()
    {
        while (Count > 0)
            Remove(Count - 1);
    }

    public (double Best, double Worst) RangeOf(int axis)
    {
        var (best, worst) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (ref readonly var point in points.AsSpan(0, Count))
        {
            best = Math.Min(best, point.Values[axis]);
            worst = Math.Max(worst, point.Values[axis]);
        }
        return (best, worst);
    }

    /// <summary>Keeps the preferred plan and the best in each objective, then always the one farthest from those kept.</summary>
    public void ThinTo(int size)
    {
        if (Count <= size)
            return;
        var members = Enumerable.Range(0, Count).ToArray();
        var ranges = Enumerable.Range(0, axes).Select(RangeOf).ToArray();
        var scaled = members
            .Select(member =>
                ranges
                    .Select(
                        (range, axis) => (points[member].Values[axis] - range.Best) / Math.Max(range.Worst - range.Best, 1e-300)
                    )
                    .ToArray()
            )
            .ToArray();
        var weights = problem.Weights;
        var anchors = Enumerable
            .Range(0, axes)
            .Select(axis => members.MinBy(member => scaled[member][axis]))
            .Append(members.MinBy(member => scaled[member].Zip(weights, (value, weight) => value * weight).Sum()))
            .Distinct()
            .ToArray();

        var distance = new double[Count];
        Array.Fill(distance, double.PositiveInfinity);
        for (var kept = 0; kept < Math.Max(size, anchors.Length); kept++)
        {
            var next = kept < anchors.Length ? anchors[kept] : Array.IndexOf(distance, distance.Max());
            foreach (var member in members)
                distance[member] = Math.Min(distance[member], MathNet.Numerics.Distance.SSD(scaled[member], scaled[next]));
            distance[next] = -1;
        }

        for (var member = Count - 1; member >= 0; member--)
        {
            if (distance[member] >= 0)
                Remove(member);
        }
    }

    public SearchProgress ToProgress(double share, long evaluations) =>
        new(
            share,
            evaluations,
            [
                .. points
                    .Take(Count)
                    .Select(point =>
                        problem.Objectives.Select((objective, axis) => objective.Sign() * point.Values[axis]).ToArray()
                    ),
            ]
        )
        {
            Tier = points[0].Tier,
        };

    public Front ToFront(long evaluations, bool isExact)
    {
        var best = problem.Model.Network.HasPools ? Settled() : this;
        return new(
            Enumerable.Range(0, best.Count).Select(member => new Plan(problem, best.solutions[member], best.points[member]))
        )
        {
            Evaluations = evaluations,
            IsExact = isExact && (best == this || !problem.Measures(Objective.LoadBalance)),
        };
    }

    private Archive Settled()
    {
        var settled = new Archive(problem);
        var evaluator = new Evaluator(problem);
        for (var member = 0; member < Count; member++)
        {
            var solution = solutions[member].Clone();
            if (evaluator.Settle(solution) is var fitness && fitness.CompareTier(points[member]) <= 0)
                settled.Offer(fitness, solution);
            else
                settled.Offer(points[member], solutions[member]);
        }

        return settled;
    }

    private void Remove(int member)
    {
        spare.Push(solutions[member]);
        Count--;
        (points[member], solutions[member]) = (points[Count], solutions[Count]);
    }
}
