namespace CMfgTwin.Simulation;

/// <summary>How the shop reacts to a disruption. A policy sees the shop state, which holds nothing of the future.</summary>
public abstract class Policy
{
    private protected Policy()
    {
    }

    /// <summary>Holds assignments and sequences and lets work slip. Each urgent step goes where it ends soonest.</summary>
    public static Policy Keep { get; } = new KeepPolicy();

    internal static IReadOnlyList<string> Names { get; } = [KeepPolicy.Word, ReschedulePolicy.Word];

    public abstract string Name { get; }

    /// <summary>Whether it re-plans, and so can take work away from a service that is gone.</summary>
    internal abstract bool Replans { get; }

    /// <summary>Calls the solver whenever an urgent order arrives, or a service fails or returns.</summary>
    /// <param name="solver">The method for each new plan.</param>
    /// <param name="evaluations">Its budget each time, or null for the scenario's.</param>
    public static Policy Reschedule(ISolver solver, long? evaluations = null) => new ReschedulePolicy(solver, evaluations);

    internal static Policy Named(string name, ISolver solver) => name switch
    {
        KeepPolicy.Word => Keep,
        ReschedulePolicy.Word => Reschedule(solver),
        _ => throw new InputException("study.policies", $"no policy \"{name}\". {Suggestion.For(name, Names)}"),
    };

    /// <summary>A plan for all pending steps, or null to go on as before.</summary>
    internal abstract Plan? React(ShopState state, Upset upset, CancellationToken cancellationToken);
}

/// <summary>What has just happened, and a seed for the solver that does not depend on the replication.</summary>
internal readonly record struct Upset(bool OrderArrived, long Seed);
