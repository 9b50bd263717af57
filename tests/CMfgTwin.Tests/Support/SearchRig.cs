namespace CMfgTwin.Tests;

/// <summary>The default solver's parts, set to work on one child of a random problem.</summary>
internal sealed class SearchRig
{
    public SearchRig(Problem problem, int seed, long effort)
    {
        Problem = problem;
        var archive = new Archive(problem);
        Bench = new Workbench(problem, new Groundwork(problem), archive, new Meter(Budget.Default, effort, default));
        (Pressure, Pricing) = (new Pressure(Bench), new Pricing(Bench));
        Tariff = new Tariff(problem, Pressure, Pricing);
        Start = new Solution(problem);

        var brood = new Brood(problem) { Effort = effort };
        brood.Prepare(null, null, default, (ulong)seed);
        brood.Direction.Aim(problem.Weights, archive);
        Bench.Begin(brood);
        new Construction(Bench, Pricing).Build(Start, isNoisy: true);
        Bench.Evaluate(Start);
        Tariff.Follow(brood.Direction);
    }

    public Problem Problem { get; }

    public Workbench Bench { get; }

    public Pressure Pressure { get; }

    public Pricing Pricing { get; }

    public Tariff Tariff { get; }

    public Solution Start { get; }

    public ScheduleGraph Graph => Bench.Graph;

    /// <summary>First plans, and the re-plans at their first disruptions. Half as many tricky scenarios follow the others.</summary>
    public static IEnumerable<(int Seed, Problem Problem)> Problems(int seeds, Func<Scenario, Scenario> change = null)
    {
        for (var seed = 1; seed <= seeds + seeds / 2; seed++)
        {
            var scenario = new RandomScenario(seed, mostOrders: 8, isTricky: seed > seeds).Create();
            var plan = new Shop(change?.Invoke(scenario) ?? scenario).Solve(20).Plans[0];
            foreach (var problem in (Problem[])[plan.Problem, FirstReplan.Of(plan)])
            {
                if (problem?.StepCount > 1)
                    yield return (seed, problem);
            }
        }
    }

    /// <summary>Times the graph's plan by the clock, one step after another, with each step on the unit that the graph says.</summary>
    public double[] PlainEnds()
    {
        var (figures, options) = (Problem.Nominal, Graph.Options);
        var timetable = new Timetable(Problem, figures);
        timetable.Compute(options, Problem.Frozen);
        var (free, families) = (timetable.UnitFree.ToArray(), timetable.Families.ToArray());
        var timed = Problem.Frozen.ToHashSet();
        foreach (var step in Graph.Solution.Sequence[Problem.Frozen.Length..])
        {
            Assert.True(timed.IsSupersetOf(Problem.Arcs.Before(step).ToArray()) && timed.Add(step));
            var (option, unit) = (options[step], Graph.Queues.UnitOf[step]);
            var ready = timetable.End[step] = timetable.ReadyTime(step, option, options);
            if (Problem.IsSkip(option))
                continue;
            Assert.InRange(unit - Problem.LaneFor(option).FirstUnit, 0, Problem.LaneFor(option).UnitCount - 1);
            var start = timetable.StartBehind(step, option, ready, free[unit], families[unit]);
            free[unit] = timetable.End[step] = timetable.EndOf(step, option, start);
            if (Problem.FamilyOf[step] != 0)
                families[unit] = Problem.FamilyOf[step];
        }

        return timetable.End;
    }

    /// <summary>Where units share a lane, the timetable hands them out anew, and may only do better.</summary>
    public void AssertTimetableAgrees(Solution solution, double[] ends)
    {
        var evaluator = new Evaluator(Problem);
        evaluator.Evaluate(solution);
        if (Problem.Model.Network.HasPools)
            Assert.True(evaluator.Timetable.End.Zip(ends).All(pair => pair.First <= pair.Second));
        else
            Assert.Equal(evaluator.Timetable.End, ends);
    }

    public void AssertGraphIsRight()
    {
        var ends = Enumerable.Range(0, Problem.StepCount).Select(Graph.ClockEndOf).ToArray();
        Assert.Equal(PlainEnds(), ends);
        var exported = new Solution(Problem);
        Graph.Export(exported);
        AssertTimetableAgrees(exported, ends);
    }
}

/// <summary>Counts what a property has really checked, by the features of the problems.</summary>
internal sealed class FeatureTally
{
    private static readonly Dictionary<string, Func<Problem, bool>> Features = new()
    {
        ["calendars"] = problem => problem.Model.Network.HasCalendars,
        ["unsplit steps"] = problem => problem.Model.Network.HasCalendars && problem.Splits.Contains(false),
        ["instants"] = problem => new OpenTimes(problem).HasInstants,
        ["pools"] = problem => problem.Model.Network.HasPools,
        ["set-ups"] = problem => problem.Model.Network.HasSetups,
        ["mixed families"] = problem => new OpenTimes(problem).MixesFamilies.Contains(true),
        ["trips"] = problem => problem.Model.Network.HasTransport,
        ["routes"] = problem => problem.Choices.Count > 0,
        ["pins"] = problem => problem.Pinned.Length > 0,
        ["frozen steps"] = problem => problem.Frozen.Length > 0,
        ["a running shop"] = problem => problem.Now > 0,
    };

    private readonly Coverage coverage = new();
    private (Problem Problem, (string Name, bool IsThere)[] Features) last;

    public void Add(Problem problem)
    {
        if (last.Problem != problem)
            last = (problem, [.. Features.Select(feature => (feature.Key, feature.Value(problem)))]);
        foreach (var (name, isThere) in last.Features)
            coverage.Count(name, isThere);
    }

    public void AssertEachHas(int least) => coverage.HasOfEach(least);
}
