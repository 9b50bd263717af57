namespace CMfgTwin.Core;

/// <summary>Writes a plan out as operations and set-ups. Each takes the lowest units that are free when it needs them.</summary>
internal sealed class PlanListing
{
    private readonly Plan plan;
    private readonly Problem problem;
    private readonly Timetable times;
    private readonly int[] options;
    private readonly int[] byStart;

    /// <summary>Per step, the unit of each of its helpers, and then its own.</summary>
    private readonly int[][] units;

    public PlanListing(Plan plan)
    {
        (this.plan, problem, times) = (plan, plan.Problem, plan.Times);
        options = plan.Solution.OptionsInForce();
        byStart = [.. plan.ByStart];
        units = Array.ConvertAll(options, option => new int[problem.HelpersOf(option).Length + 1]);
        var free = problem.Nominal.UnitFree.ToArray();
        foreach (var hold in byStart.SelectMany(HoldsOf).OrderBy(hold => Timetable.TurnOf(hold.From, hold.To)))
        {
            var unit = problem.Model.Network.Lanes[hold.Lane].FirstUnit;
            while (free[unit] > hold.From)
                unit++;
            free[unit] = hold.To;
            units[hold.Step][hold.Position] = unit;
        }
    }

    public Operation[] Operations()
    {
        if (!problem.IsCoupled)
            return Array.ConvertAll(byStart, step => OperationOf(step, (times.Start[step], times.End[step])));
        var leaders = byStart.Where(step => times.LeaderOf(step) == step).Index().ToDictionary(one => one.Item, one => one.Index);
        var turns = (plan.KeepsSequence ? plan.StepsTaken : []).Index().ToDictionary(one => one.Item, one => one.Index);
        return Array.ConvertAll(byStart, step =>
        {
            var operation = OperationOf(step, (times.Start[step], times.End[step]));
            var forSetup = problem.HelpersOf(options[step]).Where(helper => helper.IsForSetup);
            return operation with
            {
                With = HeldBy(step, isSetup: false),
                SetupWith = [.. forSetup.Select(helper => HeldUnit.Of(problem.Model.Network, helper))],
                Batch = leaders.TryGetValue(times.LeaderOf(step), out var batch) ? batch + 1 : null,
                Turn = turns.TryGetValue(step, out var turn) ? turn + 1 : null,
            };
        });
    }

    /// <summary>
    /// The timetable has each as early as can be.
    /// To put one off moves no step, unless a helper has to go on to others.
    /// </summary>
    public IEnumerable<Operation> Setups()
    {
        foreach (var step in plan.StepsTaken)
        {
            if (SetupOf(step) is not var (start, end))
                continue;
            var lane = problem.SetupLaneFor(options[step]);
            if (problem.Scenario.Conventions.SetupsJustInTime && !problem.TermsOf(step, options[step]).HasSetupHelpers)
            {
                var length = lane.OpenBetween(start, end);
                var due = Math.Min(times.ReadyTime(step, options[step], options), lane.LatestStart(times.Start[step], length));
                start = lane.FirstStart(Ticks.Later(start, due), splits: true, length);
                end = lane.EndOf(start, splits: true, length);
            }

            yield return OperationOf(step, (start, end)) with
            {
                With = problem.IsCoupled ? HeldBy(step, isSetup: true) : [],
            };
        }
    }

    private (double Start, double End)? SetupOf(int step) => times.Setups.Length > 0 ? times.Setups[step] : null;

    private IEnumerable<Hold> HoldsOf(int step)
    {
        var (start, end, setup) = (times.Start[step], times.End[step], SetupOf(step));
        if (!times.HasJoined(step))
            yield return new Hold(step, units[step].Length - 1, problem.LaneOf[options[step]], start, end);
        foreach (var (index, helper) in problem.HelpersOf(options[step]).Index())
        {
            if (!helper.IsForSetup)
                yield return new Hold(step, index, helper.Lane, setup?.Start ?? start, end);
            else if (setup is { } span)
                yield return new Hold(step, index, helper.Lane, span.Start, span.End);
        }
    }

    private HeldUnit[] HeldBy(int step, bool isSetup) =>
        [
            .. from helper in problem.HelpersOf(options[step]).Index()
            where isSetup || !helper.Item.IsForSetup
            select HeldUnit.Of(problem.Model.Network, helper.Item.Service, units[step][helper.Index]),
        ];

    private Operation OperationOf(int step, (double Start, double End) span)
    {
        var unit = units[times.HasJoined(step) ? times.LeaderOf(step) : step][^1];
        return Operation.Of(problem.Model, problem.Steps[step], problem.TermsOf(step, options[step]), unit, span.Start, span.End);
    }

    /// <summary>The time for which a step needs a unit of a lane. The position is that in <see cref="units"/>.</summary>
    private sealed record Hold(int Step, int Position, int Lane, double From, double To);
}
