namespace CMfgTwin.Simulation;

/// <summary>What the tracers ask of a finished replication.</summary>
internal static class Hindsight
{
    public static PartState LastDelivered(this OrderState order)
    {
        PartState? last = null;
        foreach (var part in order.Parts)
        {
            if (part.Status == PartStatus.Delivered && (last is null || part.Since > last.Since))
                last = part;
        }

        return last ?? order.Parts[^1];
    }

    /// <summary>Among those that were needed.</summary>
    public static PartState LastToArrive(this StepState step)
    {
        var parts = step.Order.Parts;
        var last = parts[step.Step.Inbound[0]];
        foreach (var link in step.Step.Inbound.AsSpan(1))
        {
            var part = parts[link];
            if (part.IsNeeded == last.IsNeeded ? part.Since >= last.Since : part.IsNeeded)
                last = part;
        }

        return last;
    }

    /// <summary>For a step that was finished before the replication began.</summary>
    public static Attempt PastAttempt(StepState step, UnitState unit) =>
        new(step, unit, step.Start.At)
        {
            End = step.End,
            Worked = step.Worked,
            Outcome = EventKind.StepEnded,
        };

    /// <summary>Those that end after a time. They must be in order, and must not overlap.</summary>
    public static ReadOnlySpan<(double From, double To)> After(this ReadOnlySpan<(double From, double To)> downtimes, double time)
    {
        var (low, high) = (0, downtimes.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (downtimes[middle].To > time)
                high = middle;
            else
                low = middle + 1;
        }

        return downtimes[low..];
    }

    public static double MadeAt(this Logbook logbook, PartState part)
    {
        if (part.Maker is { } maker)
            return maker.End;
        if (part.Order.Delay is null)
            return part.Order.Order.Release;

        // Late material was there when it set out on its first trip.
        var there = part.Since;
        for (var trip = logbook.LastTripOf(part); trip != Logbook.None; trip = logbook.TripAt(trip).Earlier)
            there = logbook.TripAt(trip).From;
        return there;
    }

    public static double? LastArrivalBy(this Logbook logbook, PartState part, double time)
    {
        for (var trip = logbook.LastTripOf(part); trip != Logbook.None; trip = logbook.TripAt(trip).Earlier)
        {
            if (logbook.TripAt(trip).To <= time)
                return logbook.TripAt(trip).To;
        }

        return null;
    }
}
