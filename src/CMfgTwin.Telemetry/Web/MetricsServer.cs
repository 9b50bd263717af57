using System.Globalization;
using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace CMfgTwin.Telemetry;

/// <summary>Serves a command's progress and current KPIs to Prometheus.</summary>
internal sealed class MetricsServer : IWatcher, ITwinObserver, IDisposable
{
    private readonly WebApplication application;
    private readonly RunMetrics metrics;

    public MetricsServer(IPEndPoint endpoint, RunInfo run, Scenario scenario)
    {
        metrics = new RunMetrics(run, scenario);
        application = WebServer.CreateBuilder(endpoint).Build();
        application.Run(context =>
            context.Request.Path.Value is "/" or "/metrics"
                ? metrics.ServeAsync(context)
                : Task.FromResult(context.Response.StatusCode = StatusCodes.Status404NotFound)
        );
        Url = WebServer.Start(application, "--metrics") + "/metrics";
    }

    public string Url { get; }

    public void Hear(Problem problem, SearchProgress progress) =>
        SetSearch(progress.Share, progress.Evaluations, progress.Points.Count);

    public void Hear(IReadOnlyList<RankedPlan> front, long evaluations)
    {
        SetSearch(1, evaluations, front.Count);
        foreach (var (objective, value) in front[0].Plan.Objectives)
        {
            metrics.Set(
                "plan_objective",
                "The chosen plan's nominal objectives, in the scenario's units.",
                value.Nominal,
                ("objective", objective.Name())
            );
        }
    }

    public IStudyListener ListenTo(Study study) => new Listener(metrics, study);

    public void Hear(Plan plan, Policy policy, Replication replication)
    {
        foreach (var (kpi, value) in replication.Kpis)
            metrics.SetMean(0, policy.Name, kpi, (value, null, null));
    }

    public void Settle(ShopState state, double? next) => metrics.SetShop(state);

    public void Dispose() => ((IDisposable)application).Dispose();

    private void SetSearch(double share, long evaluations, int plans)
    {
        metrics.Set("search_progress_ratio", "The share of the search that is done.", share);
        metrics.Count("search_evaluations_total", "The plans that the solver has measured.", evaluations);
        metrics.Set("front_plans", "The plans on the front so far.", plans);
    }

    private sealed class Listener(RunMetrics metrics, Study study) : IStudyListener
    {
        private readonly long[] done = new long[study.Candidates.Count];

        public bool WantsRows => false;

        public void Hear(Chunk chunk, ChunkResult result, Summary soFar)
        {
            var (plan, _, policy) = study.Candidates[chunk.Candidate];
            done[chunk.Candidate] = soFar.Replications;
            metrics.Count(
                "replications_total",
                "The replications that are done.",
                soFar.Replications,
                ("plan", plan.ToString(CultureInfo.InvariantCulture)),
                ("policy", policy.Name)
            );
            metrics.Set("study_progress_ratio", "The share of the study that is done.", done.Average() / study.Replications);
            foreach (var (kpi, sample) in study.Kpis.Zip(soFar.Samples))
                metrics.SetMean(plan, policy.Name, kpi, sample.MeanWithInterval());
        }

        public void Hear(StudyResult result) =>
            metrics.Set(
                "study_progress_ratio",
                "The share of the study that is done.",
                result.IsComplete ? 1 : done.Average() / study.Replications
            );
    }
}
