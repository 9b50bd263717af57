using System.Globalization;
using System.Text.RegularExpressions;

namespace CMfgTwin.Tests;

/// <summary>A scenario for a test, in YAML. The options "A 3 | B 4 $20" stand for 3 h on A, or 4 h on B at a cost of 20.</summary>
internal sealed partial record Shop(Scenario Scenario, string[] Turns = null)
{
    public static Shop Of(string yaml, params string[] settings) => new(ScenarioFile.Parse(Expand(yaml), "shop.yaml", settings));

    public static Shop Shipped(string name, params string[] settings) =>
        new(ScenarioFile.Read(Repository.PathOf($"scenarios/{name}.yaml"), settings));

    /// <summary>One order o with one step s on the service A.</summary>
    public static Shop WithOneStep(string time, string outages = "") =>
        Of(
            $$"""
            services: [A]
            orders: [{ id: o, steps: [{ id: s, options: [{ service: A, time: {{time}} }] }] }]
            disruptions: { outages: [{{outages}}] }
            """
        );

    public static string Expand(string yaml) =>
        ShortOptions()
            .Replace(yaml, match => "options: ["
                + string.Join(
                    ", ",
                    match
                        .Groups[1]
                        .Value.Split('|')
                        .Select(option =>
                        {
                            var parts = option.Trim().Split('$');
                            var service = parts[0].Split(' ', 2)[0];
                            var time = parts[0].Split(' ', 2)[1];
                            return $"{{ service: {service}, time: {time}, cost: {(parts.Length > 1 ? parts[1] : "0")} }}";
                        })
                )
                + "]");

    /// <summary>Reads "o/s A 0" or "o/s A 0 3": order and step, service, start and perhaps end.</summary>
    public static Operation[] Operations(params string[] lines) =>
        [
            .. lines
                .Select(line => line.Split(' ', '/'))
                .Select(
                    (words, index) =>
                        new Operation(
                            words[0],
                            words[1],
                            words[2],
                            words.Length > 3 ? double.Parse(words[3], CultureInfo.InvariantCulture) : index
                        )
                        {
                            End = words.Length > 4 ? double.Parse(words[4], CultureInfo.InvariantCulture) : null,
                        }
                ),
        ];

    /// <summary>Fixes the first plan: "o/s A", in the order in which the services take them.</summary>
    public Shop Planned(params string[] turns) => this with { Turns = turns };

    public Front Solve(long? evaluations = null, long seed = 1, int threads = 1) =>
        new MemeticSolver().Solve(Problem.From(Scenario), new Budget { MaxEvaluations = evaluations, Threads = threads }, seed);

    public Plan Plan()
    {
        var plan = Turns is null
            ? Scenario.Preference.Choose(Solve(5000))
            : Core.Plan.From(Problem.From(Scenario), Operations(Turns));
        Assert.Equal(plan.IsFeasible, PlanChecker.Check(Scenario, plan.Operations).IsValid);
        return plan;
    }

    /// <summary>The rules that the checker finds broken by these operations.</summary>
    public string[] Broken(params string[] operations) =>
        [.. PlanChecker.Check(Scenario, Operations(operations)).Findings.Select(finding => finding.Rule)];

    public Replication Keep(long replication = 0) => Simulate(Policy.Keep, replication);

    public Replication Reschedule(long replication = 0) => Simulate(Policy.Reschedule(new MemeticSolver()), replication);

    public Replication Under(string policy, long replication = 0) =>
        Simulate(Policy.Named(policy, new MemeticSolver()), replication);

    /// <summary>The messages of a scenario that must be refused.</summary>
    public static string Errors(string yaml, params string[] settings) =>
        Assert.Throws<InputException>(() => Of(yaml, settings)).Message;

    public async Task<PolicyResult> Study(long replications) =>
        (await new Study(Scenario, Plan()) { Replications = replications, Policies = [Policy.Keep] }.RunAsync()).Results[0];

    [GeneratedRegex("on: \"([^\"]*)\"")]
    private static partial Regex ShortOptions();

    private Replication Simulate(Policy policy, long number)
    {
        var replication = Replication.Run(Plan(), policy, seed: 1, number);
        Assert.Empty(PlanChecker.Check(Scenario, replication.Trace).Findings);
        return replication;
    }
}

internal static class Readings
{
    public static double? Makespan(this Replication replication) => replication.Kpis[Kpi.Makespan];

    /// <summary>Where and when the step "order/step" ran.</summary>
    public static (string Service, double Start, double? End) Ran(this Replication replication, string step) =>
        replication
            .Trace.Operations.Where(operation => $"{operation.Order}/{operation.Step}" == step)
            .Select(operation => (operation.Service, operation.Start, operation.End))
            .Single();

    public static double Nominal(this Plan plan, Objective objective) => plan.Objectives[objective].Nominal;

    public static (double, double)[] Points(this Front front, Objective first, Objective second) =>
        [.. front.Plans.Select(plan => (plan.Nominal(first), plan.Nominal(second)))];

    /// <summary>Four standard errors: a seeded test that is right fails once in 16,000 seeds.</summary>
    public static void IsNear(this Statistic statistic, double mean) =>
        Assert.Equal(mean, statistic.Mean.Value, tolerance: 4 * statistic.Sd.Value / Math.Sqrt(statistic.N));
}
