using Google.OrTools.Sat;

namespace CMfgTwin.Solvers;

/// <summary>A span by the clock for which a step may hold one unit of a lane.</summary>
internal sealed record LaneHold(int Step, IntVar From, LinearExpr Size, IntVar To, BoolVar IsHeld)
{
    public bool MayBeInstant { get; init; }
}

/// <summary>
/// The constraints of one of the <see cref="SharedLanes"/>: its holds fit its units, and can stand in one sequence.
/// </summary>
internal sealed class HoldRules(ShopProgram program, Problem problem, Lane lane, List<LaneHold> holds)
{
    /// <summary>
    /// Ranks take a variable for each pair.
    /// Beyond this they are left out, and a plan may come out worse than it seemed.
    /// </summary>
    private const int MostRankedHolds = 40;

    private readonly CpModel model = program.Model;

    private IEnumerable<int> Units => Enumerable.Range(lane.FirstUnit, lane.UnitCount);

    public void Add()
    {
        if (lane.UnitCount == 1)
            AddUnit(lane.FirstUnit, holds.ConvertAll(hold => hold.IsHeld));
        else if (holds.Exists(hold => hold.MayBeInstant))
            AddUnitByUnit();
        else
            AddPool();
        if (problem.KeepsSequence && lane.UnitCount == 1 && holds.Count <= MostRankedHolds)
            AddRanks();
        PutFrozenFirst();
    }

    private long FreeOf(int unit) =>
        problem.Nominal.UnitFree[unit] is < Ticks.Never and var free ? program.Grid.Up(free) : program.Grid.Horizon + 1;

    private IntervalVar IntervalOf(LaneHold hold, ILiteral isThere) =>
        model.NewOptionalIntervalVar(hold.From, hold.Size, hold.To, isThere, "");

    private void AddUnit(int unit, List<BoolVar> isOn)
    {
        model.AddNoOverlap(holds.Zip(isOn, IntervalOf));
        foreach (var (hold, isThere) in holds.Zip(isOn))
            model.Add(hold.From >= FreeOf(unit)).OnlyEnforceIf(isThere);
    }

    private void AddPool()
    {
        var pool = model.AddCumulative(lane.UnitCount);
        foreach (var hold in holds)
            pool.AddDemand(IntervalOf(hold, hold.IsHeld), 1);
        foreach (var unit in Units)
            pool.AddDemand(model.NewFixedSizeIntervalVar(LinearExpr.Constant(0), FreeOf(unit), ""), 1);
    }

    /// <summary>A cumulative constraint overlooks holds of no length, so each is given a unit.</summary>
    private void AddUnitByUnit()
    {
        var isOn = Units.Select(_ => holds.ConvertAll(_ => model.NewBoolVar(""))).ToList();
        foreach (var (index, hold) in holds.Index())
            model.AddExactlyOne([.. isOn.Select(ofUnit => ofUnit[index]), hold.IsHeld.Not()]);
        foreach (var (unit, ofUnit) in Units.Zip(isOn))
            AddUnit(unit, ofUnit);
    }

    /// <summary>
    /// A set-up may begin before the step ahead of it in its order does.
    /// A plan's one sequence cannot always say that.
    /// </summary>
    private void AddRanks()
    {
        foreach (var (index, first) in holds.Index())
        {
            foreach (var second in holds.Skip(index + 1).Where(second => second.Step != first.Step))
            {
                var (isBefore, isAfter) = (model.NewBoolVar(""), model.NewBoolVar(""));
                model.AddBoolOr([isBefore, isAfter, first.IsHeld.Not(), second.IsHeld.Not()]);
                model.Add(first.To <= second.From).OnlyEnforceIf(isBefore);
                model.Add(second.To <= first.From).OnlyEnforceIf(isAfter);
                program.TieBreaks.PutBefore(first.Step, second.Step, isBefore);
                program.TieBreaks.PutBefore(second.Step, first.Step, isAfter);
            }
        }
    }

    private void PutFrozenFirst()
    {
        var frozen = holds.FindAll(hold => problem.IsFrozen(hold.Step));
        foreach (var earlier in frozen)
        {
            var turn = problem.Frozen.IndexOf(earlier.Step);
            var from = lane.UnitCount == 1 ? earlier.To : earlier.From;
            foreach (var later in holds.Where(hold => !problem.IsFrozen(hold.Step) || problem.Frozen.IndexOf(hold.Step) > turn))
                model.Add(later.From >= from).OnlyEnforceIf([earlier.IsHeld, later.IsHeld]);
        }
    }
}
