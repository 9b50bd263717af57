using System.CommandLine;
using CMfgTwin.Live;
using CMfgTwin.Telemetry;

namespace CMfgTwin.Cli;

internal sealed class ServeCommand(Terminal terminal)
{
    private const string UsualAddress = "http://127.0.0.1:5080";
    private const int MostReplications = 100_000;

    private readonly JobOptions options = new();
    private readonly Option<string> correction = CorrectionOption.NewFlag();
    private readonly Option<string> urls = Flag.Text(
        "--urls",
        "URL",
        $"Where to listen. By default {UsualAddress}. Any address but loopback needs a token."
    );
    private readonly Option<string> data = Flag.Text(
        "--data",
        "DIR",
        "The folder that keeps the events and plans. By default live-data."
    );
    private readonly Option<string> token = Flag.Text(
        "--token",
        "TEXT",
        $"What clients must send. By default {Gate.TokenVariable}, which other users of the machine cannot see."
    );
    private readonly Option<bool> wallClock = Flag.Switch(
        "--wall-clock",
        "Let now follow the wall clock, and not the latest event. The scenario needs a start."
    );

    public static Command Create(Terminal terminal)
    {
        var serve = new ServeCommand(terminal);
        var job = serve.options;
        job.DescribeOnePolicy();
        job.Policy.Description += " A scenario that names only dispatching rules is forecast under its first.";
        job.Replications.Description = "The futures of a forecast. By default 200 where each holds re-plans, and otherwise 1000.";
        return Commands.Create(
            "serve",
            "Follow a real shop over HTTP, re-plan, and forecast. Example: cmfgtwin serve shop.yaml --data live",
            job.Source,
            [
                serve.urls,
                serve.data,
                serve.token,
                serve.wallClock,
                job.Plan,
                job.Robust,
                job.Policy,
                job.Replications,
                serve.correction,
                job.Telemetry.Influx,
                job.Telemetry.Bucket,
                .. job.Search.All,
                .. job.Scenario.All,
            ],
            serve.RunAsync
        );
    }

    /// <summary>A scenario that names only dispatching rules, as one from fit --as-of does, holds only under those.</summary>
    private static Policy PolicyOf(Job job)
    {
        var stated = job.Scenario.Study.Policies;
        var hasOnlyRules = stated.Count > 0 && !stated.Except(DispatchRule.All.Select(rule => rule.Name)).Any();
        return hasOnlyRules && job.NamedPolicies.Length == 0 ? Policy.Named(stated[0], job.Solver) : job.OnePolicy();
    }

    private async Task<ExitCode> RunAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        var gate = new Gate(
            WebServer.Parse(parsed.GetValue(urls) ?? UsualAddress, urls.Name),
            parsed.GetValue(token) ?? terminal.Variable(Gate.TokenVariable)
        );
        using var job = new Job("serve", options, parsed, terminal, cancellationToken);
        var scenario = job.Scenario;
        var settings = SettingsOf(job, parsed);
        var clock = parsed.GetValue(wallClock) ? WallClockOf(scenario) : null;
        var folder = parsed.GetValue(data) ?? "live-data";
        using var store = new EventStore(folder, scenario);
        var twin = new LiveTwin(new ShopModel(scenario), store, settings, () => FirstPlan(job));

        var run = SpoolFolders.Continue(folder, job.Run);
        using var spool = job.Watchers.Streams ? SpoolFolders.Open(folder, job.Run) : null;
        spool?.Begin(run, scenario.Study.Seed);
        if (spool is not null)
            job.Watchers.Begin(run, scenario, spool);

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        using var forecaster = new Forecaster(twin, stop.Token);
        var promises = new PromiseBook(twin, new PromiseStore(store), terminal.Clock);
        await using var server = new LiveServer(twin, forecaster, promises, gate, run) { WallClock = clock };
        List<Task> tasks = [twin.PlanAsync(stop.Token)];
        if (clock is not null)
            tasks.Add(WallClockTicks.SendAsync(twin, clock, stop.Token));

        // It comes after the wall clock's first tick, so that no promise is dated back.
        using var recorder = new PromiseRecorder(twin, forecaster, promises);
        tasks.Add(recorder.RunAsync(terminal.Note, stop.Token));
        if (job.Watchers.Export is { } export)
        {
            tasks.Add(new LiveStream(twin, forecaster, promises, export, terminal.Note).RunAsync(terminal.Clock, stop.Token));
            Watchers.Show(terminal, [new DashboardLink("shop", run.Id, "now-8h", "now")]);
        }

        terminal.Note($"Listening on {server.Url}, with {Readout.Count(twin.Look().Events, "event")} in {folder}.");
        var first = await Task.WhenAny(tasks);
        await stop.CancelAsync();
        await Task.WhenAll(tasks).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (first.IsFaulted || (first.IsCanceled && !cancellationToken.IsCancellationRequested))
            await first;
        if (spool is not null)
            await job.Watchers.FinishAsync(spool, null, CancellationToken.None);
        return ExitCode.Interrupted;
    }

    private LiveSettings SettingsOf(Job job, ParseResult parsed)
    {
        var (scenario, policy) = (job.Scenario, PolicyOf(job));
        var mostByDefault = policy.Solver is not null && scenario.Disruptions.Any ? 200 : MostReplications;
        var replications = parsed.GetValue(options.Replications) ?? Math.Min(scenario.Study.Replications ?? 1000, mostByDefault);
        if (replications > MostReplications)
            throw new InputException(options.Replications.Name, $"a forecast has at most {MostReplications} futures.");
        return new LiveSettings(policy, scenario.Study.Seed, (int)replications, job.Budget.Threads)
        {
            Planner = policy is DispatchRule ? Policy.Reschedule(job.Solver) : policy,
            Correction = CorrectionOf(scenario, policy, parsed),
        };
    }

    private PromiseCorrection? CorrectionOf(Scenario scenario, Policy policy, ParseResult parsed)
    {
        if (parsed.GetValue(correction) is not { } path)
            return null;
        var found = CorrectionFile.Read(path);
        foreach (var doubt in CorrectionNotes.Doubts(found, [policy.Name], Dates.Of(scenario)?.DateOf(scenario.State.Now)))
            terminal.Note("Warning: " + char.ToLowerInvariant(doubt[0]) + doubt[1..]);
        return found;
    }

    private Func<double> WallClockOf(Scenario scenario)
    {
        var dates = Dates.Of(scenario)
            ?? throw new InputException(wallClock.Name, "the scenario has no start. Add it, such as start: 2026-03-02T08:00.");
        return () => Ticks.From(Math.Max(scenario.State.Now, dates.TimeOf(terminal.Clock.GetUtcNow())));
    }

    private Plan FirstPlan(Job job)
    {
        var planning = job.Planner.Given(job.Scenario)
            ?? terminal.ShowProgress("Planning", progress => job.Planner.Solve(job.Scenario, progress));
        job.CancellationToken.ThrowIfCancellationRequested();
        foreach (var warning in PlanView.Warnings(planning, job.Budget))
            terminal.Note(warning);
        return planning.Chosen;
    }
}
