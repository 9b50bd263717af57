using System.Globalization;

namespace CMfgTwin.Solvers;

/// <summary>Says why each step has moved. It puts the step back, and looks at what the plan would then lose.</summary>
/// <param name="earlier">The earlier plan.</param>
/// <param name="carried">What was carried over from it.</param>
/// <param name="revised">What the search made of that.</param>
internal sealed class MoveExplainer(EarlierPlan earlier, Solution carried, Solution revised)
{
    /// <summary>In steps timed. Moves beyond this effort are explained by what all of them gain together.</summary>
    private const int MostEffort = 5_000_000;

    private static readonly Loss Overtaking = new(
        "times have shifted, so the units of its service take up their steps in another order",
        IsForced: true
    );

    private readonly Problem problem = earlier.Problem;

    private Draft Draft => field ??= OpenDraft();

    private Fitter Fitter => field ??= new Fitter(Draft);

    /// <summary>The reason for a move that gains nothing by itself.</summary>
    private Loss LossOfAll =>
        field ??=
            LossWithout([.. Enumerable.Range(0, problem.StepCount).Where(step => Draft.IsMoved[step])])
                ?.After("with all the other moves, ")
            ?? new Loss("it makes way for a step that could not keep its place", IsForced: true);

    /// <param name="plan">The revised one.</param>
    /// <param name="evaluations">That it took.</param>
    public Revision ToRevision(Plan plan, long evaluations)
    {
        var operations = plan.ByStart.Zip(plan.Operations).ToDictionary();
        var moved = new List<MovedStep>();
        foreach (var step in MovedSteps.Find(earlier, plan))
        {
            if (earlier.OperationOf(step) is not { } before)
                continue;
            var mayTry = (long)moved.Count * problem.StepCount < MostEffort;
            var (reason, isForced) = earlier.IsLoose(step) ? new Loss(WhyLoose(step, before), IsForced: true) : Why(step, mayTry);
            moved.Add(new MovedStep(before, operations[step], reason) { IsForced = isForced });
        }

        return new Revision(earlier, plan, moved)
        {
            SharedSteps = operations.Keys.Count(step => earlier.OperationOf(step) is not null),
            Evaluations = evaluations,
        };
    }

    private Draft OpenDraft()
    {
        var draft = new Draft(earlier, carried, new Meter(Budget.Default, long.MaxValue, CancellationToken.None));
        draft.Load(revised);
        return draft;
    }

    private string WhyLoose(int step, Operation before)
    {
        if (!problem.Model.Network.ServiceNumbers.TryGetValue(before.Service, out var service))
            return $"{before.Service} is not in the scenario";
        if (problem.State.UnitsOf(service).ToArray().All(unit => unit.IsGone))
            return $"{before.Service} is down, with no end in sight";
        var pins = problem.Scenario.Pins.Where(pin => (pin.Order, pin.Step) == (before.Order, before.Step));
        if (pins.FirstOrDefault(pin => (pin.Service ?? before.Service) != before.Service) is { } pin)
            return $"it is pinned to {pin.Service}";
        var isOffered = Array.Exists(problem.Steps[step].Step.Options, option => option.Service == service && !option.IsBarred);
        return isOffered ? $"a helper that it needs on {before.Service} is gone" : $"{before.Service} cannot do this step";
    }

    private Loss Why(int step, bool mayTry)
    {
        var isInPool = problem.LaneFor(Draft.Options[step]).UnitCount > 1;
        var home = Draft.Counter.Home[step];
        if (home == Problem.None)
            return new Loss("its order takes another route", IsForced: false);
        if (!Draft.IsMoved[step] && ContradictedStep(step) is { } other)
            return new Loss($"its old turn contradicts the route, in which {other}", IsForced: true);
        if (!Draft.IsMoved[step] && isInPool)
            return Overtaking;
        if (mayTry && LossWithout([step]) is { } own)
            return own.After(Occasion(step));

        var order = problem.OrderOf[step];
        var steps = Enumerable.Range(problem.FirstStep[order], problem.FirstStep[order + 1] - problem.FirstStep[order]);
        List<int> ofOrder = [.. steps.Where(one => Draft.IsMoved[one])];
        if (mayTry && ofOrder.Count > 1 && LossWithout(ofOrder) is { } shared)
            return shared.After($"{Occasion(step)}with its order's other moves, ");
        if (mayTry && isInPool && Draft.Options[step] == home)
            return Overtaking;
        return LossOfAll.After(Occasion(step));
    }

    /// <summary>What has happened to a step, as far as that shows, with a colon after it. Empty if nothing does.</summary>
    private string Occasion(int step)
    {
        var home = Draft.Counter.Home[step];
        var lanes = problem.HelpersOf(home).Select(helper => helper.Lane).Prepend(problem.LaneOf[home]);
        foreach (var lane in lanes.Select(number => problem.Model.Network.Lanes[number]))
        {
            var units = problem.State.Units[lane.FirstUnit..(lane.FirstUnit + lane.UnitCount)];
            if (Array.Exists(units, unit => unit.IsDown && unit.ExpectedBack(problem.Now) > earlier.StartOf(step)))
                return $"{problem.Model.Network.Services[lane.Service].Id} is down: ";
        }

        return "";
    }

    /// <summary>Words for a step and another on its route, if the earlier plan has them the wrong way round.</summary>
    private string? ContradictedStep(int step)
    {
        bool IsReversed(int first, int second) => earlier.OperationOf(first)?.Start > earlier.OperationOf(second)?.Start;
        string NameOf(int other) => $"{problem.Steps[other].Order.Order.Id}/{problem.Steps[other].Step.Id}";
        var before = Reached(step, other => problem.Arcs.Before(other).ToArray()).Where(other => IsReversed(other, step));
        var after = Reached(step, other => problem.Arcs.After(other).ToArray()).Where(other => IsReversed(step, other));
        return before.Select(other => $"it follows {NameOf(other)}").FirstOrDefault()
            ?? after.Select(other => $"{NameOf(other)} follows it").FirstOrDefault();
    }

    /// <summary>A step and all that can be reached from it, the nearest first.</summary>
    private static List<int> Reached(int step, Func<int, int[]> neighboursOf)
    {
        List<int> reached = [step];
        for (var position = 0; position < reached.Count; position++)
            reached.AddRange([.. neighboursOf(reached[position]).Except(reached)]);
        return reached;
    }

    /// <summary>What the plan would lose if some steps went back. Null if that is nothing.</summary>
    private Loss? LossWithout(List<int> steps)
    {
        steps.ForEach(Fitter.PutBack);
        var (without, with) = (Draft.Try().Fitness, Draft.Standing.Fitness);
        var breach = without.CompareTier(with) > 0 ? BreachIn(new Plan(problem, Draft.Edited.Clone())) : null;
        Draft.Forget();
        if (breach is not null)
            return new Loss(breach, IsForced: true);

        var (gains, losses) = (new List<string>(), new List<string>());
        foreach (var (axis, objective) in problem.Objectives.Index())
        {
            var amount = AmountOf(objective, Math.Abs(without.Values[axis] - with.Values[axis]));
            if (Rounding.Exceeds(without.Values[axis], with.Values[axis]))
                gains.Add(amount);
            else if (Rounding.Exceeds(with.Values[axis], without.Values[axis]))
                losses.Add(amount);
        }

        if (gains.Count == 0)
            return null;
        var price = losses.Count > 0 ? $", and loses {string.Join(" and ", losses)}" : "";
        return new Loss($"it gains {string.Join(" and ", gains)}{price}{Beneficiaries()}", IsForced: false);
    }

    private string BreachIn(Plan without)
    {
        var held = new Plan(problem, revised.Clone()).Breaches.ToLookup(breach => breach.Key);
        bool IsWorse(IGrouping<string, Breach> same) => same.Sum(one => one.By) > held[same.Key].Sum(one => one.By);
        if (without.Breaches.GroupBy(breach => breach.Key).FirstOrDefault(IsWorse)?.Key is not { } key)
            return "in its old place the limits would be missed by more";
        if (key.EndsWith(".forbidden", StringComparison.Ordinal))
            return $"its old place would need a forbidden change ({key})";
        var isPin = key.StartsWith("pins[", StringComparison.Ordinal);
        return $"in its old place {(isPin ? "a pinned start" : "a limit")} would be missed ({key})";
    }

    /// <summary>The order that gains most against the plan that was just tried, and how many others end sooner.</summary>
    private string Beneficiaries()
    {
        var without = Draft.Evaluator.Scorer.Completion;
        var sooner = Enumerable.Range(0, without.Length).Where(order => without[order] > Draft.Completion[order]).ToList();
        if (sooner.Count == 0)
            return "";
        (double, double) GainOf(int number)
        {
            var (order, completion) = (problem.Orders[number].Order, Draft.Completion[number]);
            var lessLate = order.LatenessAt(without[number]) - order.LatenessAt(completion);
            return (order.Weight * lessLate, without[number] - completion);
        }

        var first = sooner.MaxBy(GainOf);
        var time = Figure(Ticks.ToUnits(without[first] - Draft.Completion[first]));
        var others = sooner.Count switch
        {
            1 => "",
            2 => ", and 1 more order gains",
            _ => $", and {Figure(sooner.Count - 1)} more orders gain",
        };
        var id = problem.Orders[first].Order.Id;
        return $"; {id} ends {time} {problem.Scenario.Units.Time} sooner than without the move{others}";
    }

    private string AmountOf(Objective objective, double amount)
    {
        var (units, name) = (problem.Scenario.Units, objective.Name().Replace('_', ' '));
        return objective switch
        {
            Objective.Makespan or Objective.FlowTime or Objective.Tardiness => $"{Figure(amount)} {units.Time} in {name}",
            Objective.Cost when units.Money is { } money => $"{Figure(amount)} {money} in {name}",
            _ => $"{Figure(amount)} in {name}",
        };
    }

    private static string Figure(double number) => number.ToString(number >= 100 ? "#,0" : "G3", CultureInfo.InvariantCulture);

    /// <summary>In words, what would go wrong without a move.</summary>
    private sealed record Loss(string Words, bool IsForced)
    {
        public Loss After(string opening) => this with { Words = opening + Words };
    }
}
