using System.CommandLine;
using CMfgTwin.Reports;

namespace CMfgTwin.Cli;

internal static class WorkListCommand
{
    private const int IdleServicesNamed = 20;

    private static readonly string[] Files = [ResultFiles.WorkListPage, ResultFiles.WorkListBook];

    public static Command Create(Terminal terminal)
    {
        var folder = new Argument<string>("RESULTS_DIR") { Description = "A results folder." };
        var period = new PeriodOptions();
        var service = Flag.Texts("--service", "ID", "Only this machine, person or tool. Can be repeated.");
        var input = new InputOptions();
        var json = new OutputOptions().Json;
        return Commands.Create(
            "worklist",
            "List the day's work for each machine and person, fit to print. Example: cmfgtwin worklist results/first",
            folder,
            [.. period.All, service, json, .. input.ForTables],
            (parsed, _) =>
            {
                var results = new SavedResults(parsed.GetRequiredValue(folder));
                var outlook = new PlanOutlook(PlanOf(results, input.Of(parsed, terminal)));
                var chosen = period.Read(parsed, outlook);
                var lists = Selected(new WorkLists(outlook).In(chosen), parsed.GetValue(service) ?? [], service.Name);
                Publish(terminal, results, outlook, chosen, lists);
                if (parsed.GetValue(json))
                    terminal.PrintJson(writer => new WorkListFormat(writer, outlook).Write(lists));
                else
                    Show(terminal.OpenPage(outlook.Scenario), new WorkListLines(outlook, chosen), lists);
                terminal.Note($"To print: {string.Join(" or ", Files.Select(results.PathOf))}");
                return Task.FromResult(ExitCode.Done);
            }
        );
    }

    /// <summary>The plan that was edited in the folder, if one was, and otherwise the one that did best.</summary>
    private static Plan PlanOf(SavedResults results, ReadOptions options)
    {
        if (results.Has(ResultFiles.Tables))
            throw new InputException(results.Location, $"the results of {results.Run.Command} have no single plan to list.");
        var found = results.ReadAll();
        var scenario = found.Planning.Scenario;
        var path = PlanFolder.FileIn(results.Location, scenario, options);
        return path == results.PathOf(ResultFiles.Plans)
            ? found.LeadingPlan
            : PlanFile.Read(path, scenario, options).ToPlan(found.LeadingPlan.Problem, 0);
    }

    /// <summary>A value that is no id may be several, between commas.</summary>
    private static List<WorkList> Selected(List<WorkList> lists, string[] values, string option)
    {
        var known = lists.ConvertAll(list => list.Service);
        var ids = values.SelectMany(value => known.Contains(value) ? [value] : value.Split(',', StringSplitOptions.TrimEntries));
        if (ids.Except(known).FirstOrDefault() is { } unknown)
            throw new InputException(option, $"no service \"{unknown}\". {Suggestion.For(unknown, known)}");
        return values.Length == 0 ? lists : lists.FindAll(list => ids.Contains(list.Service));
    }

    private static void Publish(
        Terminal terminal,
        SavedResults results,
        PlanOutlook outlook,
        WorkPeriod period,
        List<WorkList> lists
    )
    {
        List<string> notes = [.. Idle(lists)];
        if (!outlook.Plan.IsFeasible)
        {
            notes.Add($"This plan misses a limit: {Answer.Join(outlook.Plan.Breaches.Select(breach => breach.Key))}.");
            terminal.Note($"Note: {notes[^1]}");
        }

        new WorkListPage(outlook, period, results.Run).Write(results.PathOf(ResultFiles.WorkListPage), lists, notes);
        new WorkListSheets(outlook, period, lists).WriteTo(results.PathOf(ResultFiles.WorkListBook));
    }

    private static IEnumerable<string> Idle(List<WorkList> lists)
    {
        var idle = lists.Where(list => list.Entries.Count == 0).Select(list => list.Service).ToList();
        if (idle.Count > 0)
            yield return $"No work in this time for {Answer.Join(idle, IdleServicesNamed)}.";
    }

    private static void Show(Page page, WorkListLines lines, List<WorkList> lists)
    {
        static string Text(ListCell cell) => cell.Detail.Length > 0 ? $"{cell.Text} ({cell.Detail})" : cell.Text;

        page.Say($"Work lists for {lines.Clock.Title}");
        foreach (var sentence in Idle(lists))
            page.Say(sentence);
        foreach (var list in lists.Where(list => list.Entries.Count > 0))
        {
            var columns = lines.ColumnsOf(list);
            page.Heading(list.Service);
            page.Table(
                columns.Select(column => column.Heading),
                list.Entries.Select(entry => columns.Select(column => Text(column.CellOf(entry)))),
                wordColumns: columns.Count
            );
        }
    }
}
