using System.Text.Json;

namespace CMfgTwin.Tests;

/// <summary>What must hold in any scenario, where two parts that state the rules apart from each other meet.</summary>
internal static class PlantRules
{
    private static readonly Objective[] Linear = [Objective.Makespan, Objective.Cost, Objective.FlowTime, Objective.Tardiness];

    public static Plan QuickPlanFor(Scenario scenario) => new Shop(scenario).Solve(200).Plans[0];

    /// <summary>Any sequence with any options. It has the idle time and the missed limits that a solver would avoid.</summary>
    public static Plan AnyPlanFor(Problem problem, Random random)
    {
        int[] sequence = [.. Enumerable.Range(0, problem.StepCount)];
        var options = Array.ConvertAll(sequence, step => random.Next(problem.OptionCountOf(step)));
        random.Shuffle(sequence);
        return new PlanDecoder(problem).Decode(sequence, options);
    }

    /// <summary>The checker finds the plan's breaches and nothing else, and gives it the same objectives.</summary>
    public static void PassesTheChecker(Plan plan)
    {
        var verdict = PlanChecker.Check(plan.Problem.Scenario, plan.Operations);
        var agrees = verdict.Findings.Select(finding => finding.Rule).SequenceEqual(plan.Breaches.Select(_ => "limit"));
        Require(agrees, plan, $"The checker finds [{verdict.InWords()}], the plan [{string.Join(", ", plan.Breaches)}]");
        foreach (var (objective, value) in plan.Objectives)
            RequireSame($"{objective} by the checker", plan, value.Nominal, verdict.Objectives[objective]);
    }

    /// <summary>Operations that start at one instant may be listed in another order, if the plan has the same future.</summary>
    public static void IsReadAgainAsItWas(Plan plan, string path)
    {
        PlanFile.Write([plan], path);
        var read = PlanFile.Read(path).ToPlan(plan.Problem, 0);
        Require(read.Operations.ToHashSet().SetEquals(plan.Operations), plan, $"It is read as {Show(read.Operations)}");
        Require(read.Setups.ToHashSet().SetEquals(plan.Setups), plan, $"Its set-ups are read as {Show(read.Setups)}");
        if (read.Operations.SequenceEqual(plan.Operations))
            return;
        var (own, other) = (Replication.Run(plan, Policy.Keep, seed: 1).Trace, Replication.Run(read, Policy.Keep, seed: 1).Trace);
        Require(own.Orders.SequenceEqual(other.Orders), plan, $"When it is read it runs as\n{Show(other)}, and not {Show(own)}");
    }

    /// <summary>For certain times and no disruptions. Of units that are free at one instant, any will do.</summary>
    public static void ComesTrue(Plan plan)
    {
        static IEnumerable<string> Times(IEnumerable<Operation> operations) =>
            operations.Select(operation => Show(WithoutNumbers(operation))).Order(StringComparer.Ordinal);

        var run = Replication.Run(plan, Policy.Keep, seed: 1);
        var begun = run.Trace.Operations.Where(operation => operation.Start >= plan.Problem.Scenario.State.Now);
        Require(Times(begun).SequenceEqual(Times(plan.Operations)), plan, $"The twin runs {Show(begun)}");
        Require(Times(run.Trace.Setups).SequenceEqual(Times(plan.Setups)), plan, $"The twin sets up {Show(run.Trace.Setups)}");
        foreach (var (objective, value) in plan.Objectives)
        {
            if (run.Kpis[Enum.Parse<Kpi>(objective.ToString())] is { } measured)
                RequireSame($"{objective} in the twin", plan, value.Nominal, measured);
        }
    }

    /// <summary>Its trace passes the checker. An order is left unfinished only if something is lost for good.</summary>
    public static Trace RunsByTheRules(Plan plan, string policy, int future, CancellationToken cancellation = default)
    {
        var scenario = plan.Problem.Scenario;
        var run = Replication.Run(plan, Policy.Named(policy, new MemeticSolver()), seed: 1, future, [], cancellation);
        var (trace, verdict) = (run.Trace, PlanChecker.Check(scenario, run.Trace));
        var story = $"under {policy} in future {future}:\n{Show(trace)}";
        Require(verdict.IsValid, plan, $"The trace has [{verdict.InWords()}] {story}");
        Require(run.Kpis[Kpi.Unfinished] == 0 || MayLoseOrders(scenario, trace), plan, $"An order is left hanging {story}");
        if (run.Kpis.GetValueOrDefault(Kpi.WaitsExceeded) is { } counted && WaitsExceededIn(scenario, trace) is { } exceeded)
            Require(counted == exceeded, plan, $"The twin counts {counted} waits as exceeded, and not {exceeded}, {story}");
        return trace;
    }

    /// <summary>Returns how many futures the replay served.</summary>
    public static int IsReplayedAsInTheTwin(Plan plan, int futures)
    {
        if (ReplayGate.ProgramFor(plan, Policy.Keep) is not { } program)
            return 0;
        var replay = new VectorReplay(program, futures);
        replay.Run(1, 0);
        var served = Enumerable.Range(0, futures).Where(future => !replay.NeedsTwin[future]).ToList();
        foreach (var future in served)
        {
            var sheet = new Twin(plan, Policy.Keep, 1, future).Run(default);
            foreach (var kpi in KpiSheet.ReportedFor(plan.Problem.Scenario))
                RequireSame($"{kpi} in the replay of future {future}", plan, sheet[kpi], replay.Kpis.Sheets[future][kpi]);
        }

        return served.Count;
    }

    /// <summary>A scenario with certain times, cut down to what cp-sat models, and to one objective where it may be.</summary>
    public static Scenario ForCpSat(Scenario scenario, int seed)
    {
        var (objective, mayDecline) = (Linear[seed % Linear.Length], scenario.Orders.Any(order => order.DeclineCost is not null));
        return scenario with
        {
            Objectives = [mayDecline ? Objective.Cost : objective],
            LimitsAt = Level.Nominal,
            Orders = [.. scenario.Orders.Select(order => order with { MinQuality = null })],
        };
    }

    /// <summary>Returns whether cp-sat proved its plan the best.</summary>
    public static bool IsSolvedAsByCpSat(Scenario scenario)
    {
        var exact = new CpSatSolver().Solve(Problem.From(scenario), Budget.Evaluations(100_000), seed: 1);
        var (best, found) = (exact.Plans[0], new Shop(scenario).Solve(30_000).Plans[0]);
        PassesTheChecker(best);
        PassesTheChecker(found);
        Require(!(exact.IsProvedInfeasible && found.IsFeasible), found, "Cp-sat proves that there is no plan");
        Require(found.IsFeasible || !best.IsFeasible, best, "The default solver finds no plan within the limits");
        if (!exact.IsExact || !best.IsFeasible)
            return false;
        var (proved, reached) = (best.Nominal(scenario.Objectives[0]), found.Nominal(scenario.Objectives[0]));
        var who = reached < proved ? "The default solver beats the proof" : "The default solver misses the best";
        Require(Math.Abs(proved - reached) < 1e-6, best, $"{who} of {proved}, with {reached} by {Show(found.Operations)}");
        return true;
    }

    public static void HasTheSameFutureWhenWritten(Scenario scenario)
    {
        static string FutureOf(Scenario scenario) =>
            JsonSerializer.Serialize(Replication.Run(QuickPlanFor(scenario), Policy.Keep, seed: 1));

        using var text = new MemoryStream();
        ScenarioFile.WriteYaml(scenario, text, "");
        Assert.Equal(FutureOf(scenario), FutureOf(ScenarioFile.Parse(System.Text.Encoding.UTF8.GetString(text.ToArray()))));
    }

    /// <summary>Null unless the trace is of the scenario's own orders, and all of them are complete.</summary>
    private static int? WaitsExceededIn(Scenario scenario, Trace trace)
    {
        if (trace.Orders.Any(order => order.IsUrgent || order.Completion is null))
            return null;
        var attempts = trace.Operations.Concat(trace.Rework).Concat(trace.LostWork);
        var starts = attempts.ToLookup(attempt => (attempt.Order, attempt.Step, attempt.Pass ?? 1), attempt => attempt.Start);
        bool IsExceeded(CheckedLink link)
        {
            var start = starts[(link.User.Order.Id, link.User.Step.Id, link.User.Pass)].Min();
            var hadBegun = start < scenario.State.Now || link.User.ShareMade > 0;
            return !hadBegun && start > link.Maker.End + link.Maker.Step.MaxWait + 1e-9;
        }

        var sheet = new CheckSheet(scenario, scenario.Orders, trace.Operations, mayLackSteps: new HashSet<string>());
        return sheet.Listed.SelectMany(sheet.LinksInto).Count(IsExceeded);
    }

    /// <summary>A service goes or has yet to come, an awaited order is cancelled, or a step is spoilt too often.</summary>
    private static bool MayLoseOrders(Scenario scenario, Trace trace)
    {
        var disruptions = scenario.Disruptions;
        return disruptions.Leaves.Count + disruptions.Joins.Count > 0
            || disruptions.Outages.Any(outage => outage.Duration is null)
            || (Allotment.IsNeededFor(scenario) && trace.Orders.Any(order => order.IsCancelled || order.IsUrgent))
            || trace.Outages.Count >= 20;
    }

    private static Operation WithoutNumbers(Operation operation) =>
        operation with
        {
            Unit = null,
            Batch = null,
            SetupWith = [],
            With = [.. operation.With.Select(held => new HeldUnit(held.Service)).OrderBy(held => held.Service)],
        };

    private static void RequireSame(string what, Plan plan, double expected, double actual) =>
        Require(expected.Equals(actual) || Math.Abs(expected - actual) < 1e-6, plan, $"{what} is {actual}, and not {expected}");

    private static void Require(bool holds, Plan plan, string otherwise)
    {
        if (!holds)
            Assert.Fail($"{otherwise}.\nThe plan: {Show(plan.Operations)}\nIts set-ups: {Show(plan.Setups)}");
    }

    private static string Show(Trace trace) =>
        $"{Show(trace.Operations)}; set-ups {Show(trace.Setups)}; lost {Show(trace.LostWork)}; failed {Show(trace.Rework)}";

    private static string Show(IEnumerable<Operation> operations) => string.Join(", ", operations.Select(Show));

    /// <summary>As <see cref="StatedPlans"/> reads it.</summary>
    private static string Show(Operation operation)
    {
        static string Mark(string mark, int? number) => number is null ? "" : $"{mark}{number}";
        var helpers = operation.With.Select(held => $" +{held.Service}{Mark("@", held.Unit)}");
        return $"{operation.Order}/{operation.Step} {operation.Service} {operation.Start} {operation.End}"
            + Mark(" @", operation.Unit)
            + string.Concat(helpers.Concat(operation.SetupWith.Select(held => $" ^{held.Service}")))
            + Mark(" #", operation.Batch);
    }
}
