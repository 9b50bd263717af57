using Google.OrTools.Sat;

namespace CMfgTwin.Solvers;

/// <summary>
/// The lanes that help, are helped, or have batches. Their steps go by different hours, so they are laid out by the clock:
/// each step holds its units for a span, and those spans must fit each lane.
/// </summary>
internal sealed class SharedLanes
{
    private readonly ShopProgram program;
    private readonly Problem problem;
    private readonly CpModel model;
    private readonly BatchRules batches;
    private readonly Dictionary<int, List<LaneHold>> holds = [];

    /// <summary>For each step that may need a set-up on such a lane.</summary>
    private readonly Dictionary<int, SetupSpan> setups = [];
    private readonly Dictionary<(int From, int To), IntVar> sizes = [];

    public SharedLanes(ShopProgram program, Problem problem)
    {
        (this.program, this.problem, model) = (program, problem, program.Model);
        batches = new BatchRules(program, problem);
        for (var option = 0; option < problem.FirstOption[^1]; option++)
        {
            if (problem.IsOnBatchService(option) || problem.HelpersOf(option).Length > 0)
                holds.TryAdd(problem.LaneOf[option], []);
            foreach (var helper in problem.HelpersOf(option))
                holds.TryAdd(helper.Lane, []);
        }

        for (var step = 0; step < problem.StepCount; step++)
        {
            List<int> options = [.. problem.OptionsOf(step).Where(option => Covers(problem.LaneOf[option]))];
            AddWork(step, options.FindAll(option => !batches.Joins(step, option)));
            AddHolds(step, options);
        }

        foreach (var (lane, ofLane) in holds)
        {
            AddSetups(lane);
            new HoldRules(program, problem, problem.Model.Network.Lanes[lane], ofLane).Add();
        }
    }

    public bool Covers(int lane) => holds.ContainsKey(lane);

    /// <summary>In a solution: the step that opens a step's batch, and the start of its set-up if it has one.</summary>
    public (int Leader, long? SetupStart) HoldOf(int step, CpSolver solver) =>
        (
            batches.LeaderOf(step, solver),
            setups.TryGetValue(step, out var setup) && solver.BooleanValue(setup.TakesTime) ? solver.Value(setup.Start) : null
        );

    /// <summary>Ties a step's end to its start, under the options by which it does not just follow a batch.</summary>
    private void AddWork(int step, List<int> options)
    {
        var span = (program.Start[step], program.End[step]);
        foreach (var alike in options.GroupBy(option => (problem.LaneFor(option).Hours, OwnBatch(option))))
        {
            var work = batches.Work.GetValueOrDefault(alike.First()) ?? program.SumOver(step, LengthOf);
            program.Clocks.AddWork(span, alike.Key.Hours, problem.Splits[step], work, program.TakesAny([.. alike]));
        }

        var mayWaitForSetup = options.FindAll(option => problem.LaneFor(option).Setups is not null);
        if (mayWaitForSetup.Count == 0)
            return;
        var setup = setups[step] = new SetupSpan(program.NewTime(), program.NewTime(), program.NewTime(), model.NewBoolVar(""));
        model.Add(setup.Start + setup.Work <= setup.End);
        model.Add(setup.End <= program.Start[step]);
        model.Add(setup.Work > 0).OnlyEnforceIf(setup.TakesTime);
        model.Add(setup.Work == 0).OnlyEnforceIf(setup.TakesTime.Not());
        model.Add(setup.Start == program.Start[step]).OnlyEnforceIf(setup.TakesTime.Not());
        model.AddImplication(setup.TakesTime, program.TakesAny(mayWaitForSetup));
        foreach (var alike in mayWaitForSetup.GroupBy(option => (problem.SetupLaneFor(option).Hours, 0)))
            program.Clocks.AddAtLeast(setup.Start, setup.End, alike.Key.Hours, setup.Work, program.TakesAny([.. alike]));
    }

    private int OwnBatch(int option) => problem.IsOnBatchService(option) ? option : Problem.None;

    private long LengthOf(int option) => program.Grid.Up(problem.Nominal.Duration[option]);

    /// <summary>The options that hold a lane in the same way share one span there, which is stronger than one for each.</summary>
    private void AddHolds(int step, List<int> options)
    {
        var claims =
            from option in options
            from claim in ClaimsOf(step, option).CountBy(claim => claim)
            from copy in Enumerable.Range(0, claim.Value)
            group option by (claim.Key.Lane, claim.Key.IsForSetup, copy);
        foreach (var claim in claims)
        {
            var isHeld = program.TakesAny([.. claim]);
            var setup = setups.GetValueOrDefault(step);
            if (!claim.Key.IsForSetup)
                holds[claim.Key.Lane].Add(HoldToEnd(step, setup?.Start ?? program.Start[step], isHeld, [.. claim]));
            else if (setup is not null)
                holds[claim.Key.Lane].Add(HoldForSetup(step, setup, isHeld));
        }
    }

    private IEnumerable<(int Lane, bool IsForSetup)> ClaimsOf(int step, int option)
    {
        var ofHelpers = problem.HelpersOf(option).Select(helper => (helper.Lane, helper.IsForSetup));
        return batches.Joins(step, option) ? ofHelpers : ofHelpers.Append((problem.LaneOf[option], false));
    }

    private LaneHold HoldToEnd(int step, IntVar from, BoolVar isHeld, List<int> options)
    {
        var end = program.End[step];
        var isFixed = !setups.ContainsKey(step) && options.TrueForAll(option =>
            problem.LaneFor(option) is { Hours: null, HasBatches: false } && LengthOf(option) == LengthOf(options[0])
        );
        var size = isFixed ? LinearExpr.Constant(LengthOf(options[0])) : SizeOf(from, end, problem.OptionsOf(step).Min(LengthOf));
        return new LaneHold(step, from, size, end, isHeld) { MayBeInstant = options.Min(LengthOf) == 0 };
    }

    private LaneHold HoldForSetup(int step, SetupSpan setup, BoolVar isChosen)
    {
        var isHeld = model.NewBoolVar("");
        model.AddMinEquality(isHeld, [isChosen, setup.TakesTime]);
        return new LaneHold(step, setup.Start, SizeOf(setup.Start, setup.End, least: 0), setup.End, isHeld);
    }

    private IntVar SizeOf(IntVar from, IntVar to, long least)
    {
        if (sizes.TryGetValue((from.Index, to.Index), out var size))
            return size;

        // A step that is left out takes no time.
        size = model.NewIntVar(problem.Choices.Count > 0 ? 0 : least, Math.Max(least, program.Grid.Horizon), "");
        model.Add(from + size == to);
        return sizes[(from.Index, to.Index)] = size;
    }

    private void AddSetups(int number)
    {
        var lane = problem.Model.Network.Lanes[number];
        var users = program
            .Users[number]
            .Where(user => !batches.Joins(user.Step, user.Option))
            .GroupBy(user => user.Step, user => user.Option)
            .Select(ways => new LaneUser(ways.Key, program.TakesAny([.. ways]), program.Start[ways.Key], ways.Min(LengthOf)))
            .ToList();
        if (lane.Setups is not { } table || users.Count == 0)
            return;
        new SetupRules(program, problem, lane, table, users).Add(
            (before, user, time, follows) =>
            {
                model.Add(setups[user.Step].Work == time).OnlyEnforceIf(follows);
                if (before is not null)
                    model.Add(setups[user.Step].Start >= program.End[before.Step]).OnlyEnforceIf(follows);
            }
        );
    }

    /// <summary>A step's set-up. Without one, it is the instant of the step's start.</summary>
    private sealed record SetupSpan(IntVar Start, IntVar End, IntVar Work, BoolVar TakesTime);
}
