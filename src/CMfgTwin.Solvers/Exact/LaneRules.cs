using Google.OrTools.Sat;

namespace CMfgTwin.Solvers;

/// <summary>A step that may go to a lane, with its start in the lane's own time.</summary>
internal sealed record LaneUser(int Step, BoolVar Takes, IntVar Start, long Length);

/// <summary>The constraints of one lane: its calendar, its units, its set-ups and its frozen steps.</summary>
internal sealed class LaneRules(ShopProgram program, Problem problem, int number)
{
    private readonly CpModel model = program.Model;
    private readonly TimeGrid grid = program.Grid;
    private readonly Lane lane = problem.Model.Network.Lanes[number];
    private readonly Figures figures = problem.Nominal;

    public void Add()
    {
        var users = program.Users[number].Select(user => Place(user.Step, user.Option)).ToList();
        if (users.Count == 0)
            return;
        if (lane.UnitCount == 1)
            model.AddNoOverlap(users.Select(user => IntervalOf(user, user.Takes)));
        else
            Share(users);
        if (lane.Setups is { } setups)
            new SetupRules(program, problem, lane, setups, users).Add(LeaveRoomForSetup);

        var frozen = problem.Frozen.Where(step => problem.LaneOf[problem.FirstOption[step]] == number).ToList();
        foreach (var (first, second) in frozen.Zip(frozen.Skip(1)))
            model.Add(program.Start[second] >= (lane.UnitCount == 1 ? program.End : program.Start)[first]);
        foreach (var user in users.Where(user => frozen.Count > 0 && !frozen.Contains(user.Step)))
        {
            model
                .Add(program.Start[user.Step] >= (lane.UnitCount == 1 ? program.End : program.Start)[frozen[^1]])
                .OnlyEnforceIf(user.Takes);
        }
    }

    private void LeaveRoomForSetup(LaneUser? before, LaneUser user, LinearExpr time, BoolVar follows)
    {
        var free = before is null ? LinearExpr.Constant(FreeOf(lane.FirstUnit)) : before.Start + before.Length;
        model.Add(user.Start >= free + time).OnlyEnforceIf(follows);
    }

    /// <summary>Under a calendar, work is laid out in open time, which stands still outside the shifts. Its start and end are mapped to the clock.</summary>
    private LaneUser Place(int step, int option)
    {
        var length = grid.Up(figures.Duration[option]);
        var takes = program.Takes[option];
        if (lane.Hours is not { } hours)
        {
            if (problem.Model.Network.HasCalendars || problem.Traits.HasFlag(Traits.Batches))
                model.Add(program.End[step] == program.Start[step] + length).OnlyEnforceIf(takes);
            return new LaneUser(step, takes, program.Start[step], length);
        }

        var (windows, open) = (grid.WindowsOf(hours), program.NewTime());
        void Map(IntVar clock, LinearExpr openTime, long leastInside, long leastLeft)
        {
            var within = new List<ILiteral> { takes.Not() };
            void Allow(long from, long to, LinearExpr itsOpenTime)
            {
                if (from > to)
                    return;
                var isIn = model.NewBoolVar("");
                model.AddLinearConstraint(clock, from, to).OnlyEnforceIf(isIn);
                model.Add(openTime == itsOpenTime).OnlyEnforceIf(isIn);
                within.Add(isIn);
            }

            // A step of no length may also lie between the windows, where the open time stands still.
            var (passed, closedSince) = (0L, 0L);
            foreach (var (from, to) in windows)
            {
                if (length == 0)
                    Allow(closedSince, from - 1, LinearExpr.Constant(passed));
                Allow(from + leastInside, to - leastLeft, clock - from + passed);
                (passed, closedSince) = (passed + to - from, to);
            }

            if (length == 0)
                Allow(closedSince, grid.Horizon, LinearExpr.Constant(passed));
            model.AddExactlyOne(within);
        }

        var pauses = problem.Steps[step].Step.Splits && length > 0;
        Map(program.Start[step], open, 0, pauses ? 1 : Math.Max(1, length));
        if (pauses)
            Map(program.End[step], open + length, 1, 0);
        else
            model.Add(program.End[step] == program.Start[step] + length).OnlyEnforceIf(takes);
        return new LaneUser(step, takes, open, length);
    }

    private long FreeOf(int unit) =>
        Math.Min(
            grid.Horizon + 1,
            figures.UnitFree[unit] is var free && free == Ticks.Never ? long.MaxValue
                : lane.Hours is { } hours
                    ? grid.WindowsOf(hours).Sum(window => Math.Clamp(grid.Up(free), window.From, window.To) - window.From)
                : grid.Up(free)
        );

    private IntervalVar IntervalOf(LaneUser user, ILiteral isThere) =>
        model.NewOptionalFixedSizeIntervalVar(user.Start, user.Length, isThere, "");

    /// <summary>A cumulative constraint overlooks steps of no length, so where there are some, each step is given a unit.</summary>
    private void Share(List<LaneUser> users)
    {
        var units = Enumerable.Range(lane.FirstUnit, lane.UnitCount).ToList();
        if (users.TrueForAll(user => user.Length > 0))
        {
            var pool = model.AddCumulative(lane.UnitCount);
            foreach (var user in users)
                pool.AddDemand(IntervalOf(user, user.Takes), 1);
            foreach (var unit in units)
                pool.AddDemand(model.NewFixedSizeIntervalVar(LinearExpr.Constant(0), FreeOf(unit), ""), 1);
            return;
        }

        var isOn = users.ConvertAll(_ => units.ConvertAll(_ => model.NewBoolVar("")));
        foreach (var (user, choices) in users.Zip(isOn))
        {
            model.AddExactlyOne([.. choices, user.Takes.Not()]);
            foreach (var (unit, choice) in units.Zip(choices))
            {
                // By the clock, since a step of no length need not wait for the lane to open.
                var free = figures.UnitFree[unit] < Ticks.Never ? grid.Up(figures.UnitFree[unit]) : grid.Horizon + 1;
                model.Add(program.Start[user.Step] >= free).OnlyEnforceIf(choice);
            }
        }

        for (var unit = 0; unit < units.Count; unit++)
            model.AddNoOverlap(users.Zip(isOn, (user, choices) => IntervalOf(user, choices[unit])));
    }
}
