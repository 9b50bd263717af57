using System.CommandLine;
using System.Globalization;
using CMfgTwin.Cluster;
using CMfgTwin.Reports;

namespace CMfgTwin.Cli;

/// <summary>The results folder of a command whose work falls into chunks: its journal, and who runs them.</summary>
internal sealed class LongRun : IDisposable
{
    private readonly Terminal terminal;
    private readonly RunInfo run;
    private readonly IReadOnlyList<Scenario> inputs;
    private readonly Ticket ticket;
    private readonly Broker? broker;
    private readonly Coordinator? coordinator;
    private readonly bool wantsJson;
    private Journal? journal;
    private bool resumesOutdatedWork;

    /// <summary>The terms are whatever else the results depend on, beside the scenarios, the solver and its budget.</summary>
    public LongRun(
        RunInfo run,
        IReadOnlyList<Scenario> inputs,
        IEnumerable<(string Key, object? Value)> terms,
        OutputOptions output,
        ClusterOptions options,
        ParseResult parsed,
        Terminal terminal
    )
    {
        this.run = run;
        this.inputs = inputs;
        this.terminal = terminal;
        wantsJson = parsed.GetValue(output.Json);
        (string Key, object? Value)[] all =
        [
            (Ticket.EngineTerm, RunInfo.EngineVersion),
            ("the command", run.Command),
            ("--solver", run.Solver),
            ("--evaluations", run.Budget.MaxEvaluations),
            ("--time-limit", run.Budget.TimeLimit?.TotalSeconds),
            .. Ticket.TermsOf(inputs),
            .. terms,
        ];
        ticket = new Ticket(
            all.Where(term => term.Value is not (null or false))
                .ToDictionary(term => term.Key, term => Convert.ToString(term.Value, CultureInfo.InvariantCulture) ?? "")
        )
        {
            Shard = parsed.GetValue(options.Shard) is { } shard ? Shard.Parse(shard) : null,
            Arguments = MergeCommand.ArgumentsToKeep(parsed),
        };

        var resumes = parsed.GetValue(options.Resume);
        if (resumes && (parsed.GetValue(output.Out) is null || parsed.GetValue(output.Force)))
            throw new InputException("--resume", "name the folder to go on with by --out, and leave out --force.");
        Folder = resumes
            ? ResultsFolder.Open(parsed.GetRequiredValue(output.Out), force: true)
            : output.OpenFolder(parsed, run.Command == "compare" ? "comparison" : inputs[0].Name, terminal);
        try
        {
            if (resumes && File.Exists(Folder.PathOf(ResultFiles.Manifest)))
                TakeUp(new SavedResults(Folder.Location));
            if (parsed.GetValue(options.Nats) is { } address)
                broker = Broker.ConnectAsync(address, terminal.Variable).GetAwaiter().GetResult();
        }
        catch
        {
            Folder.Dispose();
            throw;
        }

        Folder.Ticket = ticket;
        coordinator = broker is null
            ? null
            : new Coordinator(
                broker,
                Ticket.Digest(Environment.MachineName + Path.GetFullPath(Folder.Location)).TrimStart('#'),
                terminal.Note
            );
    }

    public ResultsFolder Folder { get; }

    /// <summary>The earlier results that it goes on with, if they had got as far as a journal.</summary>
    public SavedResults? Resumed { get; private set; }

    /// <summary>Whether those were finished already.</summary>
    public bool WasFinished { get; private set; }

    /// <summary>Whether the study limit has left work undone, which the journal is then kept for.</summary>
    public bool HasReachedLimit { get; set; }

    public bool IsShard => ticket.Shard is not null;

    public void RefuseInShard(bool isGiven, string what)
    {
        if (IsShard && isGiven)
            throw new InputException("--shard", $"shards cannot agree on {what}.");
    }

    /// <summary>To be called once the folder has been begun.</summary>
    public IExecutor Begin()
    {
        if (IsShard)
            Folder.WriteInputs(inputs);
        if (resumesOutdatedWork)
            File.Delete(Folder.PathOf(ResultFiles.Journal));
        journal = new Journal(Folder.PathOf(ResultFiles.Journal));
        if (resumesOutdatedWork)
            terminal.Note("Note: an earlier version began this work. Its results would not mix with ours, so it is done again.");
        else if (Resumed is not null)
            terminal.Note($"Going on from {Readout.Count(journal.Count, "finished chunk")}.");
        return new JournalExecutor(journal, (IExecutor?)coordinator ?? new LocalExecutor(run.Budget.Threads), ticket.Shard);
    }

    /// <summary>To be called when all results are written. A shard's journal is its result.</summary>
    public void Finish(CancellationToken cancellationToken)
    {
        var isUnfinished = cancellationToken.IsCancellationRequested || HasReachedLimit;
        if (isUnfinished || IsShard)
            journal?.Sync();
        if (isUnfinished)
        {
            terminal.Note($"To go on, repeat the command with: --out \"{Folder.Location}\" --resume");
            return;
        }

        Folder.Ticket = ticket with { IsFinished = true };
        Folder.WriteManifest(run, inputs[0].Study.Seed);
        journal?.Dispose();
        if (!IsShard)
            File.Delete(Folder.PathOf(ResultFiles.Journal));
        else if (wantsJson)
            TableView.PrintJson(terminal, json => json.WriteString("shard", ticket.Shard?.ToString()));
        else
            terminal.OpenPage().Say($"Shard {ticket.Shard} is done. When all are: cmfgtwin merge SHARD_DIR... --out DIR");
    }

    /// <summary>Shows results that were finished before, from the file that holds their JSON.</summary>
    public ExitCode Repeat(string file)
    {
        if (wantsJson && !IsShard)
            terminal.Output.Write(File.ReadAllBytes(Folder.PathOf(file)));
        terminal.Note($"There is nothing to resume: the results in {Folder.Location} are complete.");
        return ExitCode.Done;
    }

    /// <summary>Writes and shows the tables of a comparison or a sweep, and gives the command its exit code.</summary>
    public ExitCode Conclude(Func<IReadOnlyList<Table>> tables, Scenario? scenario, CancellationToken cancellationToken)
    {
        if (!IsShard)
        {
            var all = tables();
            Folder.Write(all, scenario);
            TableReport.Write(Folder.PathOf(ResultFiles.Report), run, all);
            if (wantsJson)
                terminal.PrintJson(json => json.WriteTableDocument(all, scenario));
            else
                TableView.Show(terminal.OpenPage(), all);
        }

        Finish(cancellationToken);
        return Commands.Conclude(terminal, Folder.Location, cancellationToken) ? ExitCode.Interrupted : ExitCode.Done;
    }

    public void Dispose()
    {
        coordinator?.DisposeAsync().AsTask().GetAwaiter().GetResult();
        broker?.DisposeAsync().AsTask().GetAwaiter().GetResult();
        journal?.Dispose();
        Folder.Dispose();
    }

    private void TakeUp(SavedResults saved)
    {
        var earlier = saved.Ticket
            ?? throw new InputException(
                "--resume",
                $"{Folder.Location} holds the results of {saved.Run.Command}, which cannot be resumed."
            );
        var differences = ticket.DifferencesFrom(earlier.Updated());
        if (earlier.Shard != ticket.Shard)
            differences.Add($"--shard was {earlier.Shard?.ToString() ?? "not given"}");
        if (saved.ProgramVersion != RunInfo.ProgramVersion && !earlier.IsOutdated)
            differences.Add($"the program's version was {saved.ProgramVersion} and is now {RunInfo.ProgramVersion}");
        if (differences.Count > 0)
        {
            throw new InputException(
                "--resume",
                $"this is not the work that was begun in {Folder.Location}: {string.Join("; ", differences)}. Undo that, or start afresh with --force."
            );
        }

        WasFinished = earlier.IsFinished;
        resumesOutdatedWork = earlier.IsOutdated;
        Resumed = saved.Has(ResultFiles.Journal) ? saved : null;
        Folder.Reserve(ResultFiles.Journal);
    }
}
