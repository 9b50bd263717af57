namespace CMfgTwin.Core;

/// <summary>A makespan that no plan can beat, because the steps that only some lanes can do must all pass through them.</summary>
/// <param name="problem">It must have no choices.</param>
/// <param name="figures">Its times.</param>
/// <param name="heads">Per option, its earliest start.</param>
/// <param name="tails">Per option, the least time from its end to its order's completion.</param>
internal sealed class WorkloadBound(Problem problem, Figures figures, double[] heads, double[] tails)
{
    /// <summary>Finding the sets of lanes that lie within each other takes time in the square of their number.</summary>
    private const int MostSetsCompared = 300;

    public double Makespan()
    {
        var groups = Enumerable
            .Range(0, problem.StepCount)
            .Where(step => !problem.Steps[step].Order.IsAbandoned)
            .SelectMany(ItemsOf)
            .GroupBy(item => item.Key, (_, items) => items.ToList())
            .ToList();
        if (groups.Count == 0)
            return 0;

        var bound = Through([.. groups.SelectMany(group => group[0].Lanes).Distinct()], [.. groups.SelectMany(group => group)]);
        foreach (var group in groups)
        {
            var lanes = group[0].Lanes;
            var within =
                groups.Count > MostSetsCompared
                    ? group
                    :
                    [
                        .. groups
                            .Where(other => Array.TrueForAll(other[0].Lanes, lane => Array.BinarySearch(lanes, lane) >= 0))
                            .SelectMany(other => other),
                    ];
            bound = Math.Max(bound, Through(lanes, within));
        }

        var grain = problem.Model.Network is { HasCalendars: false, HasSetups: false }
            ? Ticks.GreatestDivisor(figures.AllTimes())
            : 1;
        return Math.Ceiling(bound / grain) * grain;
    }

    /// <summary>Jackson's preemptive schedule: at each instant the item with the longest tail runs.</summary>
    private static double ThroughOneUnit(List<WorkItem> items)
    {
        var waiting = new PriorityQueue<WorkItem, double>();
        var now = 0.0;
        var bound = 0.0;
        foreach (var next in items.OrderBy(item => item.Head).Append(new WorkItem(0, [], Ticks.Never, 0, 0)))
        {
            while (now < next.Head && waiting.TryDequeue(out var item, out _))
            {
                if (now + item.Work <= next.Head)
                    bound = Math.Max(bound, now + item.Work + item.Tail);
                else
                    waiting.Enqueue(item with { Work = now + item.Work - next.Head }, -item.Tail);
                now += item.Work;
            }

            now = next.Head;
            waiting.Enqueue(next, -next.Tail);
        }

        return bound;
    }

    /// <summary>Each unit that is used begins with some item's head and ends with some item's tail.</summary>
    private double Through(int[] lanes, List<WorkItem> items)
    {
        var units = lanes.Sum(lane => problem.Model.Network.Lanes[lane].UnitCount);
        if (units == 1)
            return ThroughOneUnit(items);
        var sum = items.Sum(item => item.Work);
        var bound = Ticks.Never;
        var used = 0;
        foreach (
            var (head, tail) in items.Select(item => item.Head).Order().Zip(items.Select(item => item.Tail).Order()).Take(units)
        )
        {
            bound = Math.Min(bound, (sum += head + tail) / ++used);
        }

        return bound;
    }

    /// <summary>The step's work on its own service, and that of its first helper if it needs one in any case.</summary>
    private IEnumerable<WorkItem> ItemsOf(int step)
    {
        var options = problem.FirstOption[step]..problem.FirstOption[step + 1];
        WorkItem ItemOn(IEnumerable<int> some, double work)
        {
            int[] lanes = [.. some.Distinct().Order()];
            var key = lanes.Aggregate(0UL, (sum, lane) => Hashing.Combine(sum, (ulong)lane));
            return new WorkItem(key, lanes, heads[options].Min(), work, tails[options].Min());
        }

        yield return ItemOn(problem.LaneOf[options], problem.OptionsOf(step).Min(option => OwnShareOf(step, option)));
        if (problem.Traits.HasFlag(Traits.Helpers) && problem.OptionsOf(step).All(option => FirstHelperLane(option) is not null))
            yield return ItemOn(problem.OptionsOf(step).Select(FirstHelperLane).OfType<int>(), figures.Duration[options].Min());
    }

    /// <summary>In a batch, a step takes only its part of the unit's time.</summary>
    private double OwnShareOf(int step, int option)
    {
        if (!problem.IsOnBatchService(option))
            return figures.Duration[option];
        var room = problem.Steps[step].Room;

        // A batch may be overfull by a rounding error, so the share is taken a little lower.
        return Math.Floor(figures.Duration[option] * room / problem.LaneFor(option).Batch * (1 - 1e-6));
    }

    private int? FirstHelperLane(int option) =>
        problem.HelpersOf(option).Where(helper => !helper.IsForSetup).Select(helper => (int?)helper.Lane).FirstOrDefault();

    private sealed record WorkItem(ulong Key, int[] Lanes, double Head, double Work, double Tail);
}
