namespace CMfgTwin.Studies;

/// <summary>The hours of a week in which there is work, in slots of five minutes from Monday at 00:00.</summary>
internal sealed class WeeklyHours
{
    public const double SlotLength = 300;
    public const int SlotsPerHour = 12;
    public const int SlotsPerDay = 24 * SlotsPerHour;
    public const int Slots = Week.Days * SlotsPerDay;

    /// <summary>A closed stretch of this length parts two working days. A shorter one is a break.</summary>
    public const double ShortestNight = 3 * Week.Hour;

    private const double ShortestShift = 2 * Week.Hour;

    private readonly bool[] open;
    private readonly int[] openBefore = new int[Slots + 1];

    public WeeklyHours(bool[] open)
    {
        this.open = open;
        for (var slot = 0; slot < Slots; slot++)
            openBefore[slot + 1] = openBefore[slot] + (open[slot] ? 1 : 0);
    }

    public static WeeklyHours RoundTheClock { get; } = new([.. Enumerable.Repeat(true, Slots)]);

    public bool IsRoundTheClock => openBefore[Slots] == Slots;

    /// <summary>The most working time in any 24 hours.</summary>
    public double LongestDay =>
        Enumerable.Range(0, Slots).Max(slot => OpenBetween(slot * SlotLength, slot * SlotLength + Week.Day));

    /// <summary>The mean working time from one night to the next.</summary>
    public double MeanDay => openBefore[Slots] * SlotLength / Math.Max(1, Runs(isOpen: false).Count(IsNight));

    /// <summary>The times of day at which it opens or closes, each once.</summary>
    public IEnumerable<(int SlotOfDay, bool Opens)> Edges =>
        Enumerable
            .Range(0, Slots)
            .Where(slot => this[slot] != this[slot - 1])
            .Select(slot => (slot % SlotsPerDay, this[slot]))
            .Distinct();

    /// <summary>Whether a slot is open. Those of other weeks count as well.</summary>
    public bool this[int slot] => open[(slot % Slots + Slots) % Slots];

    /// <summary>The slot in which work that starts at a local time begins.</summary>
    public static int SlotAfter(double local) => (int)(Week.Within(Week.Length, local) / SlotLength) % Slots;

    /// <summary>The slot in which work that ends at a local time was last done.</summary>
    public static int SlotBefore(double local) =>
        ((int)Math.Ceiling(Week.Within(Week.Length, local) / SlotLength) + Slots - 1) % Slots;

    public bool IsSameAs(WeeklyHours other) => open.AsSpan().SequenceEqual(other.open);

    public double OpenBetween(double from, double to) => OpenUntil(to) - OpenUntil(from);

    /// <summary>How many slots in a row are as this one, going forwards (1) or backwards (-1).</summary>
    public int RunFrom(int slot, int direction)
    {
        var length = 1;
        while (length < Slots && this[slot + direction * length] == this[slot])
            length++;
        return length;
    }

    /// <summary>The stretches that are open, or those that are closed.</summary>
    public IEnumerable<(int First, int Length)> Runs(bool isOpen) =>
        Enumerable
            .Range(0, Slots)
            .Where(slot => open[slot] == isOpen && this[slot - 1] != isOpen)
            .Select(slot => (slot, RunFrom(slot, 1)));

    /// <summary>Those of different days that begin at the same time and last alike are one group.</summary>
    public IEnumerable<IEnumerable<(int First, int Length)>> Breaks() =>
        Runs(isOpen: false).Where(closed => !IsNight(closed)).GroupBy(closed => (closed.First % SlotsPerDay, closed.Length));

    /// <summary>The share of some counts, by slot, that lies in closed hours.</summary>
    public double ShareOutside(double[] counts) => counts.Where((_, slot) => !open[slot]).Sum() / counts.Sum();

    public WeeklyHours With(IEnumerable<(int First, int Length)> runs, bool isOpen)
    {
        bool[] changed = [.. open];
        foreach (var slot in runs.SelectMany(run => Enumerable.Range(run.First, run.Length)))
            changed[slot % Slots] = isOpen;
        return new WeeklyHours(changed);
    }

    /// <summary>The same hours, with each working day ending so much later.</summary>
    public WeeklyHours Longer(double seconds) =>
        With(Runs(isOpen: false).Where(IsNight).Select(night => (night.First, (int)(seconds / SlotLength))), isOpen: true);

    /// <summary>Each working day with the hours of all the others too. Work round the clock stays as it is.</summary>
    public WeeklyHours WithEvenDays()
    {
        bool OnSomeDay(int slot) => Enumerable.Range(0, Week.Days).Any(day => this[slot + day * SlotsPerDay]);
        bool IsWorked((int First, int Length) run) => Enumerable.Range(run.First, run.Length).Any(slot => this[slot]);

        var daily = new WeeklyHours([.. Enumerable.Range(0, Slots).Select(OnSomeDay)]);
        return With(daily.Runs(isOpen: true).Where(IsWorked), isOpen: true);
    }

    /// <summary>Without the working days that are too short to be a shift. Their work is overtime.</summary>
    public WeeklyHours WithoutSlivers()
    {
        var days = With(Runs(isOpen: false).Where(closed => !IsNight(closed)), isOpen: true).Runs(isOpen: true);
        return With(days.Where(day => day.Length * SlotLength < ShortestShift), isOpen: false);
    }

    /// <summary>Days with the same hours share a shift. Work that goes on for more than a day is cut at midnight.</summary>
    public List<Shift> Shifts() =>
        [
            .. Runs(isOpen: true)
                .SelectMany(run => ByDay(run.First, run.First + run.Length))
                .GroupBy(
                    part => (From: part.From % SlotsPerDay, Length: part.To - part.From),
                    part => part.From % Slots / SlotsPerDay
                )
                .OrderBy(shift => (shift.Min(), shift.Key.From))
                .Select(shift => new Shift(
                    [.. shift.Order().Select(day => Week.DayOf(day))],
                    TimeSpan.FromSeconds(shift.Key.From * SlotLength),
                    TimeSpan.FromSeconds(((shift.Key.From + shift.Key.Length - 1) % SlotsPerDay + 1) * SlotLength)
                )),
        ];

    public static bool IsNight((int First, int Length) closed) => closed.Length * SlotLength >= ShortestNight;

    private static IEnumerable<(int From, int To)> ByDay(int from, int to)
    {
        if (to - from < SlotsPerDay)
            return [(from, to)];
        var days = Enumerable.Range(from / SlotsPerDay, (to - 1) / SlotsPerDay - from / SlotsPerDay + 1);
        return days.Select(day => (Math.Max(from, day * SlotsPerDay), Math.Min(to, (day + 1) * SlotsPerDay)));
    }

    private double OpenUntil(double local)
    {
        var slot = SlotAfter(local);
        var inSlot = open[slot] ? Week.Within(SlotLength, local) : 0;
        return (Math.Floor(local / Week.Length) * openBefore[Slots] + openBefore[slot]) * SlotLength + inSlot;
    }
}
