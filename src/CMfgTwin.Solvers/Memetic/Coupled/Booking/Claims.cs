namespace CMfgTwin.Solvers;

/// <summary>What an option takes of one lane of helpers.</summary>
/// <param name="Lane">The helpers' lane.</param>
/// <param name="Units">That it takes.</param>
/// <param name="UnitsNeeded">That must be free. During a set-up, the lane's helpers for the work count too.</param>
/// <param name="IsForSetup">Whether they are held for the set-up alone.</param>
internal readonly record struct Hold(int Lane, int Units, int UnitsNeeded, bool IsForSetup);

/// <summary>An option with all at hand that books it.</summary>
internal struct OptionClaim
{
    public Lane WorkLane;
    public Lane SetupLane;
    public Hold[] Holds;
    public int Lane;
    public bool HasWorkHelpers;

    /// <summary>
    /// Where it has helpers, or its unit helps others. Elsewhere a set-up just needs room in the gap before the work.
    /// </summary>
    public bool BooksSetup;

    /// <summary>Where the step's options on the same lane stand in <see cref="Claims.ByLane"/>.</summary>
    public int FirstCrew;
    public int CrewCount;
}

/// <summary>What each of a problem's options claims, and the shop after its frozen steps. All threads share it.</summary>
internal sealed class Claims
{
    private readonly Problem problem;
    private readonly OptionClaim[] claims;

    /// <summary>Per step, and one more: where its options begin in <see cref="ByLane"/>.</summary>
    private readonly int[] firstByLane;

    public Claims(Problem problem, OpenTimes times)
    {
        this.problem = problem;
        claims = new OptionClaim[problem.FirstOption[^1]];
        ByLane = new int[claims.Length];
        firstByLane = new int[problem.StepCount + 1];
        var holdsOf = new Dictionary<Helper[], Hold[]>();
        for (var option = 0; option < claims.Length; option++)
        {
            var helpers = problem.HelpersOf(option);
            if (!holdsOf.TryGetValue(helpers, out var holds))
                holds = holdsOf[helpers] = HoldsOf(helpers);
            claims[option] = new OptionClaim
            {
                WorkLane = problem.LaneFor(option),
                SetupLane = problem.SetupLaneFor(option),
                Holds = holds,
                Lane = problem.LaneOf[option],
                HasWorkHelpers = Array.Exists(holds, hold => !hold.IsForSetup),
            };
        }

        var helping = holdsOf.Values.SelectMany(holds => holds).Select(hold => hold.Lane).ToHashSet();
        foreach (ref var claim in claims.AsSpan())
            claim.BooksSetup = claim.Holds.Length > 0 || helping.Contains(claim.Lane);
        for (var step = 0; step < problem.StepCount; step++)
            GroupByLane(step);
        Stretch = times.Stretch;
        UsualStep = Math.Max(1, Enumerable.Range(0, problem.StepCount).Average(LeastTimeOf));
        Blocks = new Blocks(problem, IsTight);
        Past = new Timetable(problem, problem.Nominal);
        Past.Compute(problem.FirstOption, problem.Frozen);
    }

    /// <summary>The options that open a batch or have none: step by step, lane by lane, and the shortest first.</summary>
    public int[] ByLane { get; }

    /// <inheritdoc cref="OpenTimes.Stretch"/>
    public double[] Stretch { get; }

    /// <summary>The mean of the steps' shortest times, roughly by the clock.</summary>
    public double UsualStep { get; }

    /// <summary>Of steps whose longest waits leave no room for another step between them.</summary>
    public Blocks Blocks { get; }

    /// <summary>It has timed the frozen steps.</summary>
    public Timetable Past { get; }

    public ref readonly OptionClaim this[int option] => ref claims[option];

    /// <summary>Without those that join a batch.</summary>
    public ReadOnlySpan<int> OptionsOf(int step) => ByLane.AsSpan(firstByLane[step]..firstByLane[step + 1]);

    /// <summary>The step's options on the same lane, itself among them. They differ in their helpers or their terms.</summary>
    public ReadOnlySpan<int> CrewsOf(int option) => ByLane.AsSpan(claims[option].FirstCrew, claims[option].CrewCount);

    /// <summary>A step's shortest option on a lane, or none.</summary>
    public int OptionOn(int lane, int step)
    {
        var options = OptionsOf(step);
        for (var index = 0; index < options.Length; index += claims[options[index]].CrewCount)
        {
            if (claims[options[index]].Lane == lane)
                return options[index];
        }

        return Problem.None;
    }

    /// <summary>Roughly by the clock.</summary>
    public double LeastTimeOf(int step)
    {
        var least = Ticks.Never;
        foreach (var option in OptionsOf(step))
            least = Math.Min(least, problem.Nominal.Duration[option] * Stretch[option]);
        return least;
    }

    private static Hold[] HoldsOf(Helper[] helpers) =>
        [
            .. from same in helpers.CountBy(helper => (helper.Lane, helper.IsForSetup))
            let all = helpers.Count(helper => helper.Lane == same.Key.Lane)
            select new Hold(same.Key.Lane, same.Value, same.Key.IsForSetup ? all : same.Value, same.Key.IsForSetup),
        ];

    private bool IsTight(Arc arc)
    {
        var handover = problem.HandoverOf(arc);
        return handover.MaxWait - handover.WaitAt(Level.Nominal) < UsualStep / 2;
    }

    private void GroupByLane(int step)
    {
        var (first, until, durations) = (firstByLane[step], firstByLane[step], problem.Nominal.Duration);
        for (var option = problem.FirstOption[step]; option < problem.FirstOption[step + 1]; option++)
        {
            if (!problem.Joins(option) || problem.IsFrozen(step))
                ByLane[until++] = option;
        }

        firstByLane[step + 1] = until;
        (int, double, int) KeyOf(int option) => (claims[option].Lane, durations[option], option);
        ByLane.AsSpan(first..until).Sort((left, right) => KeyOf(left).CompareTo(KeyOf(right)));
        for (var last = first; last < until; last++)
        {
            if (last + 1 < until && claims[ByLane[last + 1]].Lane == claims[ByLane[last]].Lane)
                continue;
            foreach (var option in ByLane.AsSpan(first..(last + 1)))
                (claims[option].FirstCrew, claims[option].CrewCount) = (first, last + 1 - first);
            first = last + 1;
        }
    }
}
