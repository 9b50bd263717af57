using System.Runtime.CompilerServices;

namespace CMfgTwin.Core;

/// <summary>
/// A problem's nominal times as a search needs them. Each step is timed in the open time of its own service, in which
/// work and set-ups simply add up. A calendar is asked only where a part travels, or passes from one calendar to another.
/// </summary>
/// <remarks>
/// A step of no length needs no open hour. Open time stands still while a service is closed, so it cannot tell when such a
/// step is done. That step is called an instant, and has its time by the clock as well: see <see cref="OpenEnds"/>.
/// </remarks>
internal sealed class OpenTimes
{
    /// <summary>Calendars repeat weekly, so some weeks show how much of the time one is open.</summary>
    private const double SampledSeconds = 8 * 7 * 24 * 3600;

    private readonly Problem problem;
    private readonly Figures figures;
    private readonly OpenHours?[] hoursOf;
    private readonly bool[] isInstant;

    public OpenTimes(Problem problem)
    {
        (this.problem, figures) = (problem, problem.Nominal);
        var network = problem.Model.Network;
        hoursOf = new OpenHours?[problem.OptionCount];
        LaneOf = new Lane[problem.FirstOption[problem.StepCount]];
        Release = new double[problem.OptionCount];
        ClockRelease = [.. figures.Ready];
        isInstant = new bool[problem.OptionCount];
        Stretch = new double[problem.OptionCount];
        Array.Fill(Stretch, 1);
        var stretches = Array.ConvertAll(network.Lanes, StretchOf);
        for (var option = 0; option < problem.FirstOption[problem.StepCount]; option++)
        {
            LaneOf[option] = problem.LaneFor(option);
            hoursOf[option] = LaneOf[option].Hours;
            isInstant[option] = hoursOf[option] is not null && figures.Duration[option] == 0;
            Release[option] = OpenBy(option, figures.Ready[option]);
            Stretch[option] = stretches[problem.LaneOf[option]];
        }

        HasInstants = isInstant.Contains(true);
        UnitFree = new double[network.UnitCount];
        UnitFreeByClock = new double[network.UnitCount];
        UnitFamily = new int[network.UnitCount];
        UnitSetups = new SetupTable?[network.UnitCount];
        MixesFamilies = new bool[network.UnitCount];
        TimeFrozenSteps();
        if (network.HasSetups)
            FindMixingUnits();
    }

    /// <summary>Per option, but for the skipping ones.</summary>
    public Lane[] LaneOf { get; }

    /// <summary>Per option: the earliest start, whatever the other open steps do. A frozen step starts just then.</summary>
    public double[] Release { get; }

    /// <summary>The same by the clock.</summary>
    public double[] ClockRelease { get; }

    public bool HasInstants { get; }

    /// <summary>Per option: the clock time that passes, on average, for each tick of its open time.</summary>
    public double[] Stretch { get; }

    /// <summary>Per unit: when it has done its running and frozen work. Never, for one that is gone.</summary>
    public double[] UnitFree { get; }

    public double[] UnitFreeByClock { get; }

    /// <summary>Per unit: what it is set up for by then.</summary>
    public int[] UnitFamily { get; }

    public SetupTable?[] UnitSetups { get; }

    /// <summary>
    /// Per unit: whether it has set-ups, and may get steps both with and without a family. Only there can a set-up depend
    /// on another step than the one just before it.
    /// </summary>
    public bool[] MixesFamilies { get; }

    /// <summary>Whether an option takes no time, on a service with closed hours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsInstant(int option) => HasInstants && isInstant[option];

    /// <summary>Whether an arc's time can simply be added, since both its ends and its lag are on one clock.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool SharesClock(in Arc arc, int fromOption, int toOption) =>
        hoursOf[fromOption] == hoursOf[toOption]
        && (hoursOf[toOption] is null || figures.Arcs.Lag(arc, fromOption, toOption) == 0);

    /// <summary>Whether a step's parts come and go at the same open times under two of its options.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AreAlike(int option, int other) =>
        hoursOf[option] == hoursOf[other] && problem.PlaceOf[option] == problem.PlaceOf[other];

    /// <summary>The latest end of the first step of an arc that lets the second start in time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LatestEnd(in Arc arc, double start, int fromOption, int toOption) =>
        SharesClock(arc, fromOption, toOption)
            ? start - figures.Arcs.Lag(arc, fromOption, toOption)
            : CrossingOf(arc, fromOption, toOption).LatestEnd(start);

    public Crossing CrossingOf(in Arc arc, int fromOption, int toOption) =>
        new(hoursOf[fromOption], hoursOf[toOption], figures.Arcs.Lag(arc, fromOption, toOption));

    /// <summary>An end under one option, in the open time of another.</summary>
    public double Translate(double end, int fromOption, int toOption) =>
        hoursOf[fromOption] == hoursOf[toOption] ? end : OpenBy(toOption, ClockEnd(fromOption, end));

    /// <inheritdoc cref="Translate"/>
    public double TranslateStart(double start, int fromOption, int toOption) =>
        hoursOf[fromOption] == hoursOf[toOption] ? start : OpenBy(toOption, ClockStart(fromOption, start));

    /// <summary>Whether a step under an option has to find a window that holds it whole.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MustFit(int step, int option) => !problem.Splits[step] && hoursOf[option] is not null;

    /// <summary>The first start, from a given one, that the calendar allows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double FirstStart(int step, int option, double start) =>
        !problem.Splits[step] && hoursOf[option] is { } hours ? hours.FirstFitInOpenTime(start, figures.Duration[option]) : start;

    /// <summary>The last start, up to a given one, that the calendar allows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LastStart(int step, int option, double start) =>
        !problem.Splits[step] && hoursOf[option] is { } hours && start < Ticks.Never
            ? hours.LastFitInOpenTime(start, figures.Duration[option])
            : start;

    /// <summary>From clock time to an option's open time. Before time 0 the two are the same.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double OpenBy(int option, double time) =>
        hoursOf[option] is { } hours && time is >= 0 and < Ticks.Never ? hours.OpenBy(time) : time;

    /// <inheritdoc cref="OpenHours.OpenByLatest"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double OpenByLatest(int option, double time) => hoursOf[option] is { } hours ? hours.OpenByLatest(time) : time;

    /// <summary>From a start in an option's open time to clock time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ClockStart(int option, double start) =>
        hoursOf[option] is { } hours && start is >= 0 and < Ticks.Never ? hours.StartAt(start) : start;

    /// <summary>The same for an end. For an instant, it is the earliest that its open time allows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ClockEnd(int option, double end) => hoursOf[option] is { } hours && end > 0 ? hours.EndAt(end) : end;

    /// <summary>The set-up on a unit between two families.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SetupTime(int unit, int from, int to) => UnitSetups[unit] is { } setups ? setups.NominalTime(from, to) : 0;

    public double SetupCost(int unit, int from, int to) => UnitSetups[unit]?.Between(from, to)?.CostAt(Level.Nominal) ?? 0;

    /// <summary>What it adds to the cost of a unit's set-ups if a family comes between two others. No family adds nothing.</summary>
    public double DetourCost(int unit, int from, int via, int to) =>
        via == 0 ? 0 : SetupCost(unit, from, via) + SetupCost(unit, via, to) - SetupCost(unit, from, to);

    private double StretchOf(Lane lane)
    {
        var span = Ticks.From(SampledSeconds / problem.Scenario.Units.Seconds);
        var open = lane.OpenBetween(problem.Now, problem.Now + span);
        return open > 0 ? span / open : 1;
    }

    private void FindMixingUnits()
    {
        var getsFamily = new bool[MixesFamilies.Length];
        var getsNone = new bool[MixesFamilies.Length];
        for (var step = 0; step < problem.StepCount; step++)
        {
            var gets = problem.FamilyOf[step] == 0 ? getsNone : getsFamily;
            for (var option = problem.FirstOption[step]; option < problem.FirstOption[step + 1]; option++)
                gets[LaneOf[option].FirstUnit] = true;
        }

        for (var unit = 0; unit < MixesFamilies.Length; unit++)
            MixesFamilies[unit] = UnitSetups[unit] is not null && getsFamily[unit] && getsNone[unit];
    }

    /// <summary>They go first and never move, so to a search they are part of the past.</summary>
    private void TimeFrozenSteps()
    {
        var frozen = new Timetable(problem, figures);
        frozen.Clear();
        foreach (var step in problem.Frozen)
        {
            // A frozen step has one option.
            var option = problem.FirstOption[step];
            frozen.Append(step, problem.FirstOption);
            ClockRelease[option] = frozen.Start[step];
            Release[option] = OpenBy(option, frozen.Start[step]);
        }

        foreach (var lane in problem.Model.Network.Lanes)
        {
            for (var unit = lane.FirstUnit; unit < lane.FirstUnit + lane.UnitCount; unit++)
            {
                var free = UnitFreeByClock[unit] = frozen.UnitFree[unit];
                UnitFree[unit] = free < Ticks.Never ? lane.OpenBetween(0, free) : free;
                UnitFamily[unit] = frozen.Families[unit];
                UnitSetups[unit] = lane.Setups;
            }
        }
    }
}
