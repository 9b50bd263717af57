using System.CommandLine;
using CMfgTwin.Reports;

namespace CMfgTwin.Cli;

internal sealed class AdviseCommand(Terminal terminal)
{
    /// <summary>The steps that the first plan's search times in a second, on the two cores that the benchmarks use.</summary>
    private const double StepsPerSecond = 5e7;

    private readonly JobOptions options = new();
    private readonly Option<string> order = Flag.Text("--order", "ID", "The order to be helped. By default the whole shop.");
    private readonly Option<string[]> overtime = Flag.Texts(
        OvertimeOffer.Option,
        "DAYS [HOURS]",
        "When overtime could be worked, as in sat or \"2026-03-07 06:00-12:00\". Can be repeated. "
            + "By default the next closed days or evenings that matter."
    );

    public static Command Create(Terminal terminal)
    {
        var command = new AdviseCommand(terminal);
        var options = command.options;
        options.Policy.HelpName = "NAME";
        options.Policy.Description += " By default the scenario's first, or keep.";
        options.Replications.Description = "In how many futures each remedy is judged. By default up to 1,000.";
        return options.CreateCommand(
            AdviceTables.Command,
            "Try remedies for a late order or the shop, and rank them. Example: cmfgtwin advise shop.yaml --order A1",
            terminal,
            [
                command.order,
                command.overtime,
                .. options.Output.All,
                options.Replications,
                options.Policy,
                options.Plan,
                .. options.From.All,
                .. options.Search.All,
            ],
            command.RunAsync
        );
    }

    /// <summary>
    /// A budget for the first plan scales the trials too. The clock never ends those, so that all get the same.
    /// </summary>
    private static double ShareOfEffort(Budget budget, Problem problem)
    {
        var byEvaluations = budget.MaxEvaluations * WorkCost.OfEvaluation(problem);
        var byClock = budget.TimeLimit?.TotalSeconds * StepsPerSecond;
        return new[] { byEvaluations, byClock }.Min() / AdviceEffort.FirstPlanWork ?? 1;
    }

    private Task<ExitCode> RunAsync(Job job, ParseResult parsed)
    {
        // All that the user has typed is checked before any work.
        var id = parsed.GetValue(order) is { } given ? Advisor.Listed(job.Scenario, given.Trim(), order.Name) : null;
        var offer = new OvertimeOffer(job.Scenario, parsed.GetValue(overtime) ?? []);
        var policy = job.NamedPolicies.Length > 0 ? job.OnePolicy() : Study.PoliciesOf(job.Scenario, job.Solver)[0];
        var futures = parsed.GetValue(options.Replications);

        var (planning, folder) = job.Plan();
        var advice = terminal.ShowProgress("Trying remedies", new Outlook(), progress =>
        {
            var advisor = new Advisor(planning.Chosen.Problem.Scenario, planning.Chosen)
            {
                Order = id,
                Overtime = offer.Hours,
                OvertimeDays = offer.Days,
                Policy = policy,
                Replications = futures,
                Threads = job.Budget.Threads,
                Front = planning.Front,
                ShareOfEffort = ShareOfEffort(job.Budget, planning.Chosen.Problem),
                Progress = progress,
            };
            return advisor.RunAsync(job.CancellationToken).GetAwaiter().GetResult();
        });

        if (advice.IsComplete && advice.Standing.Replications < futures)
            terminal.Note($"Note: for so many orders, advise keeps to {Readout.Count(advice.Standing.Replications, "future")}.");
        var hasOvertime = advice.Remedies.Select(one => one.Change).Concat(advice.ScreenedOut).Any(one => one.Hours.Count > 0);
        if (offer.Hours.Count + offer.Days.Count > 0 && advice.Searches > 0 && !hasOvertime)
            terminal.Note($"Note: no overtime was tried, since {overtime.Name} adds no hours to any service with work.");
        Present(job, folder, advice, new RemedyCommand([.. ArgumentsToRepeat(parsed), "--policy", policy.Name], folder.Location));
        var wasInterrupted = Commands.Conclude(terminal, folder.Location, job.CancellationToken);
        return Task.FromResult(wasInterrupted ? ExitCode.Interrupted : ExitCode.Done);
    }

    /// <summary>The scenario as it was named, with the options that change it, or the way that a policy plans anew.</summary>
    private IEnumerable<string> ArgumentsToRepeat(ParseResult parsed)
    {
        yield return parsed.GetRequiredValue(options.Source);
        foreach (var option in options.Scenario.All.Concat(options.Search.ForSolver))
        {
            if (parsed.GetResult(option) is not { Implicit: false } given)
                continue;
            if (given.Tokens.Count == 0)
                yield return option.Name;
            foreach (var token in given.Tokens)
            {
                yield return option.Name;
                yield return token.Value;
            }
        }
    }

    private void Present(Job job, ResultsFolder folder, Advice advice, RemedyCommand command)
    {
        var tables = AdviceTables.Of(advice, command);
        AdviceFiles.Write(folder, advice, tables);
        AdviceReport.Write(folder.PathOf(ResultFiles.Report), job.Run, tables);
        if (job.WantsJson)
        {
            terminal.PrintJson(json => json.WriteAdvice(advice));
            return;
        }

        var page = terminal.OpenPage(job.Scenario);
        foreach (var (title, sentences, settings, _) in tables.Details)
        {
            page.Heading(title);
            page.Say("  " + string.Join(' ', sentences));
            page.Say("  " + settings);
        }

        TableView.Show(page, new[] { tables.Overview }.OfType<Table>());
        page.Heading("In short");
        foreach (var (lead, text) in tables.Sentences)
            page.Say($"  {lead} {text}");
        if (advice.Remedies is [{ Helps: true } best, ..])
        {
            page.Heading("To apply what helps most");
            page.Say("  " + command.For(best, rank: 1));
        }
    }
}
