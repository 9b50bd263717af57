using CMfgTwin.Solvers;

namespace CMfgTwin.Studies;

/// <summary>
/// Makes plans for a changed shop, starting from one plan. All of them trade the objectives off at the same rates.
/// </summary>
internal sealed class Replanner
{
    /// <summary>For the rare change that leaves the plan without meaning, as when it lets another order be made.</summary>
    private const long EvaluationsFromNothing = 5000;

    private readonly double[] slopes;

    /// <param name="plan">The plan to start from.</param>
    /// <param name="front">The plans that it was picked from, whose ranges scale the objectives.</param>
    public Replanner(Plan plan, IReadOnlyList<Plan> front)
    {
        Plan = plan;
        Kpi[] kpis = [.. plan.Problem.Objectives.Select(KpiFacts.ToKpi)];
        slopes = new double[kpis.Length];
        foreach (var (axis, factor) in new UtilityScale(front, weighsChanges: false).Terms(kpis, _ => 0))
            slopes[axis] = Math.Abs(factor);
    }

    public Plan Plan { get; }

    /// <summary>The plan in the changed shop, with the obvious use made of the change where that pays.</summary>
    /// <exception cref="InputException">The change makes the scenario invalid.</exception>
    public Plan StartFor(Change? change)
    {
        if (change is null)
            return Plan;
        var problem = Problem.From(change.Scenario);
        var carried = Same(problem);
        if (change.Kind == RemedyKind.Weight)
            return PlanImprover.Best([carried, Expedite(carried, change.Order)], slopes);
        int[] relieved = [.. change.Services.Select(id => problem.Model.Network.ServiceNumbers[id])];
        if (relieved.Length == 0)
            return carried;

        // A new unit is used even if the nominal times do not need it, as a planner would.
        Plan[] ontoNewUnits = change.Units > 0 ? [Spread(carried, relieved, takesFromOthers: false)] : [];
        return PlanImprover.Best([.. ontoNewUnits, carried, Spread(carried, relieved, takesFromOthers: true)], slopes);
    }

    public Plan Improve(Plan start, long evaluations, ulong seed, CancellationToken cancellationToken) =>
        PlanImprover.Improve(start, slopes, evaluations, seed, cancellationToken);

    /// <summary>Takes the steps in their turns, and gives each to a unit of those services if it ends sooner there.</summary>
    private static Plan Spread(Plan plan, int[] services, bool takesFromOthers)
    {
        var (problem, solution) = (plan.Problem, plan.Solution.Clone());
        if (!problem.IsCoupled)
        {
            int[] byStart = [.. solution.Sequence.OrderBy(step => plan.Times.Start[step])];
            problem.Arcs.Arrange(byStart, solution.Sequence, new int[problem.StepCount]);
        }

        var inForce = solution.OptionsInForce();
        var times = new Timetable(problem, problem.Nominal);
        times.Clear();
        foreach (var step in solution.Sequence)
        {
            var planned = inForce[step];
            bool MayTake(int option)
            {
                var terms = problem.TermsOf(step, option);
                var isSameWay = terms.Position == problem.TermsOf(step, planned).Position;
                return Array.Exists(services, terms.Holds) && (takesFromOthers || isSameWay) && !problem.Joins(option);
            }

            double EndUnder(int option) => times.EndOf(step, option, times.StartIfAppended(step, option, inForce));
            if (!problem.IsSkip(planned))
                inForce[step] = solution.Options[step] = problem.OptionsOf(step).Where(MayTake).Prepend(planned).MinBy(EndUnder);
            times.Append(step, inForce);
        }

        return Settled(problem, solution);
    }

    /// <summary>Lets an order's steps jump their queues. A short search would not move them all so far.</summary>
    private static Plan Expedite(Plan plan, string? order)
    {
        var (problem, solution) = (plan.Problem, plan.Solution.Clone());
        bool IsOwn(int step) => problem.Steps[step].Order.Order.Id == order;
        var first = solution.Clone();
        problem.Arcs.Arrange([.. solution.Sequence.OrderByDescending(IsOwn)], first.Sequence, new int[problem.StepCount]);
        var alone = new Plan(problem, first).Times;

        // Each takes its turn by when it could start if no other order were there.
        int[] wanted = [.. solution.Sequence.OrderBy(step => IsOwn(step) ? alone.Start[step] : plan.Times.Start[step])];
        problem.Arcs.Arrange(wanted, solution.Sequence, new int[problem.StepCount]);
        return Settled(problem, solution);
    }

    private static Plan Settled(Problem problem, Solution solution) =>
        new(problem, solution, problem.Model.Network.HasPools ? new Evaluator(problem).Settle(solution) : null);

    private Plan Same(Problem problem)
    {
        try
        {
            return Plan.For(problem);
        }
        catch (InputException)
        {
            var budget = new Budget { MaxEvaluations = EvaluationsFromNothing, Threads = 1 };
            return PlanImprover.Best(new MemeticSolver().Solve(problem, budget, problem.Scenario.Study.Seed).Plans, slopes);
        }
    }
}
