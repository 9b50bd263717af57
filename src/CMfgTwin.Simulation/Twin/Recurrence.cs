namespace CMfgTwin.Simulation;

/// <summary>Draws when disruptions happen, and stops a replication that has too many.</summary>
internal sealed class Recurrence(ShopFloor floor)
{
    private const int MostDisruptions = 1_000_000;

    private int count;

    /// <summary>Each time that a disruption happens, with its number from 0. A gap counts from when the next is asked for.</summary>
    public IEnumerable<(double Time, int Occurrence)> Times(Timing timing, Rhythm rhythm)
    {
        var (time, occurrence) = rhythm.FirstIn(floor.Future);
        var until = Ticks.From(timing.Until ?? 5 * Faults.LongestTime);
        for (var latest = Ticks.From(5 * Faults.LongestTime); time <= latest; latest = until)
        {
            yield return (time, occurrence++);
            time = timing.Every is null ? Ticks.Never : floor.Clock.Now + Gap(timing.Every, rhythm.Key, occurrence);
        }
    }

    public double Gap(Estimate every, ulong key, int occurrence) =>
        ++count <= MostDisruptions
            ? Ticks.From(floor.Future.Draw(every, DrawKey.Gap(key, occurrence)))
            : throw new InputException(
                "disruptions",
                $"one replication has more than {MostDisruptions} disruptions. Give \"every\" a longer time, or \"until\" an earlier one."
            );
}
