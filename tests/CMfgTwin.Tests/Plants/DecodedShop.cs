namespace CMfgTwin.Tests;

/// <summary>
/// A scenario with a first plan, given as its sequence: "o/a p/a +q/a". Each step takes its first option, but one with a plus
/// takes the second, which on a service with batches joins the last one.
/// </summary>
internal sealed record DecodedShop(Plan Plan)
{
    public const string Days = "calendars: [{ id: days, shifts: [{ from: '08:00', to: '16:00' }] }]\n";

    public static DecodedShop Of(string yaml, string turns)
    {
        var problem = Problem.From(Shop.Of(yaml).Scenario);
        var names = problem.OpenSteps.Select(step => $"{step.Order}/{step.Step}").ToList();
        var words = turns.Split(' ');
        int[] options = [.. names.Select(name => words.Contains($"+{name}") ? 1 : 0)];
        return new(new PlanDecoder(problem).Decode([.. words.Select(word => names.IndexOf(word.TrimStart('+')))], options));
    }

    /// <summary>"o/a 0-2, p/a 2-5 anna", by start and then by name. Those who help are named behind the times.</summary>
    public static string Spans(IEnumerable<Operation> operations) =>
        string.Join(
            ", ",
            from one in operations
            orderby one.Start, one.Order, one.Step
            let helpers = string.Concat(one.With.Select(helper => $" {helper.Service}"))
            select FormattableString.Invariant($"{one.Order}/{one.Step} {one.Start}-{one.End}{helpers}")
        );

    /// <summary>A future whose trace the checker accepts.</summary>
    public Replication Under(string policy, long number = 0)
    {
        var replication = Replication.Run(Plan, Policy.Named(policy, new MemeticSolver()), seed: 1, number);
        Assert.Empty(PlanChecker.Check(Plan.Problem.Scenario, replication.Trace).Findings);
        return replication;
    }

    public string SpansUnder(string policy) => Spans(Under(policy).Trace.Operations);

    /// <summary>For a shop in which all is certain, and nothing disrupts.</summary>
    public void RunsAsPlanned(string spans)
    {
        var trace = Under("keep").Trace;
        Assert.Equal(spans, Spans(Plan.Operations));
        Assert.Equal(spans, Spans(trace.Operations));
        Assert.Equal(Spans(Plan.Setups), Spans(trace.Setups));
    }

    /// <summary>The first future in which so many attempts fail their inspection.</summary>
    public Replication WithFailures(int count, string policy = "keep") =>
        Enumerable.Range(0, 100).Select(number => Under(policy, number)).First(future => future.Trace.Rework.Count == count);
}
