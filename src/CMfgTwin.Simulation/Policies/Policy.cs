namespace CMfgTwin.Simulation;

/// <summary>How the shop reacts to what happens. One policy serves many replications at once; see <see cref="ForReplication"/>.</summary>
/// <param name="name">What results call it.</param>
public abstract class Policy(string name)
{
    /// <summary>Holds assignments and sequences and lets work slip. Each urgent step goes where it ends soonest.</summary>
    public static Policy Keep { get; } = new KeepPolicy();

    /// <summary>As <see cref="Keep"/>, but work that would wait for a repair goes elsewhere if that gives a better plan.</summary>
    public static Policy Repair { get; } = new RepairPolicy();

    /// <summary>The words that <see cref="Named"/> takes.</summary>
    public static IReadOnlyList<string> Names { get; } =
    ["keep", "reschedule", "repair", "periodic", "drift", .. DispatchRule.All.Select(rule => rule.Name)];

    public string Name { get; private set; } = name;

    /// <summary>What it wants to be asked about. By default every disruption.</summary>
    protected internal virtual Triggers Heeds => Triggers.Disruptions;

    /// <summary>The time between two of <see cref="Triggers.Period"/>, in the scenario's unit. Null for the scenario's.</summary>
    protected internal virtual double? Period => null;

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

    /// <summary>As <see cref="Keep"/>, with a new plan after each period.</summary>
    /// <param name="solver">The method for each new plan.</param>
    /// <param name="period">In the scenario's unit, or null for the scenario's.</param>
    public static Policy Periodic(ISolver solver, double? period = null) =>
        period is null or >= 1e-6
            ? new PeriodicPolicy(solver, period)
            : throw new ArgumentOutOfRangeException(nameof(period), period, "No time would pass between two re-plans.");

    /// <summary>As <see cref="Keep"/>, with a new plan when some order's forecast is later than the last new plan said.</summary>
    /// <param name="solver">The method for each new plan.</param>
    /// <param name="threshold">By how much, in the scenario's unit, or null for the scenario's.</param>
    public static Policy Drift(ISolver solver, double? threshold = null) =>
        threshold is null or >= 0
            ? new DriftPolicy(solver, threshold)
            : throw new ArgumentOutOfRangeException(nameof(threshold), threshold, "A threshold is 0 or more.");

    /// <summary>A built-in policy, which calls the solver if it makes new plans.</summary>
    /// <exception cref="InputException">There is no such policy.</exception>
    public static Policy Named(string name, ISolver solver)
    {
        Policy[] all = [Keep, Reschedule(solver), Repair, Periodic(solver), Drift(solver), .. DispatchRule.All];
        return Array.Find(all, policy => policy.Name == name)
            ?? throw new InputException("study.policies", $"no policy \"{name}\". {Suggestion.For(name, Names)}");
    }

    /// <summary>The same policy under another name, so that a study can hold two of one kind.</summary>
    public Policy WithName(string name)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        var copy = (Policy)MemberwiseClone();
        copy.Name = name;
        return copy;
    }

    public override string ToString() => Name;

    /// <summary>A plan for the situation's problem, or null to go on as under <see cref="Keep"/>.</summary>
    protected internal abstract Plan? React(Situation situation);

    /// <summary>Called at the start of each replication. A policy that remembers anything returns a fresh instance, which serves that one alone.</summary>
    protected internal virtual Policy ForReplication() => this;

    /// <summary>In ticks: the period that is given, else the scenario's, else a tenth of the first plan's length, else an hour.</summary>
    internal static double PeriodIn(ShopState state, double? period = null)
    {
        var scenario = state.Model.Scenario;
        if ((period ?? scenario.Study.ReplanEvery) is { } stated)
            return Math.Max(1, Ticks.From(stated));

        // It is rounded up, so that the tenth period never ends a tick before the plan does.
        return FirstLengthIn(state) is > 0 and var length
            ? Math.Ceiling(length / 10)
            : Ticks.From(TimeSpan.SecondsPerHour / scenario.Units.Seconds);
    }

    /// <summary>In ticks: the first plan's length; if it had no work, the time for which orders keep arriving.</summary>
    internal static double? FirstLengthIn(ShopState state)
    {
        if (state.Plan.First is not var (from, to))
            return null;
        return (to > from ? to : state.Model.Streams.Select(stream => stream.End).Append(from).Max()) - from;
    }
}
