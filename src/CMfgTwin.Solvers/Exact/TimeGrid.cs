namespace CMfgTwin.Solvers;

/// <summary>Whole numbers for a problem's times: multiples of their greatest divisor, or of a coarser grain where that would give too many.</summary>
internal sealed class TimeGrid
{
    private const double MostPoints = 1e8;
    private const double PointsWhenRounded = 1e6;
    private const int MostWindowChoices = 200_000;

    private readonly Dictionary<OpenHours, (double From, double To)[]> windows = [];

    /// <summary>Where a makespan is known that the best plan will not exceed, it is the horizon.</summary>
    public TimeGrid(Problem problem, double? knownMakespan)
    {
        var (figures, lanes) = (problem.Nominal, problem.Model.Network.Lanes);
        var setups = problem
            .Model.Network.Services.SelectMany(service => service.Setups)
            .Select(setup => Ticks.From(setup.Time.Nominal))
            .ToList();
        var longestSetup = problem.Model.Network.Services.Max(LongestSetup);
        var horizon = knownMakespan ?? LatestEnd(problem, longestSetup + figures.Travel.AllTimes.Max());
        var ofOptions = Enumerable.Range(0, problem.FirstOption[^1]).SelectMany(option =>
            new[] { problem.LaneFor(option), problem.SetupLaneFor(option) }
        );
        foreach (var hours in lanes.Concat(ofOptions).Select(lane => lane.Hours).OfType<OpenHours>().Distinct())
            windows[hours] = [.. WindowsUntil(hours, problem, horizon)];

        var dates = problem
            .Orders.SelectMany(order => new[] { order.Order.Due, order.Order.Deadline, order.Order.Release })
            .Where(date => date <= horizon);
        Grain = Ticks.GreatestDivisor(
            figures
                .AllTimes()
                .Concat(setups)
                .Concat(dates)
                .Concat(MayEndJustAfterBreak(problem) ? [Ticks.PerUnit] : [])
                .Concat(windows.Values.SelectMany(list => list.SelectMany(window => new[] { window.From, window.To })))
        );
        IsExact = horizon / Grain <= MostPoints;
        if (!IsExact)
            Grain = Ticks.PerUnit * Math.Pow(10, Math.Ceiling(Math.Log10(Ticks.ToUnits(horizon) / PointsWhenRounded)));
        Horizon = Up(horizon) + (IsExact ? 0 : 3L * problem.StepCount);
    }

    /// <summary>In ticks.</summary>
    public double Grain { get; }

    /// <summary>Otherwise times are rounded up and dates down, so that a plan which keeps its limits on the grid keeps them.</summary>
    public bool IsExact { get; }

    public long Horizon { get; }

    public long Up(double ticks) => (long)Math.Ceiling(ticks / Grain);

    public long Down(double ticks) => (long)Math.Floor(ticks / Grain);

    public (long From, long To)[] WindowsOf(OpenHours hours) =>
        [
            .. windows[hours]
                .Select(window => (From: Up(window.From), To: Down(window.To)))
                .Where(window => window.To > window.From),
        ];

    /// <summary>
    /// Such work has a time unit, or a part of one, left for the next shift: see <see cref="Lane.FirstStartEndingFrom"/>.
    /// </summary>
    private static bool MayEndJustAfterBreak(Problem problem) =>
        problem.Model.Network.HasCalendars && (problem.Traits & (Traits.Overlap | Traits.LongestWaits)) != 0;

    /// <summary>A set-up has one part at most for each attribute.</summary>
    private static double LongestSetup(Service service) =>
        service.Setups.GroupBy(setup => setup.Key).Sum(parts => parts.Max(part => Ticks.From(part.Time.Nominal)));

    /// <summary>No plan that wastes no time ends later than one in which each step in turn is the slowest that there is.</summary>
    private static double LatestEnd(Problem problem, double longestGap)
    {
        var figures = problem.Nominal;
        var longestWait = figures.Arcs.AllWaits.Concat(problem.Traits.HasFlag(Traits.Waits) ? figures.Exit : []).Max();
        double EndOf(int step, double from) =>
            problem
                .OptionsOf(step)
                .Max(option =>
                {
                    var lane = problem.LaneFor(option);
                    var splits = problem.Steps[step].Step.Splits;
                    return lane.EndOf(
                        lane.FirstStart(
                            problem.SetupLaneFor(option).EndOf(from + longestWait + longestGap, splits: true, longestGap),
                            splits,
                            figures.Duration[option]
                        ),
                        splits,
                        figures.Duration[option]
                    );
                });

        var end = figures
            .Ready.Concat(figures.UnitFree)
            .Concat(figures.LastPieces)
            .Concat(figures.FixedCompletion)
            .Where(double.IsFinite)
            .DefaultIfEmpty()
            .Max();
        for (var step = 0; step < problem.StepCount; step++)
        {
            var from = end;
            end =
                problem.Model.Network.HasCalendars && problem.StepCount <= 300
                    ? Enumerable.Range(0, problem.StepCount).Max(any => EndOf(any, from))
                    : EndOf(step, from);
        }

        // Steps that longest waits tie may fit their shifts on one day of the week alone.
        var isTied = problem.Model.Network.HasCalendars && problem.Traits.HasFlag(Traits.LongestWaits);
        var week = Ticks.From(TimeSpan.FromDays(7).TotalSeconds / problem.Scenario.Units.Seconds);
        return end + longestWait + longestGap + (isTied ? problem.TiedSteps.GroupCount * week : 0);
    }

    private static IEnumerable<(double From, double To)> WindowsUntil(OpenHours hours, Problem problem, double horizon)
    {
        for (var (from, count) = (hours.NextOpen(problem.Now), 0L); ; from = hours.NextOpen(hours.NextChange(from)))
        {
            if ((count += problem.StepCount) > MostWindowChoices)
                throw CpSatSolver.Refusal("calendars", "so many steps over so many shifts");
            yield return (from, Math.Min(hours.NextChange(from), Math.Max(from, horizon) + Ticks.PerUnit));
            if (hours.NextChange(from) > horizon)
                yield break;
        }
    }
}
