namespace CMfgTwin.Simulation;

/// <summary>One simulated future of a plan under a policy. A KPI is null where the replication has no value for it.</summary>
public sealed record Replication(long Number, IReadOnlyDictionary<Kpi, double?> Kpis, Trace Trace)
{
    /// <summary>Runs the replication that has this number, counted from 0, in a study with this seed.</summary>
    /// <remarks>The scenario is the one that the plan was made for. <see cref="Plan.For(Scenario)"/> takes a plan to another.</remarks>
    /// <exception cref="OperationCanceledException">It was cancelled: half a replication tells nothing.</exception>
    public static Replication Run(
        Plan plan,
        Policy policy,
        long seed,
        long number = 0,
        CancellationToken cancellationToken = default
    ) => Run(plan, policy, seed, number, [], cancellationToken);

    internal static Replication Run(
        Plan plan,
        Policy policy,
        long seed,
        long number,
        IEnumerable<ITwinObserver> observers,
        CancellationToken cancellationToken
    )
    {
        ArgumentNullException.ThrowIfNull(plan);
        ArgumentNullException.ThrowIfNull(policy);
        var recorder = new TraceRecorder();
        var (state, sheet) = new TwinRunner().Run(plan, policy, seed, number, [recorder, .. observers], cancellationToken);
        return new Replication(number, sheet.ToDictionary(plan.Problem.Scenario), recorder.Finish(state));
    }
}
