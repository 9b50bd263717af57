using CMfgTwin.Solvers;

namespace CMfgTwin.Studies;

/// <summary>
/// Executes a plan in many futures under each policy. All policies face the same futures, and the result does not
/// depend on the number of threads.
/// </summary>
public sealed class Study
{
    /// <summary>The plan may have been made for another scenario, as long as that has the same orders, steps and services.</summary>
    /// <exception cref="InputException">The scenario is not valid, or the plan does not fit it.</exception>
    public Study(Scenario scenario, Plan plan)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        ArgumentNullException.ThrowIfNull(plan);
        Plan = ReferenceEquals(plan.Problem.Scenario, scenario) ? plan : Plan.From(Problem.From(scenario), plan.Operations);
        (Replications, Seed, Kpis) = (scenario.Study.Replications, scenario.Study.Seed, KpiSheet.ReportedFor(scenario));
        Policies = PoliciesOf(scenario, new MemeticSolver());
    }

    public long Replications { get; init; }

    public long Seed { get; init; }

    /// <summary>By default the scenario's, re-planning with the default solver.</summary>
    public IReadOnlyList<Policy> Policies { get; init; }

    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Hears of the share of the replications that is done.</summary>
    public IProgress<double>? Progress { get; init; }

    internal Plan Plan { get; }

    internal Kpi[] Kpis { get; }

    internal bool IsReplayed(Policy policy) => VectorReplay.Serves(Plan, policy);

    internal List<IStudyListener> Listeners { get; } = [];

    /// <summary>When cancelled it does not throw, but returns what is finished.</summary>
    public async Task<StudyResult> RunAsync(CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(Replications, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(Threads, 1);
        var summaries = Policies.Select(_ => new Summary(Plan.Problem.Model, Kpis)).ToArray();
        var keepsRows = Listeners.Any(listener => listener.WantsRows);
        void Receive(ChunkResult result)
        {
            var soFar = summaries[result.Chunk.Policy];
            soFar.Merge(result.Summary);
            Listeners.ForEach(listener => listener.Hear(result, soFar));
            Progress?.Report(summaries.Average(summary => (double)summary.Replications / Replications));
        }

        var pool = new ChunkPool(Chunk.Split(Replications, Policies.Count, Policies.All(IsReplayed)), Threads, () => new ChunkRunner(this, keepsRows), Receive);
        await pool.RunAsync(cancellationToken).ConfigureAwait(false);
        var histograms = Kpis.Select((_, index) => Bins.Of([.. summaries.Select(summary => summary.Samples[index])])).ToList();
        var outcome = new StudyResult(
            [.. summaries.Select((summary, policy) => summary.ToResult(Plan, Policies[policy]) with { Histograms = Kpis.Zip(histograms).ToDictionary(pair => pair.First, pair => pair.Second[policy]) })],
            summaries.All(summary => summary.Replications == Replications));
        Listeners.ForEach(listener => listener.Hear(outcome));
        return outcome;
    }

    internal static Policy[] PoliciesOf(Scenario scenario, ISolver solver) =>
        scenario.Study.Policies.Count > 0 ? [.. scenario.Study.Policies.Select(name => Policy.Named(name, solver))]
        : scenario.Disruptions.Any ? [Policy.Keep, Policy.Reschedule(solver)]
        : [Policy.Keep];
}
