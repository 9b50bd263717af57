namespace CMfgTwin.Simulation;

/// <summary>Draws when disruptions happen, and stops a replication that has too many.</summary>
internal sealed class Recurrence(ShopFloor floor)
{
    private const int MostDisruptions = 1_000_000;

    private int count;

    /// <summary>When a disruption happens next, or null if it will not. A set time that is past when the twin starts is passed over.</summary>
    public double? Next(Timing timing, ulong key, int occurrence)
    {
        if (occurrence == 0 && timing.At is { } at && Ticks.From(at) >= floor.Clock.Now)
            return Ticks.From(at);
        var time = timing.Every is null ? Ticks.Never : floor.Clock.Now + Gap(timing.Every, key, occurrence);
        return time <= Ticks.From(timing.Until ?? 5 * Faults.LongestTime) ? time : null;
    }

    public double Gap(Estimate every, ulong key, int occurrence) =>
        ++count <= MostDisruptions
            ? Ticks.From(floor.Future.Draw(every, DrawKey.Gap(key, occurrence)))
            : throw new InputException(
                "disruptions",
                $"one replication has more than {MostDisruptions} disruptions. Give \"every\" a longer time, or \"until\" an earlier one."
            );
}
