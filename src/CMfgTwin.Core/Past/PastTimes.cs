namespace CMfgTwin.Core;

/// <summary>
/// Fills in the times that a state leaves out. A step with one of its times took its nominal time. One with neither ended
/// as late as it can have. No time that is filled in contradicts one that is stated.
/// </summary>
internal sealed class PastTimes(List<PastOperation> all, Network network, double now)
{
    /// <summary>The starts that are stated for each unit, in order.</summary>
    private readonly Dictionary<(int Service, int Unit), double[]> starts = all.Where(step => step.StatedStart is not null)
        .GroupBy(step => UnitOf(step, network), step => step.StatedStart ?? 0)
        .Where(unit => unit.Key.Unit != PastOperation.NoUnit)
        .ToDictionary(unit => unit.Key, unit => unit.Distinct().Order().ToArray());

    private readonly ILookup<(int Service, int Unit), double?> runningSince = all.Where(step => !step.IsFinished)
        .Where(step => UnitOf(step, network).Unit != PastOperation.NoUnit)
        .ToLookup(step => UnitOf(step, network), step => step.StatedStart);

    /// <summary>For the listed steps of one order, each after those that it waits for.</summary>
    public void FillIn(List<PastOperation> steps, StepLayout layout)
    {
        var listed = steps.ToDictionary(operation => operation.StepNumber);
        var links = layout.Links.FindAll(link => listed.ContainsKey(link.From) && listed.ContainsKey(link.To));
        var before = links.ToLookup(link => listed[link.To], link => listed[link.From]);
        var after = links.ToLookup(link => listed[link.From], link => listed[link.To]);
        var exits = layout.Links.Where(link => link.To == Link.Outside).Select(link => link.From).ToHashSet();
        double FirstNextStart(PastOperation step) => after[step].Select(next => next.Start).Append(now).Min();

        // Backwards: the latest that each step can have started, by the stated times alone.
        foreach (var step in Enumerable.Reverse(steps))
            step.Start = step.StatedStart ?? step.StatedEnd ?? FirstNextStart(step);

        // Forwards: the earliest that each can have started, and the ends that follow from stated times.
        var earliest = new Dictionary<PastOperation, double>();
        foreach (var step in steps)
        {
            earliest[step] = before[step].Select(maker => maker.End).Append(Ticks.From(step.Order.Release)).Max();
            step.End = step.StatedEnd ?? earliest[step];
            if (step is { StatedStart: { } start, StatedEnd: null })
                step.End = EndAfter(step, start, FirstNextStart(step));
        }

        // Backwards again: all else.
        foreach (var step in Enumerable.Reverse(steps))
        {
            if (!step.IsFinished)
            {
                (step.Start, step.End) = (step.StatedStart ?? now, now);
                continue;
            }

            if (step is { StatedStart: null, StatedEnd: null })
            {
                var latest = Math.Min(FirstNextStart(step), runningSince[UnitOf(step, network)].Min() ?? now);
                if (exits.Contains(step.StepNumber))
                    latest = Math.Min(latest, EndThatMeetsDate(step, earliest[step]));
                step.End = Math.Max(earliest[step], latest);
            }

            step.Start = step.StatedStart ?? Math.Min(step.End, Math.Max(earliest[step], NominalStart(step)));
        }

        foreach (var step in steps)
            step.Turn = before[step].Where(maker => maker.End == step.End).Select(maker => maker.Turn).Append(step.Turn).Max();
    }

    private static (int Service, int Unit) UnitOf(PastOperation step, Network network) =>
        (step.Lane.Service, step.Stated.Unit ?? (network.Services[step.Lane.Service].Capacity == 1 ? 1 : PastOperation.NoUnit));

    /// <summary>Work that began in closed hours ran by the clock until the next shift.</summary>
    private static double NominalEnd(PastOperation step, double start)
    {
        var overtime = Math.Min(step.NominalTicks, step.Lane.NextOpen(start) - start);
        return step.Lane.EndOf(start + overtime, step.Splits, step.NominalTicks - overtime);
    }

    private static double NominalStart(PastOperation step) =>
        step is { Splits: true, Lane.Hours: { } hours } && step.End > 0 && hours.NextOpen(step.End - 1) < step.End
            ? hours.LatestStart(step.End, step.NominalTicks)
            : step.End - step.NominalTicks;

    /// <summary>Its nominal end, unless its next step or its unit's next work started sooner.</summary>
    private double EndAfter(PastOperation step, double start, double nextStepStart)
    {
        var onUnit = starts.GetValueOrDefault(UnitOf(step, network), [start]);
        var next = Array.BinarySearch(onUnit, start) + 1;
        return Math.Min(NominalEnd(step, start), Math.Min(nextStepStart, next < onUnit.Length ? onUnit[next] : now));
    }

    /// <summary>Nothing shows that an order with a date in the past was late, unless it cannot have been done in time.</summary>
    private double EndThatMeetsDate(PastOperation last, double earliestStart)
    {
        var date = Ticks.From(Math.Min(last.Order.Due ?? Ticks.Never, last.Order.Deadline ?? Ticks.Never));
        if (date >= now)
            return now;
        var trip = network.TravelAt(Level.Nominal).Time(network.PlaceOf[last.Lane.Service], network.Destination);
        return Math.Max(date - trip, NominalEnd(last, earliestStart));
    }
}
