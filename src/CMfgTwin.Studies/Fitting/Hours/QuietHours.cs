using static CMfgTwin.Studies.WeeklyHours;

namespace CMfgTwin.Studies;

/// <summary>
/// Finds the hours of the week in which next to nothing happens. It looks for a usual day, and then for the stretches of
/// the week that depart from it. Each edge has a cost in log-likelihood, which an empty stretch must earn.
/// </summary>
internal sealed class QuietHours
{
    /// <summary>An edge on the hour. With this cost, chance gives an even day a break in fewer than 1 of 100 logs.</summary>
    public const double EdgeCost = 5;

    /// <summary>Added for each step from the hour to the half hour, the quarter and five minutes.</summary>
    private const double OddTimeCost = 2;

    /// <summary>Added for an edge on one day alone: the logarithm of the seven days to choose from.</summary>
    private const double OneDayCost = 2;

    /// <summary>Leaving the usual day at one of its own edges, as a weekend does.</summary>
    private const double DayOffCost = 2.5;

    private const double ShortDayCost = EdgeCost + OneDayCost + DayOffCost;

    /// <summary>
    /// The rate in closed hours, as a share of that in open ones.
    /// Hours close below about a seventh of the usual.
    /// </summary>
    private const double Stray = 0.001;

    /// <summary>The same in a shop that is loose about its hours. They close below about a fifth of the usual.</summary>
    private const double LooseStray = 0.01;

    /// <summary>So many times the usual count is a pile, as at an opening. At least so many rows make one.</summary>
    private const double Pile = 5;

    /// <summary>
    /// In finding the usual rate, a time of day counts for at most so many times that rate, and a margin for chance.
    /// </summary>
    private const double MostOfUsual = 1.5;
    private const double ChanceMargin = 2;

    /// <summary>The rate, the usual day and the departures depend on each other, and settle within so many rounds.</summary>
    private const int Rounds = 4;

    /// <summary>A shop is loose about its hours if more than this share of what happens lies outside them.</summary>
    public const double Strict = 0.002;

    /// <summary>In a loose shop, what each edge on one day alone must earn, as a share of all observations.</summary>
    private const double LeastDeparture = 0.005;

    /// <summary>The slots on each side that a break is compared with.</summary>
    private const int BesideBreak = 2 * SlotsPerHour;

    private const int Usual = 0;
    private const int Closed = 1;
    private const int Open = 2;

    private static readonly int[] Grids = [SlotsPerHour, SlotsPerHour / 2, SlotsPerHour / 4];

    private readonly double[] exposure;
    private readonly bool[] isPile = new bool[SlotsPerDay];

    public QuietHours(Activity activity)
    {
        exposure = activity.Exposure;
        var (starts, ends) = (Daily(slot => activity.Starts[slot]), Daily(slot => activity.Ends[slot]));
        var pile = Pile * Math.Max(1, (double)activity.Count / starts.Count(count => count > 0));
        for (var slot = 0; slot < SlotsPerDay; slot++)
            isPile[slot] = starts[slot] >= pile || ends[Before(slot)] >= pile;
    }

    /// <summary>Sums the seven days.</summary>
    public static double[] Daily(Func<int, double> ofSlot)
    {
        var sums = new double[SlotsPerDay];
        for (var slot = 0; slot < Slots; slot++)
            sums[slot % SlotsPerDay] += ofSlot(slot);
        return sums;
    }

    /// <param name="counts">Independent observations, by slot of the week.</param>
    public WeeklyHours OpenGiven(double[] counts)
    {
        var hours = Search(counts, isLoose: false);
        if (hours.ShareOutside(counts) > Strict)
            hours = Search(counts, isLoose: true);
        return WithoutFalseBreaks(hours, counts).WithoutSlivers();
    }

    private static int Before(int slot) => (slot + SlotsPerDay - 1) % SlotsPerDay;

    /// <summary>
    /// A loose shop's edges are blurred.
    /// They are put on half hours, and a day that departs must matter to the week.
    /// </summary>
    private WeeklyHours Search(double[] counts, bool isLoose)
    {
        var stray = isLoose ? LooseStray : Stray;
        var oneDayCost = OneDayCost + (isLoose ? LeastDeparture * counts.Sum() : 0);
        double[] edgeCosts = [.. Enumerable.Range(0, SlotsPerDay).Select(slot => CostOfEdge(slot, isLoose))];
        var (hours, usualDay) = (RoundTheClock, RoundTheClock);
        var states = new int[Slots];
        var rate = counts.Sum() / exposure.Sum();
        for (var round = 0; round < Rounds && rate > 0; round++)
        {
            // What closing a slot adds to the log-likelihood of a Poisson count.
            double[] gains = [.. counts.Select((count, slot) => rate * exposure[slot] * (1 - stray) + count * Math.Log(stray))];
            var day = CheapestCycle.Of(
                [new double[SlotsPerDay], Daily(slot => states[slot] == Usual ? gains[slot] : 0)],
                (slot, _, _) => edgeCosts[slot]
            );
            bool IsUsuallyOpen(int slot) => day[slot % SlotsPerDay] != Closed;

            double[] usual = [.. gains.Select((gain, slot) => IsUsuallyOpen(slot) ? 0 : gain)];
            states = CheapestCycle.Of([usual, gains, new double[Slots]], (slot, lower, _) =>
            {
                var isAtUsualEdge = IsUsuallyOpen(slot) != IsUsuallyOpen(Before(slot));
                return lower == Usual && isAtUsualEdge ? DayOffCost : edgeCosts[slot % SlotsPerDay] + oneDayCost;
            });
            usualDay = new WeeklyHours([.. Enumerable.Range(0, Slots).Select(IsUsuallyOpen)]);
            var before = hours;
            hours = new WeeklyHours([.. states.Select((state, slot) => state == Usual ? IsUsuallyOpen(slot) : state == Open)]);
            if (hours.IsRoundTheClock || hours.IsSameAs(before))
                break;
            rate = UsualRate(counts, hours);
        }

        return WithoutFalseShortDays(hours, usualDay, counts);
    }

    /// <summary>
    /// A machine with little work is often idle for an afternoon.
    /// A short day must stand out from those hours on others.
    /// </summary>
    private WeeklyHours WithoutFalseShortDays(WeeklyHours hours, WeeklyHours usualDay, double[] counts)
    {
        var (seen, room) = DailyWithin(hours, counts);
        double Gain(int slot) =>
            exposure[slot] * seen[slot % SlotsPerDay] / Math.Max(1, room[slot % SlotsPerDay]) + counts[slot] * Math.Log(Stray);
        bool IsPartOfDay((int First, int Length) run) =>
            Enumerable.Range(run.First - BesideBreak, run.Length + 2 * BesideBreak).Any(slot => hours[slot]);

        var doubtful = usualDay
            .With(hours.Runs(isOpen: true), isOpen: false)
            .Runs(isOpen: true)
            .Where(run => !hours.IsRoundTheClock && IsPartOfDay(run))
            .Where(run => Enumerable.Range(run.First, run.Length).Sum(slot => Gain(slot % Slots)) < ShortDayCost);
        return hours.With(doubtful, isOpen: true);
    }

    private (double[] Counts, double[] Exposure) DailyWithin(WeeklyHours hours, double[] counts) =>
        (Daily(slot => hours[slot] ? counts[slot] : 0), Daily(slot => hours[slot] ? exposure[slot] : 0));

    private double CostOfEdge(int slot, bool isLoose)
    {
        var oddness = isPile[slot] ? 0 : Grids.Count(grid => slot % grid != 0);
        return isLoose && oddness > 1 ? double.PositiveInfinity : EdgeCost + oddness * OddTimeCost;
    }

    /// <summary>
    /// In a quiet night an empty hour is nothing special.
    /// A break must stand out from the hours on both its sides.
    /// </summary>
    private WeeklyHours WithoutFalseBreaks(WeeklyHours hours, double[] counts)
    {
        double Rate(IEnumerable<int> slots) => Total(counts, slots) / Math.Max(1, Total(exposure, slots));
        IEnumerable<int> Beside(int first) => Enumerable.Range(first, BesideBreak).Where(slot => hours[slot]);

        var doubtful = hours
            .Breaks()
            .Where(alike =>
            {
                var before = Rate(alike.SelectMany(closed => Beside(closed.First + Slots - BesideBreak)));
                var after = Rate(alike.SelectMany(closed => Beside(closed.First + closed.Length)));
                var within = alike.SelectMany(closed => Enumerable.Range(closed.First, closed.Length)).ToList();
                return Math.Min(before, after) * Total(exposure, within) + Total(counts, within) * Math.Log(Stray) < EdgeCost;
            });
        return hours.With(doubtful.SelectMany(alike => alike), isOpen: true);
    }

    private static double Total(double[] bySlot, IEnumerable<int> slots) => slots.Sum(slot => bySlot[slot % Slots]);

    /// <summary>A winsorised mean, so that the rush after a night does not make the afternoon look closed.</summary>
    private double UsualRate(double[] counts, WeeklyHours hours)
    {
        var (seen, room) = DailyWithin(hours, counts);
        var rate = seen.Sum() / room.Sum();
        for (var round = 0; round < Rounds; round++)
        {
            var capped = seen.Zip(room, (count, times) => Math.Min(count, MostOfUsual * rate * times + ChanceMargin));
            rate = capped.Sum() / room.Sum();
        }

        return rate;
    }
}
