using System.CommandLine;
using System.CommandLine.Invocation;

namespace CMfgTwin.Cli;

/// <summary>Parses the command line, runs the command, and turns whatever goes wrong into a message and an exit code.</summary>
internal static class App
{
    private const int MostErrorsShown = 200;

    public static async Task<int> RunAsync(string[] arguments, Terminal terminal, CancellationToken cancellationToken)
    {
        var root = new RootCommand(
            "Plans orders on a network of manufacturing services, and tells how the plan holds up when things go wrong."
        )
        {
            InitCommand.Create(terminal),
            RunCommand.Create(terminal),
            PlanCommand.Create(terminal),
            SimulateCommand.Create(terminal),
            CheckCommand.Create(terminal),
            AdviseCommand.Create(terminal),
            SweepCommand.Create(terminal),
            ServeCommand.Create(terminal),
            ReportCommand.Create(terminal),
            WorkListCommand.Create(terminal),
            ExportCommand.Create(terminal),
            DashboardsCommand.Create(terminal),
            WorkerCommand.Create(terminal),
            MergeCommand.Create(terminal),
            RankCommand.Create(terminal),
            ConvertCommand.Create(terminal),
            FitCommand.Create(terminal),
            BacktestCommand.Create(terminal),
            SchemaCommand.Create(terminal),
            GenerateCommand.Create(terminal),
            CompareCommand.Create(terminal),
            ReproduceCommand.Create(terminal),
        };
        try
        {
            var parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
            var configuration = new InvocationConfiguration
            {
                Output = terminal.Text,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            };
            if (parsed.Action is ParseErrorAction)
                throw Usage.Explain(parsed, arguments);
            return await parsed.InvokeAsync(configuration, cancellationToken);
        }
        catch (InputException exception)
        {
            foreach (var error in exception.Errors.Take(MostErrorsShown))
                terminal.Note(error.ToString());
            if (exception.Errors.Count > MostErrorsShown)
                terminal.Note($"… and {exception.Errors.Count - MostErrorsShown} more errors.");
            return (int)ExitCode.BadInput;
        }
        catch (OperationCanceledException) when (cancellationToken.IsCancellationRequested)
        {
            terminal.Note("Interrupted.");
            return (int)ExitCode.Interrupted;
        }
        catch (OutOfMemoryException)
        {
            terminal.Note("The run failed: there is not enough memory for a scenario of this size.");
            return (int)ExitCode.Failed;
        }
        catch (Exception exception)
        {
            terminal.Note($"The run failed: {exception.GetBaseException().Message}");
            if (terminal.Variable("CMFGTWIN_DEBUG") is not null)
                terminal.Error.WriteLine(exception);
            return (int)ExitCode.Failed;
        }
    }
}
