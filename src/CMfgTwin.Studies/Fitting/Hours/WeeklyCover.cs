using static CMfgTwin.Studies.WeeklyHours;

namespace CMfgTwin.Studies;

/// <summary>Adds up stretches by slot of the week, in a constant time for each.</summary>
internal sealed class WeeklyCover
{
    private readonly double[] steps = new double[Slots];
    private readonly double[] parts = new double[Slots];
    private double wholeWeeks;

    public void Add(double from, double to)
    {
        wholeWeeks += Math.Floor(to / Week.Length) - Math.Floor(from / Week.Length);
        AddWeekUntil(to, 1);
        AddWeekUntil(from, -1);
    }

    public double[] BySlot()
    {
        var (seconds, rows) = (new double[Slots], wholeWeeks);
        for (var slot = Slots - 1; slot >= 0; rows += steps[slot--])
            seconds[slot] = Math.Max(0, rows * SlotLength + parts[slot]);
        return seconds;
    }

    private void AddWeekUntil(double local, int sign)
    {
        steps[SlotAfter(local)] += sign;
        parts[SlotAfter(local)] += sign * Week.Within(SlotLength, local);
    }
}
