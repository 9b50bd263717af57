using CMfgTwin.Solvers;

namespace CMfgTwin.Studies;

/// <summary>
/// Executes plans in many futures under each policy. All face the same futures, and the result does not depend on the
/// number of threads.
/// </summary>
public sealed class Study
{
    /// <summary>Every two of them are compared in every future.</summary>
    internal const int MostCandidates = 400;

    private const long UsualMinimum = 100;
    private const long UsualReplications = 1000;
    private const long UsualCap = 1_000_000;

    private readonly long? replications;

    /// <summary>The plans may have been made for another scenario, as long as that has the same orders, steps and services.</summary>
    /// <exception cref="InputException">The scenario is not valid, or a plan does not fit it.</exception>
    public Study(Scenario scenario, params IEnumerable<Plan> plans)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        Plans = [.. plans.Select(plan => plan.For(scenario))];
        ArgumentOutOfRangeException.ThrowIfZero(Plans.Count, nameof(plans));
        replications = scenario.Study.Replications;
        Precision = scenario.Study.Precision;
        Seed = scenario.Study.Seed;
        DropsBeaten = Plans.Count > 1;
        Policies = PoliciesOf(scenario, new MemeticSolver());
    }

    /// <summary>For each candidate. With a precision it is the cap, by default a million.</summary>
    public long Replications
    {
        get => replications ?? (Precision is null ? UsualReplications : UsualCap);
        init => replications = value;
    }

    /// <summary>Stops once the 95% half-width of the first objective's mean is within this share of it, for every candidate that remains.</summary>
    public double? Precision { get; init; }

    /// <summary>
    /// Before so many, the study neither stops for its precision nor drops a candidate.
    /// By default they are enough to meet an event that has a chance of 1%. With fewer, such an event can fool the study.
    /// </summary>
    public long MinReplications
    {
        get => StatedMinimum ?? Math.Max(UsualMinimum, IsRace ? FuturesForComparison : FuturesForPrecision);
        init => StatedMinimum = value;
    }

    /// <summary>
    /// Ends the study after so long, with the same futures for all candidates that remain, and with one at least.
    /// Their number then depends on the machine.
    /// </summary>
    public TimeSpan? TimeLimit
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(value ?? TimeSpan.Zero, TimeSpan.Zero, nameof(TimeLimit));
            field = value;
        }
    }

    /// <summary>Whether a candidate that is clearly beaten gets no more replications. By default so where several plans are studied.</summary>
    public bool DropsBeaten { get; init; }

    /// <summary>The front that the plans were picked from. Its ranges scale their utilities, as they did for the choice. By default the plans' own do.</summary>
    public Front? Front { get; init; }

    /// <summary>Of the futures. By default the scenario's.</summary>
    public long Seed { get; init; }

    /// <summary>By default the scenario's, re-planning with the default solver. Each needs a name of its own.</summary>
    public IReadOnlyList<Policy> Policies
    {
        get;
        init
        {
            ArgumentNullException.ThrowIfNull(value);
            if (value.Count == 0)
                throw new ArgumentException("A study needs a policy.", nameof(Policies));
            if (value.CountBy(policy => policy.Name).FirstOrDefault(name => name.Value > 1).Key is { } doubled)
            {
                throw new ArgumentException(
                    $"Two policies are named \"{doubled}\". Give one another name, by WithName.",
                    nameof(Policies)
                );
            }

            field = [.. value];
        }
    }

    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Hears of the share that is done: of the replications, or of the time limit where that is more.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Gets each replication's KPIs while the study runs. It is called by one thread at a time, and for each candidate in order.</summary>
    public Action<ReplicationRow>? OnReplication
    {
        get;
        init
        {
            field = value;
            if (value is not null)
                Listeners.Add(new RowListener(this, value));
        }
    }

    internal IReadOnlyList<Plan> Plans { get; }

    /// <summary>Each plan under each policy, unless they are given.</summary>
    internal IReadOnlyList<StudyCandidate> Candidates
    {
        get =>
            field ??= [
                .. Plans.Index().SelectMany(plan => Policies.Select(policy => new StudyCandidate(plan.Index, plan.Item, policy))),
            ];
        init;
    }

    internal Kpi[] Kpis => field ??= KpiSheet.ReportedFor(Plans[0].Problem.Scenario);

    internal TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>Null for this machine's threads.</summary>
    internal IExecutor? Executor { get; init; }

    /// <summary>Whether chunks bring their rows even where nobody asks for them, so that a journal serves any listener.</summary>
    internal bool KeepsRows { get; init; }

    internal bool TracesCauses { get; init; } = true;

    /// <summary>
    /// For those who want nothing but the listed orders' results, which stay the same: a future ends once these are closed.
    /// No causes are traced, and the KPIs mean nothing. Workers on other machines do not learn of it.
    /// </summary>
    internal bool EndsWithListedOrders { get; init; }

    internal List<IStudyListener> Listeners { get; } = [];

    /// <summary>Null for the default of <see cref="MinReplications"/>.</summary>
    internal long? StatedMinimum { get; init; }

    /// <summary>With fewer, no candidate counts as beaten.</summary>
    internal long FuturesForComparison => Math.Min(RareEvents.FuturesForComparison(Candidates), StatedMinimum ?? long.MaxValue);

    /// <summary>With fewer, no precision counts as reached.</summary>
    internal long FuturesForPrecision =>
        Math.Min(RareEvents.FuturesForPrecision(Plans[0].Problem.Scenario), StatedMinimum ?? long.MaxValue);

    /// <summary>Whether what it runs next depends on what it has found.</summary>
    internal bool IsAdaptive => Precision is not null || IsRace;

    private bool IsRace => DropsBeaten && Candidates.Count > 1;

    /// <summary>When cancelled it does not throw, but returns what is finished.</summary>
    public async Task<StudyResult> RunAsync(CancellationToken cancellationToken = default) =>
        (await StudyRun.Of(this, cancellationToken).ConfigureAwait(false)).Result();

    internal static Policy[] PoliciesOf(Scenario scenario, ISolver solver) =>
        scenario.Study.Policies.Count > 0 ? [.. scenario.Study.Policies.Distinct().Select(name => Policy.Named(name, solver))]
        : scenario.Disruptions.Any ? [Policy.Keep, Policy.Reschedule(solver)]
        : [Policy.Keep];
}
