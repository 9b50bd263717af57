using Google.OrTools.Sat;
using MathNet.Numerics;

namespace CMfgTwin.Solvers;

/// <summary>A problem's objectives and limits in its constraint program. All are signed so that less is better.</summary>
internal sealed class ProgramGoals
{
    private readonly ShopProgram program;
    private readonly Problem problem;
    private readonly CpModel model;
    private readonly double unitsPerGrain;
    private readonly Dictionary<(Objective, int), Measure> measures = [];
    private readonly IntVar[] completion;
    private readonly IntVar[] lateness;
    private Measure? urgentLateness;

    public ProgramGoals(ShopProgram program, Problem problem)
    {
        this.program = program;
        this.problem = problem;
        model = program.Model;
        unitsPerGrain = Ticks.ToUnits(program.Grid.Grain);
        completion = [.. Enumerable.Range(0, problem.Orders.Length).Select(NewCompletion)];
        lateness = [.. problem.Orders.Select(order => NewTimeSince(order.Order.Due))];
        for (var order = 0; order < completion.Length; order++)
            AddOrder(order);
    }

    public bool IsExact =>
        program.Grid.IsExact
        && program.IsPricedExactly
        && program.IsSizedExactly
        && urgentLateness?.IsExact != false
        && measures.Values.All(measure => measure.IsExact);

    private IEnumerable<int> Counted =>
        Enumerable.Range(0, problem.Orders.Length).Where(order => !problem.Orders[order].IsAbandoned);

    public Measure UrgentLateness() =>
        urgentLateness ??= Time(
            Weighted(lateness, Counted.Where(order => problem.Orders[order].Order.IsUrgent)),
            problem.Completed.UrgentLateness
        );

    public Measure Of(Objective objective, int order = Problem.None) =>
        measures.GetValueOrDefault((objective, order)) ?? (measures[(objective, order)] = Build(objective, order));

    /// <summary>
    /// For each limit, pinned start and longest wait, by how much it is missed, and the weight that makes the sum the plan's
    /// violation.
    /// </summary>
    public List<(IntVar Excess, double Weight)> Excesses()
    {
        var excesses = new List<(IntVar, double)>();
        foreach (var limit in problem.Limits)
        {
            var measure = Of(limit.Objective, limit.Order);
            var most = measure.Within(limit.Objective.Sign() * limit.Bound);
            if (most >= measure.Widest)
                continue;
            var excess = model.NewIntVar(0, measure.Widest - most, "");
            model
                .Add(measure.Variable - excess <= most)
                .OnlyEnforceIf(
                    limit.Order == Problem.None
                        ? model.TrueLiteral()
                        : program.Declines(limit.Order)?.Not() ?? model.TrueLiteral()
                );
            excesses.Add((excess, 1 / (measure.Factor * limit.Scale)));
        }

        foreach (var step in problem.Pinned)
        {
            var pin = problem.Steps[step].Step.Pin?.Start ?? 0;
            var excess = program.NewTime();
            model
                .Add(program.Start[step] - excess <= program.Grid.Up(pin))
                .OnlyEnforceIf(program.IsTaken(problem.Choices.BranchOf(step)));
            excesses.Add((excess, program.Grid.Grain / Ticks.Later(pin, Ticks.PerUnit)));
        }

        return [.. excesses, .. Overruns(), .. ExcessWaits()];
    }

    /// <summary>For each longest wait: by how much the next step starts too late.</summary>
    private IEnumerable<(IntVar Excess, double Weight)> ExcessWaits()
    {
        (IntVar, double) Excess(LinearExpr waited, double maxWait, double since, params ILiteral[] when)
        {
            var excess = NewTimeSince(since);
            model.Add(waited - excess <= program.Grid.Down(maxWait)).OnlyEnforceIf(when);
            return (excess, program.Grid.Grain / Ticks.Later(maxWait, Ticks.PerUnit));
        }

        foreach (var arc in problem.Traits.HasFlag(Traits.LongestWaits) ? problem.TiedSteps.Arcs : [])
        {
            var waited = program.Start[arc.To] - program.End[arc.From];
            var most = problem.HandoverOf(arc).MaxWait;
            yield return Excess(waited, most, since: 0, program.IsTaken(arc.From), program.IsTaken(arc.To));
        }

        foreach (var wait in problem.Nominal.RunningWaits.Where(wait => wait.Since < Ticks.Never))
        {
            var waited = program.Start[wait.Step] - (program.Grid.Down(wait.Until) - program.Grid.Down(wait.MaxWait));
            yield return Excess(waited, wait.MaxWait, wait.Since, program.IsTaken(wait.Step));
        }
    }

    /// <summary>For each option on a service whose hours run out: by how much its step outlasts them.</summary>
    private IEnumerable<(IntVar Excess, double Weight)> Overruns()
    {
        for (var step = 0; step < problem.StepCount; step++)
        {
            foreach (var option in problem.OptionsOf(step).Where(option => problem.LaneFor(option).OutlastedAt < Ticks.Never))
            {
                var excess = program.NewTime();
                var latest = program.Grid.Down(problem.LaneFor(option).OutlastedAt);
                model.Add(program.End[step] - excess <= latest).OnlyEnforceIf(program.Takes[option]);
                yield return (excess, unitsPerGrain);
            }
        }
    }

    private void AddOrder(int order)
    {
        var figures = problem.Nominal;
        var grid = program.Grid;
        var isTaken = program.Declines(order)?.Not() ?? model.TrueLiteral();
        model.Add(completion[order] >= Math.Min(grid.Horizon, grid.Up(figures.FixedCompletion[order]))).OnlyEnforceIf(isTaken);
        for (var step = problem.FirstStep[order]; step < problem.FirstStep[order + 1]; step++)
        {
            if (figures.Exit[problem.FirstOption[step]] == Figures.NoExit)
                continue;
            var exit = LinearExpr.WeightedSum(
                problem.OptionsOf(step).Select(option => program.Takes[option]),
                problem.OptionsOf(step).Select(option => grid.Up(figures.Exit[option]))
            );
            model
                .Add(completion[order] >= program.End[step] + exit)
                .OnlyEnforceIf(program.IsTaken(problem.Choices.BranchOf(step)));
        }

        var due = problem.Orders[order].Order.Due;
        if (due < 0)
            model.Add(lateness[order] >= completion[order] - grid.Down(due)).OnlyEnforceIf(isTaken);
        else if (due < grid.Horizon * grid.Grain)
            model.Add(lateness[order] >= completion[order] - grid.Down(due));
    }

    /// <summary>An order with no step left may have been complete before time 0.</summary>
    private IntVar NewCompletion(int order)
    {
        var hasSteps = problem.FirstStep[order] < problem.FirstStep[order + 1];
        var earliest = hasSteps ? 0 : program.Grid.Up(Math.Min(0, problem.Nominal.FixedCompletion[order]));
        return model.NewIntVar(earliest, program.Grid.Horizon, "");
    }

    /// <summary>For the time since an instant. Where that lies before time 0, it can exceed the horizon.</summary>
    private IntVar NewTimeSince(double instant) =>
        model.NewIntVar(0, program.Grid.Horizon - program.Grid.Down(Math.Min(0, instant)), "");

    private Measure Build(Objective objective, int only)
    {
        var done = only == Problem.None ? problem.Completed : default;
        int[] orders = only == Problem.None ? [.. Counted] : [only];
        var count = Math.Max(1, done.CustomerOrders + orders.Count(order => !problem.Orders[order].Order.IsMade));
        return objective switch
        {
            Objective.Makespan => Makespan(orders, done.Makespan),
            Objective.FlowTime => Time(
                Weighted(completion, orders),
                done.FlowTime - orders.Select(order => problem.Orders[order].Order).Sum(order => order.Weighted(order.Release)),
                count
            ),
            Objective.Tardiness => Time(Weighted(lateness, orders), done.Tardiness),
            Objective.Cost => Cost(orders, done.Cost, isOfShop: only == Problem.None),
            Objective.LateOrders => LateOrders(orders, done.LateOrders),
            Objective.Changes => Changes(),
            _ => Rating(objective, orders, done),
        };
    }

    private Measure Makespan(int[] orders, double least)
    {
        var makespan = model.NewIntVar(0, Math.Max(program.Grid.Horizon, program.Grid.Up(least)), "");
        model.AddMaxEquality(
            makespan,
            [LinearExpr.Constant(program.Grid.Up(least)), .. orders.Select(order => completion[order])]
        );
        return Time([(makespan, 1)], 0);
    }

    /// <summary>The shop also pays for orders that are declined or cancelled.</summary>
    private Measure Cost(int[] orders, double paid, bool isOfShop)
    {
        double LateCostOf(int order) => problem.Orders[order].Order.Terms.LateCost * unitsPerGrain;
        var terms = orders.SelectMany(order => program.Costs[order].Append((lateness[order], LateCostOf(order)))).ToList();
        foreach (var order in isOfShop ? orders : [])
        {
            if (program.Declines(order) is { } declines)
                terms.Add((declines, problem.Orders[order].Order.Terms.DeclineCost ?? 0));
        }

        var sunk = Enumerable
            .Range(0, problem.Orders.Length)
            .Where(order => orders.Contains(order) || (isOfShop && problem.Orders[order].IsCancelled));
        return new Measure(model, terms, paid + sunk.Sum(order => problem.Nominal.FixedCost[order]));
    }

    private Measure LateOrders(int[] orders, int soFar) =>
        new(model, orders.Select(order => ((IntVar)IsLate(order), 1.0)), soFar);

    private BoolVar IsLate(int order)
    {
        var isLate = model.NewBoolVar("");
        model.Add(lateness[order] == 0).OnlyEnforceIf(isLate.Not());
        return isLate;
    }

    private Measure Changes()
    {
        var changes = Enumerable.Range(0, problem.FirstOption[^1]).Where(problem.IsChange);
        return new Measure(model, changes.Select(option => ((IntVar)program.Takes[option], 1.0)), 0);
    }

    private Measure Rating(Objective objective, int[] orders, Totals done)
    {
        IEnumerable<int> OptionsOf(int order)
        {
            var first = problem.FirstOption[problem.FirstStep[order]];
            return Enumerable.Range(first, problem.FirstOption[problem.FirstStep[order + 1]] - first);
        }

        var count = Math.Max(1, done.Orders + orders.Length);
        var shares = orders
            .SelectMany(OptionsOf)
            .Select(option => ((IntVar)program.Takes[option], -problem.RatingsOf[option][objective] / count));
        var fixedSum = done.Ratings[objective] + orders.Sum(order => problem.Nominal.FixedRatings[order][objective]);
        var fixedPart = done.Orders + orders.Length == 0 ? 1 : fixedSum / count;
        var lengths = orders.Select(order => (long)problem.RatedSteps[order]).Distinct();
        var denominator = lengths.Aggregate(1L, (multiple, steps) =>
            multiple > 1e5 ? multiple : Euclid.LeastCommonMultiple(multiple, steps)
        );
        return new Measure(model, shares, -fixedPart, count * denominator);
    }

    private IEnumerable<(IntVar Time, double Weight)> Weighted(IntVar[] times, IEnumerable<int> orders) =>
        orders.Select(order => (times[order], problem.Orders[order].Order.Weight));

    private Measure Time(IEnumerable<(IntVar Time, double Weight)> terms, double ticks, int count = 1) =>
        new(
            model,
            terms.Select(term => (term.Time, term.Weight * unitsPerGrain / count)),
            Ticks.ToUnits(ticks) / count,
            count / unitsPerGrain
        );
}
