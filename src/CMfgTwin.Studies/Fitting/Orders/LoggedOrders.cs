using System.Runtime.InteropServices;

namespace CMfgTwin.Studies;

/// <summary>Goes through a log order by order, and makes visits and operations of its rows.</summary>
internal sealed class LoggedOrders
{
    private readonly ShopHistory history;
    private readonly ProductionLog log;
    private readonly DoneSteps? doneSteps;
    private readonly RowAmounts amounts;
    private readonly VisitSplitter splitter;

    public LoggedOrders(ShopHistory history, DoneSteps? doneSteps)
    {
        this.history = history;
        this.doneSteps = doneSteps;
        log = history.Log;
        amounts = new RowAmounts(log);
        splitter = new VisitSplitter(amounts, history.Names);
        Operations = new List<LoggedOperation>(log.Reports.Count);

        var scans = log.Scans.ToLookup(scan => scan.Order);
        var reports = CollectionsMarshal.AsSpan(log.Reports);
        var first = log.Reports.TakeWhile(row => row.Order < 0).Count();
        var rows = new List<WorkReport>();
        for (var order = 0; order < log.Orders.Count; order++)
        {
            var next = first;
            while (next < reports.Length && reports[next].Order == order)
                next++;
            rows.Clear();
            rows.AddRange(reports[first..next]);
            rows.AddRange(scans[order]);
            Orders.Add(Read(order, rows, reports[first..next]));
            first = next;
        }

        AddReleasedOrders();
    }

    public List<OrderHistory> Orders { get; } = [];

    public List<LoggedOperation> Operations { get; }

    /// <param name="order">Its number in the log.</param>
    /// <param name="rows">Its reports and its scans.</param>
    /// <param name="reports">Its place in the log, which gets the reports back by visit and service.</param>
    private OrderHistory Read(int order, List<WorkReport> rows, Span<WorkReport> reports)
    {
        var id = log.Orders[order];
        rows.Sort(ProductionLog.InOrder);
        var route = RouteOf(id);
        var size = route?.Planned.Quantity ?? rows.Max(amounts.SizeOf);
        var product = log.ProductOf.TryGetValue(order, out var logged) ? logged : ProductOf(route);
        if (product >= 0)
            log.ProductOf[order] = product;

        // Without its size, a step has made enough once it has as many pieces as the step with the fewest.
        var expected = size > 0 ? size : rows.GroupBy(row => row.Step).Min(step => step.Sum(amounts.PiecesOf));
        var visits = splitter.Split(CollectionsMarshal.AsSpan(rows), route, expected);
        var quantity = size > 0 ? size : visits.Max(visit => visit.Pieces);

        rows.RemoveAll(row => row.End == row.Start);
        rows.Sort((a, b) => (a.Visit, a.Service, a.Start, a.Line).CompareTo((b.Visit, b.Service, b.Start, b.Line)));
        rows.CopyTo(reports);
        var firstOperation = Operations.Count;
        LoggedOperation.Merge(reports, amounts, history, Operations);
        foreach (var operation in CollectionsMarshal.AsSpan(Operations)[firstOperation..])
            visits[operation.Visit].Work += operation.Work + operation.Setup;

        var unplanned = route is null ? [] : Array.FindAll(visits, visit => visit.Position == StepVisit.OffRoute);
        var isOnRoute = unplanned.Length < visits.Length;
        return new OrderHistory(id, isOnRoute && unplanned.Length > 0 ? [.. visits.Except(unplanned)] : visits)
        {
            Product = product,
            Quantity = quantity > 0 ? Math.Round(quantity, quantity < 1000 ? 3 : 0) : 1,
            Route = isOnRoute ? route : null,
            Unplanned = unplanned.Length == 0 ? [] : [.. unplanned.Select(visit => visit.Step).Distinct()],
        };
    }

    /// <summary>An order that was released before the log began may have been finished before it, too.</summary>
    private void AddReleasedOrders()
    {
        if (history.Settings.Routes is not { } routes)
            return;
        var logged = Orders.Select(order => order.Id).ToHashSet();
        var lots = Orders.ToLookup(order => order.Product, order => order.Quantity);
        var unsized = new List<string>();
        foreach (var (id, planned) in routes.ByOrder.OrderBy(entry => entry.Value.Line))
        {
            if (!(planned.Release >= history.Began && planned.Release <= history.Now) || logged.Contains(id))
                continue;
            var route = RouteOf(id);
            var product = ProductOf(route);
            double[] usual =
            [
                .. (lots.Contains(product) ? lots[product] : lots.SelectMany(lot => lot)).DefaultIfEmpty(1).Order(),
            ];
            if (planned.Quantity is null && usual[0] < usual[^1])
                unsized.Add(id);
            Orders.Add(
                new OrderHistory(id, [])
                {
                    Route = route,
                    Product = product,
                    Quantity = planned.Quantity ?? usual[usual.Length / 2],
                }
            );
        }

        if (unsized.Count > 0)
            history.Warnings.Add($"{routes.Source} has no quantity for {LogWords.Some(unsized)}, so each gets a usual lot.");
    }

    private int ProductOf(GivenRoute? route) => route?.Planned.Product is { } product ? log.Products.NumberOf(product) : -1;

    /// <summary>It ends at the first step that the user named as finishing an order.</summary>
    private GivenRoute? RouteOf(string id)
    {
        if (history.Settings.Routes?.ByOrder.GetValueOrDefault(id) is not { } planned)
            return null;
        var steps = planned.Steps.Select(history.Names.Of).ToList();
        var last = steps.FindIndex(step => doneSteps?.Steps.Contains(step.Step) == true);
        var kept = last < 0 ? steps : steps[..(last + 1)];
        return new GivenRoute(planned, [.. kept.Select(step => step.Step)], [.. kept.Select(step => step.Service)]);
    }
}
