namespace CMfgTwin.Studies;

/// <summary>The week on a wall clock, from Monday at 00:00, in seconds.</summary>
internal static class Week
{
    public const int Days = 7;
    public const double Hour = 3600;
    public const double Day = 24 * Hour;
    public const double Length = Days * Day;

    /// <summary>The day from which <see cref="LogClock.LocalOf"/> counts.</summary>
    private static readonly DateOnly FirstMonday = new(1969, 12, 29);

    /// <summary>Day 0 is a Monday.</summary>
    public static DayOfWeek DayOf(long day) => (DayOfWeek)(((day + 1) % Days + Days) % Days);

    public static double MidnightOf(DateOnly date) => (date.DayNumber - FirstMonday.DayNumber) * Day;

    /// <summary>What is left after whole periods. Unlike %, it is never negative.</summary>
    public static double Within(double period, double local) =>
        Math.Clamp(local - Math.Floor(local / period) * period, 0, period);
}
