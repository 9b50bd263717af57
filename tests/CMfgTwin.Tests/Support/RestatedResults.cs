using static System.FormattableString;

namespace CMfgTwin.Tests;

/// <summary>Results of both sides of a restatement, as lines in the second's terms. Each is null where the two need not agree.</summary>
internal sealed class RestatedResults(Restatement pair, int seed)
{
    /// <summary>Any plan will do, so it need not be a good one.</summary>
    private const int EvaluationsForAnyPlan = 30;
    private const int EvaluationsForProof = 20_000;
    private const int Decimals = 5;

    /// <summary>Keeps a value that ends in a 5 from being rounded up on one side and down on the other.</summary>
    private const double Nudge = 3e-8;

    public Plan Given => field ??= new Shop(pair.Original).Solve(EvaluationsForAnyPlan, seed).Plans[0];

    public Plan Restated => field ??= Plan.From(Problem.From(pair.Other), [.. Given.Operations.Select(pair.Translated)]);

    public (string[], string[])? Plans() =>
        pair is { KeepsPlans: true, KeepsTimes: true } ? (Lines(Given, pair), Lines(Restated, pair.OtherAlone)) : null;

    /// <summary>Two seeds in three move an operation by an hour, which often breaks a rule.</summary>
    public (string[], string[])? Verdicts()
    {
        if (!pair.KeepsPlans)
            return null;
        var hours = seed % 3 - 1;
        Operation Moved(Operation work) => work with { Start = work.Start + hours, End = work.End + hours };
        var count = Given.Operations.Count;
        var operations = Given.Operations.Select((work, index) => index == seed % count ? Moved(work) : work).ToList();
        var restated = operations.ConvertAll(pair.Translated);
        return (
            Lines(PlanChecker.Check(pair.Original, operations), pair),
            Lines(PlanChecker.Check(pair.Other, restated), pair.OtherAlone)
        );
    }

    public (string[], string[])? ProvedFronts(ISolver solver)
    {
        if (!pair.KeepsPlans)
            return null;
        Front Solve(Scenario scenario) => solver.Solve(Problem.From(scenario), Budget.Evaluations(EvaluationsForProof), seed);
        return Solve(pair.Original) is { IsExact: true } front && Solve(pair.Other) is { IsExact: true } other
            ? (Lines(front, pair), Lines(other, pair.OtherAlone))
            : null;
    }

    public (string[], string[])? Futures(string policyName)
    {
        if (!pair.Policies.Contains(policyName))
            return null;
        var policy = Policy.Named(policyName, new ExhaustiveSolver());
        return (
            Lines(Replication.Run(Given, policy, seed), pair),
            Lines(Replication.Run(Restated, policy, seed), pair.OtherAlone)
        );
    }

    private static string[] Lines(Front front, Restatement pair) =>
        front.Plans[0].IsFeasible
            ? [.. front.Plans.Select(plan => string.Join(", ", Objectives(plan, plan.Problem.Objectives, pair))).Order()]
            : ["no plan meets the limits"];

    private static string[] Lines(Plan plan, Restatement pair) =>
        [.. Lines(plan.Operations, pair), .. Objectives(plan, plan.Objectives.Keys, pair), $"feasible {plan.IsFeasible}"];

    private static string[] Lines(Verdict verdict, Restatement pair) =>
        verdict.IsValid ? [.. verdict.Objectives.Select(value => Line(value.Key.ToKpi(), value.Value, pair))] : ["not valid"];

    private static string[] Lines(Replication run, Restatement pair) =>
        [
            .. Lines(run.Trace.Operations, pair),
            .. run.Kpis.ExceptBy(pair.OtherKpis, kpi => kpi.Key).Select(kpi => Line(kpi.Key, kpi.Value, pair)),
        ];

    /// <summary>Without units, since of those that are free at one instant any will do.</summary>
    private static IEnumerable<string> Lines(IEnumerable<Operation> operations, Restatement pair) =>
        operations
            .Select(pair.Translated)
            .Select(work =>
                Invariant($"{work.Order}/{work.Step}/{work.Pass} {work.Service} {Round(work.Start)} {Round(work.End)}")
            )
            .Order(StringComparer.Ordinal);

    private static IEnumerable<string> Objectives(Plan plan, IEnumerable<Objective> objectives, Restatement pair) =>
        objectives.Select(objective => Line(objective.ToKpi(), plan.Nominal(objective), pair));

    private static string Line(Kpi kpi, double? value, Restatement pair) =>
        Invariant($"{kpi} {Round(pair.Translated(kpi, value))}");

    private static double? Round(double? value) => value is { } number ? Math.Round(number + Nudge, Decimals) : null;

    /// <summary>Tries every plan of a small re-plan, and otherwise keeps the one in force. A search might take another path in other units.</summary>
    private sealed class ExhaustiveSolver : ISolver
    {
        private const int MostPlans = 500;

        public string Name => "exhaustive";

        public Front Solve(Problem problem, Budget budget, long seed, CancellationToken cancellationToken = default)
        {
            var (archive, inForce) = (new Archive(problem), PlanRepair.Complete(problem));
            var meter = new Meter(Budget.Evaluations(MostPlans), MostPlans, cancellationToken);
            archive.Offer(new Evaluator(problem).Evaluate(inForce), inForce);
            var isExact = Enumeration.TryAll(problem, archive, meter, MostPlans);
            return archive.ToFront(meter.Spent, isExact);
        }
    }
}
