namespace CMfgTwin.Core;

/// <summary>
/// Fills in the times that a state leaves out. A step with one of its times took its nominal time. One with neither ended
/// as late as it can have. No time that is filled in contradicts one that is stated.
/// </summary>
internal sealed class PastTimes(List<PastOperation> all, Network network, double now, Estimate? waitBetween)
{
    /// <summary>The starts that are stated for each unit, in order.</summary>
    private readonly Dictionary<(int Service, int Unit), double[]> starts = all.Where(step => step.StatedStart is not null)
        .GroupBy(step => UnitOf(step, network), step => step.StatedStart ?? 0)
        .Where(unit => unit.Key.Unit != PastOperation.NoUnit)
        .ToDictionary(unit => unit.Key, unit => unit.Distinct().Order().ToArray());

    private readonly ILookup<(int Service, int Unit), double?> runningSince = all.Where(step => !step.IsFinished)
        .Where(step => UnitOf(step, network).Unit != PastOperation.NoUnit)
        .ToLookup(step => UnitOf(step, network), step => step.StatedStart);

    /// <summary>For the listed steps of one order, each after those that it waits for. Others may be set aside.</summary>
    public List<PastConflict> FillIn(List<PastOperation> steps, IEnumerable<PastWork> setAside, StepLayout layout)
    {
        var listed = steps.ToDictionary(operation => operation.StepNumber);
        var links = layout
            .Links.Where(link => listed.ContainsKey(link.From) && listed.ContainsKey(link.To))
            .Select(link => new PastLink(listed[link.From], listed[link.To], Handover.Of(link, layout, waitBetween)))
            .ToList();
        var before = links.ToLookup(link => link.Next);
        var after = links.ToLookup(link => link.Maker);
        var exits = layout.Links.Where(link => link.To == Link.Outside).Select(link => link.From).ToHashSet();
        double FirstOfNext(PastOperation step, Func<PastLink, double> time) => after[step].Select(time).Append(now).Min();
        double LastMade(PastOperation step) => before[step].Select(link => link.Maker.End).Append(-Ticks.Never).Max();

        // Backwards: the latest that each step can have started and ended, by the stated times alone.
        var latestEnd = new Dictionary<PastOperation, double>();
        foreach (var step in Enumerable.Reverse(steps))
        {
            latestEnd[step] = step.StatedEnd ?? FirstOfNext(step, link => link.Overlaps ? latestEnd[link.Next] : link.Next.Start);
            step.Start = step.StatedStart ?? Math.Min(latestEnd[step], FirstOfNext(step, link => link.Next.Start));
        }

        // Forwards: the earliest that each can have started, and the ends that follow from stated times.
        var earliest = new Dictionary<PastOperation, double>();
        foreach (var step in steps)
        {
            var release = Math.Max(step.Order.Release, step.Stated.IsAssumed ? -Ticks.Never : step.Laid.Step.EarliestStart);
            earliest[step] = Math.Max(LastMade(step), Ticks.From(release));
            step.End = step.StatedEnd ?? earliest[step];
            if (step is { StatedStart: { } start, StatedEnd: null, IsFinished: true })
                step.End = Math.Max(LastMade(step), EndAfter(step, start, latestEnd[step]));
        }

        var conflicts = steps
            .Select(step => ConflictWithBatch(step, earliest[step], FirstOfNext(step, link => link.Next.Start)))
            .OfType<PastConflict>()
            .ToList();

        // Backwards again: all else.
        foreach (var step in Enumerable.Reverse(steps))
        {
            if (!step.IsFinished)
            {
                step.Start = step.StatedStart ?? Math.Max(earliest[step], FirstOfNext(step, StartForFirstPieces));
                step.Start = Math.Min(step.Start, FirstOfNext(step, link => link.Next.Start));
                step.End = now;
                continue;
            }

            if (step is { StatedStart: null, StatedEnd: null })
            {
                var latest = FirstOfNext(step, link => link.Next.Start - link.Handover.WaitAt(Level.Nominal));
                latest = Math.Min(latest, runningSince[UnitOf(step, network)].Min() ?? now);
                latest = Math.Min(latest, FirstStartAfter(step, setAside, layout));
                if (exits.Contains(step.StepNumber))
                    latest = Math.Min(latest, EndThatMeetsDate(step, earliest[step]));
                step.End = Math.Max(earliest[step], latest);
            }

            var latestStart = Math.Min(step.End, FirstOfNext(step, link => link.Next.Start));
            step.Start = step.StatedStart ?? Math.Min(latestStart, Math.Max(earliest[step], NominalStart(step)));
        }

        foreach (var step in steps)
        {
            var makers = before[step].Select(link => link.Maker).Where(maker => maker.End == step.End);
            step.Turn = makers.Select(maker => maker.Turn).Append(step.Turn).Max();
        }

        return conflicts;
    }

    /// <summary>The first stated start of the steps that follow one and are set aside. Never, if there is none.</summary>
    private static double FirstStartAfter(PastOperation step, IEnumerable<PastWork> setAside, StepLayout layout)
    {
        var links = layout.Links.Where(link => link.From == step.StepNumber && link.To != Link.Outside);
        bool Follows(PastWork work) =>
            links.Any(link => layout.Steps[link.To].Step.Id == work.Step && layout.Steps[link.To].Pass == work.Pass);
        return Ticks.From(setAside.Where(Follows).Min(work => work.Start) ?? Ticks.Never);
    }

    /// <summary>A time that another member of its batch states may not suit its own order. Null if all is well.</summary>
    private static PastConflict? ConflictWithBatch(PastOperation step, double earliestStart, double latestEnd)
    {
        var batch = $"its batch on {step.Stated.Service}";
        if (step.Stated.Start is null && step.StatedStart < earliestStart)
            return new(step, "start", $"{step.Name} was not ready at {step.Batch?.Start}, when {batch} started.");
        if (step.Stated.End is null && step.StatedEnd > latestEnd)
            return new(step, "end", $"the step after {step.Name} started before {batch} ended at {step.Batch?.End}.");
        return null;
    }

    /// <summary>The last start from which the maker's first pieces are ready when the next step starts.</summary>
    private static double StartForFirstPieces(PastLink link)
    {
        var made = link.Next.Start - link.Handover.WaitAt(Level.Nominal);
        var work = link.Handover.FirstWorkOf(link.Maker.NominalTicks);
        return link.Maker.Lane.Hours?.WithPast.LatestStart(made, work) ?? made - work;
    }

    private static (int Service, int Unit) UnitOf(PastOperation step, Network network) =>
        (step.Lane.Service, step.StatedUnit ?? (network.Services[step.Lane.Service].Capacity == 1 ? 1 : PastOperation.NoUnit));

    /// <summary>Work that began in closed hours ran by the clock until the next shift.</summary>
    private static double NominalEnd(PastOperation step, double start)
    {
        var overtime = Math.Min(step.NominalTicks, step.Lane.NextOpen(start) - start);
        return step.Lane.EndOf(start + overtime, step.Splits, step.NominalTicks - overtime);
    }

    private static double NominalStart(PastOperation step) =>
        step is { Splits: true, Lane.Hours.WithPast: { } hours }
        && step.End > hours.From
        && hours.NextOpen(step.End - 1) < step.End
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
        var wait = Ticks.From(last.Laid.Step.Wait?.Nominal ?? 0);
        return Math.Max(date - trip - wait, NominalEnd(last, earliestStart));
    }

    /// <summary>The way of a part between two steps that are listed.</summary>
    private sealed record PastLink(PastOperation Maker, PastOperation Next, Handover Handover)
    {
        public bool Overlaps => Handover.Overlaps && !Maker.Lane.HasBatches && !Next.Lane.HasBatches;
    }
}
