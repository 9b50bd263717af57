using System.CommandLine;
using CMfgTwin.Live;
using CMfgTwin.Telemetry;

namespace CMfgTwin.Cli;

internal sealed class ServeCommand(Terminal terminal)
{
    private const string UsualAddress = "http://127.0.0.1:5080";
    private const int MostReplications = 100_000;

    private readonly JobOptions options = new();
    private readonly Option<string> urls = Flag.Text("--urls", "URL", $"Where to listen. By default {UsualAddress}. Any address but loopback needs a token.");
    private readonly Option<string> data = Flag.Text("--data", "DIR", "The folder that keeps the events and plans. By default live-data.");
    private readonly Option<string> token = Flag.Text("--token", "TEXT", $"What clients must send. By default {Gate.TokenVariable}, which other users of the machine cannot see.");
    private readonly Option<bool> wallClock = Flag.Switch("--wall-clock", "Let now follow the wall clock, and not the latest event. The scenario needs a start.");

    public static Command Create(Terminal terminal)
    {
        var serve = new ServeCommand(terminal);
        var job = serve.options;
        job.Replications.Description = "The futures of a forecast. By default 200 where each holds re-plans, and otherwise 1000.";
        return Commands.Create(
            "serve", "Follow a real shop over HTTP, re-plan, and forecast. Example: cmfgtwin serve shop.yaml --data live", job.Source,
            [serve.urls, serve.data, serve.token, serve.wallClock, job.Plan, job.Robust, job.Policy, job.Replications, job.Telemetry.Influx, job.Telemetry.Bucket, .. job.Search.All, .. job.Scenario.All], serve.RunAsync);
    }

    private async Task<ExitCode> RunAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        var gate = new Gate(WebServer.Parse(parsed.GetValue(urls) ?? UsualAddress, urls.Name), parsed.GetValue(token) ?? terminal.Variable(Gate.TokenVariable));
        using var job = new Job("serve", options, parsed, terminal, cancellationToken);
        var (scenario, policy, folder) = (job.Scenario, job.OnePolicy(), parsed.GetValue(data) ?? "live-data");
        if (policy is DispatchRule) throw new InputException("--policy", $"{policy.Name} works without a plan, and so has none to serve. Choose from keep, repair, reschedule, periodic, drift.");
        Func<double>? clock = !parsed.GetValue(wallClock) ? null
            : Dates.Of(scenario) is { } dates ? () => Ticks.From(Math.Max(scenario.State.Now, dates.TimeOf(terminal.Clock.GetUtcNow())))
            : throw new InputException(wallClock.Name, "the scenario has no start. Add it, such as start: 2026-03-02T08:00.");
        var replications = parsed.GetValue(options.Replications) ?? Math.Min(scenario.Study.Replications ?? 1000, policy.Solver is not null && scenario.Disruptions.Any ? 200 : MostReplications);
        if (replications > MostReplications) throw new InputException(options.Replications.Name, $"a forecast has at most {MostReplications} futures.");

        using var store = new EventStore(folder, scenario);
        var twin = new LiveTwin(new ShopModel(scenario), store, new LiveSettings(policy, scenario.Study.Seed, (int)replications, job.Budget.Threads), () => FirstPlan(job));

        // Each start spools its points in a results folder of its own, from which export can deliver them later.
        using var results = job.Watchers.Streams ? ResultsFolder.Open(Path.Combine(folder, "runs", job.Run.Id), force: true) : null;
        results?.Begin(job.Run, scenario.Study.Seed);
        if (results is not null) job.Watchers.Begin(job.Run, scenario, results);

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        List<Task> tasks = [twin.PlanAsync(stop.Token), .. clock is null ? [] : new[] { Companions.TickAsync(twin, clock, stop.Token) }];
        if (results is not null && job.Watchers.WatchRealShop(new Outlook(twin.Look().State, twin.Settings).Plan, policy, job.Run) is { } points) tasks.Add(Companions.StreamAsync(twin, points, stop.Token));
        try
        {
            await using var server = new LiveServer(twin, gate, job.Run) { WallClock = clock };
            terminal.Note($"Listening on {server.Url}, with {Readout.Count(twin.Look().Events, "event")} in {folder}.");
            if (await Task.WhenAny(tasks) is { IsFaulted: true } failed) await failed;
        }
        finally
        {
            await stop.CancelAsync();
            await Task.WhenAll(tasks).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        if (results is not null) await job.Watchers.FinishAsync(results, CancellationToken.None);
        return ExitCode.Interrupted;
    }

    private Plan FirstPlan(Job job)
    {
        var planning = job.GivenPlan(job.Scenario) ?? terminal.ShowProgress("Planning", progress => job.Solve(job.Scenario, progress));
        job.CancellationToken.ThrowIfCancellationRequested();
        foreach (var warning in PlanView.Warnings(planning, job.Budget)) terminal.Note(warning);
        return planning.Chosen;
    }
}
