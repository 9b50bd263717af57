namespace CMfgTwin.Simulation;

/// <summary>The shop as a policy sees it: what has happened, and the estimates. It holds nothing of the future, and is valid during one call only.</summary>
public sealed class Situation
{
    private readonly long studySeed;

    internal Situation(ShopState state, Triggers triggers, long studySeed, CancellationToken cancellationToken)
    {
        State = state;
        Triggers = triggers;
        this.studySeed = studySeed;
        CancellationToken = cancellationToken;
    }

    /// <summary>In the scenario's unit.</summary>
    public double Now => Ticks.ToUnits(State.Now);

    public Triggers Triggers { get; }

    /// <summary>The steps that have not started. Those within the frozen horizon cannot move.</summary>
    public Problem Problem => field ??= FrozenHorizon.Apply(Unfrozen);

    /// <summary>The plan in force, with any new steps fitted in. Its objectives are the forecast.</summary>
    public Plan Kept => field ??= new Plan(Unfrozen, PlanRepair.Complete(Unfrozen)) { IsKept = true };

    /// <summary>The orders that are still to be completed, urgent ones included.</summary>
    public IReadOnlyList<OpenOrder> Orders =>
        field ??= [
            .. Unfrozen
                .Orders.Index()
                .Where(entry => !entry.Item.IsAbandoned)
                .Select(entry => new OpenOrder(entry.Item, Kept.Completion[entry.Index])),
        ];

    /// <summary>The ids of the services of which some unit is down, gone, or has yet to join.</summary>
    public IReadOnlyList<string> ServicesDown =>
        field ??= [.. State.Outages.Select(outage => State.Model.Network.Services[outage.Service].Id).Distinct()];

    /// <summary>For a solver. It does not depend on the replication.</summary>
    public long Seed => (long)Hashing.Combine((ulong)studySeed, (ulong)State.Plan.Reschedules + 1);

    public CancellationToken CancellationToken { get; }

    internal ShopState State { get; }

    internal Problem Unfrozen => field ??= new Problem(State);

    /// <summary>The plan that the scenario's preference picks from the solver's front.</summary>
    /// <param name="solver">It runs on one thread, since a study has the others busy.</param>
    /// <param name="evaluations">Null for the scenario's budget.</param>
    public Plan Solve(ISolver solver, long? evaluations = null)
    {
        ArgumentNullException.ThrowIfNull(solver);
        var scenario = State.Model.Scenario;
        if (Problem.StepCount == 0)
            return new Plan(Problem, new Solution(Problem));
        var budget = new Budget
        {
            MaxEvaluations = evaluations ?? scenario.Study.ReplanEvaluations,
            Threads = 1,
            WantsPreferredAlone = true,
        };
        return scenario.Preference.Choose(solver.Solve(Problem, budget, Seed, CancellationToken));
    }
}
