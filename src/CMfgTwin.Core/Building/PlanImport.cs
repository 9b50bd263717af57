namespace CMfgTwin.Core;

/// <summary>Makes a plan of operations from anywhere. Their starts give each service's sequence, and nothing else.</summary>
internal static class PlanImport
{
    /// <exception cref="InputException">The operations are not one whole plan for the problem, or their sequences deadlock.</exception>
    public static Plan From(Problem problem, IReadOnlyList<Operation> operations, Func<Finding, InputError> locate)
    {
        var findings = new List<Finding>();
        var listed = problem.IsReplan
            ? MatchOpenSteps(problem, operations, findings)
            : MatchScenario(problem, operations, findings);
        var solution = SolutionOf(problem, listed);
        if (problem.IsReplan || findings.Count == 0)
            findings.AddRange(MissingSteps(problem, solution, listed));
        if (findings.Count == 0 && !TryOrder(problem, solution, listed, operations))
        {
            findings.Add(
                new Finding(
                    "precedence",
                    "the services would wait for each other for ever. Give each step a start after the starts of the steps that it follows."
                )
            );
        }

        if (findings.Count > 0)
            throw new InputException(findings.Select(locate));
        var statesTurns = problem.IsCoupled && operations.All(operation => operation.Turn is not null);
        var settles = problem.Model.Network.HasPools && !statesTurns;
        return new Plan(problem, solution, settles ? new Evaluator(problem).Settle(solution) : null);
    }

    /// <summary>
    /// Gives the solution its sequence and its batches.
    /// Returns false if the services would wait for each other.
    /// </summary>
    private static bool TryOrder(Problem problem, Solution solution, List<ListedStep> listed, IReadOnlyList<Operation> operations)
    {
        if (!problem.IsCoupled)
            return new ListedSequence(problem, solution, listed).TryFill();
        var coupled = new CoupledImport(problem, solution, listed, operations);
        return coupled.TryStatedTurns() || coupled.TryStarts();
    }

    /// <summary>The checker matches a first plan, since it also finds the passes, options and units that another program leaves out.</summary>
    private static List<ListedStep> MatchScenario(Problem problem, IReadOnlyList<Operation> operations, List<Finding> findings)
    {
        var sheet = new CheckSheet(problem.Scenario, operations);
        foreach (
            var work in sheet.Listed.Where(work => double.IsInfinity(sheet.Turns.UnitsOf(work.Service).Min(unit => unit.Free)))
        )
        {
            sheet.Report("outage", work, $"is on {work.Service.Id}, which is gone or has yet to join");
        }

        var numbers = NumberSteps(problem);
        if (sheet.Findings.Count == 0)
            ReportDodgedPins(sheet, numbers.ContainsKey);
        findings.AddRange(sheet.Findings);
        if (findings.Count > 0)
            return [];

        return sheet.Listed.ConvertAll(work =>
        {
            var step = numbers[(work.Order.Id, work.Step.Id, work.Pass)];
            var options = problem.OptionsOf(step).Where(option => problem.TermsOf(step, option).Position == work.Position);
            var helped = options.Where(option => HasHelpersOf(operations[work.Index], problem, option)).ToList();
            if (helped.Count == 0)
                findings.Add(HelperFinding(operations[work.Index], work.Index));
            return new ListedStep(
                work.Index,
                step,
                OnUnit(problem, step, helped.Count > 0 ? helped : problem.OptionsOf(step), work.Unit),
                (work.Start, work.End > work.Start)
            );
        });
    }

    /// <summary>The problem has no steps on the routes that pins rule out.</summary>
    private static void ReportDodgedPins(CheckSheet sheet, Func<(string Order, string Step, int Pass), bool> isOpen)
    {
        PinCheck.ForPlan(sheet);
        if (sheet.Findings.Count > 0)
            return;
        foreach (var work in sheet.Listed.Where(work => !isOpen((work.Order.Id, work.Step.Id, work.Pass))))
            sheet.Report("pin", work, $"is not on the route that its order's pins lie on. Take that route");
    }

    /// <summary>A re-plan has steps that no scenario states, so its operations must name their passes.</summary>
    private static List<ListedStep> MatchOpenSteps(Problem problem, IReadOnlyList<Operation> operations, List<Finding> findings)
    {
        var numbers = NumberSteps(problem);
        var listed = new List<ListedStep>();
        foreach (var (index, operation) in operations.Index())
        {
            void Report(string rule, string cause) =>
                findings.Add(new Finding(rule, $"{operation.Order}/{operation.Step} {cause}.") { OperationIndex = index });

            if (!numbers.Remove((operation.Order, operation.Step, operation.Pass ?? 1), out var step))
            {
                Report("unknown", "is no open step, or stands more than once");
                continue;
            }

            var options = problem
                .OptionsOf(step)
                .Where(option => IsNamedBy(operation, problem, problem.TermsOf(step, option)))
                .Where(option => HasHelpersOf(operation, problem, option))
                .ToList();
            if (options.Count == 0)
                Report("service", $"cannot go to \"{operation.Service}\" now");
            var chosen = options.Count == 0 ? problem.FirstOption[step] : OnUnit(problem, step, options, operation.Unit ?? 1);
            listed.Add(new ListedStep(index, step, chosen, (operation.Start, problem.Nominal.Duration[chosen] > 0)));
        }

        return listed;
    }

    private static bool IsNamedBy(Operation operation, Problem problem, RecipeOption terms) =>
        problem.Model.Network.Services[terms.Service].Id == operation.Service
        && (operation.Option ?? terms.Position) == terms.Position;

    /// <summary>Whether an option has all the helpers that an operation names. It need not name any.</summary>
    public static bool HasHelpersOf(Operation operation, Problem problem, int option)
    {
        bool HasAll(IEnumerable<HeldUnit> named, bool isForSetup)
        {
            var helpers = problem.HelpersOf(option).Where(helper => helper.IsForSetup == isForSetup);
            var left = helpers.Select(helper => HeldUnit.Of(problem.Model.Network, helper)).ToList();
            return named.OrderBy(held => held.Unit is null).All(held => left.Find(held.Names) is { } found && left.Remove(found));
        }

        return HasAll(operation.With, isForSetup: false) && HasAll(operation.SetupWith, isForSetup: true);
    }

    private static Finding HelperFinding(Operation operation, int index) =>
        new("helper", $"{operation.Order}/{operation.Step} cannot have these helpers on {operation.Service}.")
        {
            OperationIndex = index,
        };

    public static Dictionary<(string Order, string Step, int Pass), int> NumberSteps(Problem problem) =>
        problem
            .Steps.Index()
            .ToDictionary(
                entry => (entry.Item.Order.Order.Id, entry.Item.Step.Id, entry.Item.Step.Pass ?? 1),
                entry => entry.Index
            );

    /// <summary>Where each unit of a service has a lane of its own, the option of that unit.</summary>
    private static int OnUnit(Problem problem, int step, IEnumerable<int> options, int unit) =>
        options.MinBy(option =>
            Math.Abs(problem.LaneOf[option] - problem.Model.Network.FirstLane[problem.TermsOf(step, option).Service] + 1 - unit)
        );

    /// <summary>It takes the orders and routes that the listed steps lie on, and has no sequence yet.</summary>
    private static Solution SolutionOf(Problem problem, List<ListedStep> listed)
    {
        var solution = new Solution(problem);
        problem.FirstOption.AsSpan(..^1).CopyTo(solution.Options);
        for (var choice = 0; choice < solution.Branches.Length; choice++)
            solution.Branches[choice] = problem.Choices[choice].Fork == Problem.None ? Choices.Decline : 0;
        foreach (var (_, step, option, _) in listed)
        {
            solution.Options[step] = option;
            for (
                var branch = problem.Choices.BranchOf(step);
                branch != Branch.Always;
                branch = problem.Choices[branch.Choice].Within
            )
            {
                solution.Branches[branch.Choice] = branch.Number;
            }
        }

        return solution;
    }

    private static IEnumerable<Finding> MissingSteps(Problem problem, Solution solution, List<ListedStep> listed)
    {
        var present = listed.Select(entry => entry.Step).ToHashSet();
        return Enumerable
            .Range(0, problem.StepCount)
            .Where(step => problem.Choices.Takes(solution, step) != present.Contains(step))
            .Select(step =>
            {
                var name = $"{problem.Steps[step].Order.Order.Id}/{problem.Steps[step].Step.Id}";
                return present.Contains(step)
                    ? new Finding("route", $"{name} is on another route than the order's other steps.")
                    : new Finding("missing", $"{name} is missing.");
            });
    }
}
