namespace CMfgTwin.Simulation;

/// <summary>How the shop reacts to what happens. One policy serves many replications at once, so it must keep no state of its own.</summary>
public abstract class Policy
{
    /// <summary>Holds assignments and sequences and lets work slip. Each urgent step goes where it ends soonest.</summary>
    public static Policy Keep { get; } = new KeepPolicy();

    /// <summary>As <see cref="Keep"/>, but work that would wait for a repair goes elsewhere if that gives a better plan.</summary>
    public static Policy Repair { get; } = new RepairPolicy();

    /// <summary>The words that <see cref="Named"/> takes.</summary>
    public static IReadOnlyList<string> Names { get; } = ["keep", "reschedule", "repair", "periodic", "drift", .. DispatchRule.All.Select(rule => rule.Name)];

    public abstract string Name { get; }

    /// <summary>What it wants to be asked about. By default every disruption.</summary>
    protected internal virtual Triggers Heeds => Triggers.Disruptions;

    /// <summary>The solver that it calls, if any.</summary>
    internal virtual ISolver? Solver => null;

    /// <summary>Whether work can leave a service that is gone.</summary>
    internal virtual bool MovesWork => true;

    /// <summary>Whether it holds to the plan for as long as nothing disrupts it.</summary>
    internal virtual bool FollowsPlan => (Heeds & ~Triggers.Disruptions) == 0;

    /// <summary>Calls the solver at every disruption.</summary>
    /// <param name="solver">The method for each new plan.</param>
    /// <param name="evaluations">Its budget each time, or null for the scenario's.</param>
    public static Policy Reschedule(ISolver solver, long? evaluations = null) => new ReschedulePolicy(solver, evaluations);

    /// <summary>A built-in policy, which calls the solver if it makes new plans.</summary>
    /// <exception cref="InputException">There is no such policy.</exception>
    public static Policy Named(string name, ISolver solver) =>
        ((Policy[])[Keep, Reschedule(solver), Repair, new PeriodicPolicy(solver), new DriftPolicy(solver), .. DispatchRule.All]).FirstOrDefault(policy => policy.Name == name)
        ?? throw new InputException("study.policies", $"no policy \"{name}\". {Suggestion.For(name, Names)}");

    /// <summary>A plan for the situation's problem, or null to go on as under <see cref="Keep"/>.</summary>
    protected internal abstract Plan? React(Situation situation);
}

/// <summary>What has just happened.</summary>
[Flags]
public enum Triggers
{
    None = 0,
    UrgentOrder = 1,

    /// <summary>A service has failed or left.</summary>
    ServiceDown = 2,

    /// <summary>A service is back, or has joined.</summary>
    ServiceUp = 4,

    /// <summary>An order is cancelled or has a new date, or its material is late or has come at last.</summary>
    OrderChanged = 8,

    /// <summary>A step has failed its inspection, or chance has picked an unexpected route.</summary>
    ExtraWork = 16,
    Disruptions = UrgentOrder | ServiceDown | ServiceUp | OrderChanged | ExtraWork,
    StepEnded = 32,

    /// <summary>Another of the scenario's re-planning periods has passed.</summary>
    Period = 64,
}
