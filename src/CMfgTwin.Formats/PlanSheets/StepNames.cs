using System.Globalization;
using System.Text.RegularExpressions;

namespace CMfgTwin.Formats;

/// <summary>Reads the cells of a plan that name orders, steps and services. Whether those exist is for others to say.</summary>
internal sealed partial class StepNames
{
    private readonly PlanColumns columns;
    private readonly Scenario scenario;
    private readonly SheetIds orders;
    private readonly SheetIds services;
    private readonly HashSet<string> serviceIds;
    private readonly Dictionary<string, SheetIds> stepsByOrder = [];
    private readonly ILookup<string, Order> stated;
    private readonly ILookup<string, string> writtenSteps;
    private readonly HashSet<(PlanColumn, string)> shown;

    public StepNames(PlanColumns columns, Scenario scenario, IReadOnlyList<Operation> written)
    {
        (this.columns, this.scenario) = (columns, scenario);
        stated = scenario.Orders.ToLookup(order => order.Id);
        writtenSteps = written.ToLookup(operation => operation.Order, operation => operation.Step);
        orders = new SheetIds(stated.Select(order => order.Key).Concat(writtenSteps.Select(order => order.Key)));
        serviceIds = [.. scenario.Services.Select(service => service.Id), .. written.Select(operation => operation.Service)];
        services = new SheetIds(serviceIds);
        PlanColumn[] named = [PlanColumn.Order, PlanColumn.Step, PlanColumn.Service];
        shown = [.. columns.Rows.SelectMany(_ => named, (row, column) => (column, columns[row, column].Text))];
    }

    /// <summary>The cells that were read as another id than they show.</summary>
    public Dictionary<string, string> Restored { get; } = [];

    /// <summary>An operation that has only its names.</summary>
    /// <param name="row">One of the plan's.</param>
    /// <param name="written">What the row itself says that it held.</param>
    public Operation Read(Row row, Operation? written)
    {
        var order = Read(row, PlanColumn.Order, orders, written?.Order);
        var step = Read(row, PlanColumn.Step, StepsOf(order), written?.Step);
        return new Operation(order, step, Read(row, PlanColumn.Service, services, written?.Service), 0);
    }

    /// <summary>Reads "anna, fixture #2".</summary>
    public List<HeldUnit> Helpers(string text)
    {
        var items = text.Split([',', ';', '，']);
        var helpers = new List<HeldUnit>();
        for (var first = 0; first < items.Length; first++)
        {
            // An id may have commas of its own, so the longest that is known goes first.
            const int MostCommas = 3;
            var last = Math.Min(items.Length - 1, first + MostCommas);
            while (last > first && !serviceIds.Contains(Helper(string.Join(',', items[first..(last + 1)])).Service))
                last--;
            helpers.Add(Helper(string.Join(',', items[first..(last + 1)])));
            first = last;
        }

        return helpers.FindAll(held => held.Service.Length > 0);
    }

    private HeldUnit Helper(string item)
    {
        var text = item.Trim();
        if (serviceIds.Contains(text) || UnitSuffix().Match(text) is not { Success: true } suffix)
            return new HeldUnit(services.Resolve(text));
        var unit = int.Parse(suffix.Groups[1].ValueSpan, CultureInfo.InvariantCulture);
        return new HeldUnit(services.Resolve(text[..suffix.Index])) { Unit = unit };
    }

    private string Read(Row row, PlanColumn column, SheetIds ids, string? written)
    {
        var text = columns[row, column].Text;
        if (text.Length == 0)
            columns.Reject(row, column, $"the {PlanColumns.NameOf(column)} is missing. Fill it in, or delete the row.");
        var lost = written is null || shown.Contains((column, written)) ? null : written;
        var id = columns.Read(row, column, cell => ids.Resolve(cell.Text, lost)) ?? "";
        if (id.Trim() != CsvTable.Unguarded(text) && id != text)
            Restored.TryAdd(text, id);
        return id;
    }

    private SheetIds StepsOf(string order)
    {
        var steps = stated[order].SelectMany(each => Step.WorkIn(scenario.StepsOf(each))).Select(step => step.Id);
        return stepsByOrder.GetValueOrDefault(order) ?? (stepsByOrder[order] = new SheetIds(steps.Concat(writtenSteps[order])));
    }

    [GeneratedRegex(" *#([0-9]{1,6})$")]
    private static partial Regex UnitSuffix();
}
