namespace CMfgTwin.Core;

/// <summary>The orders of a trace that its scenario does not list, but lets arrive.</summary>
internal sealed class TracedArrivals
{
    private readonly Scenario scenario;
    private readonly List<Order> arrivals = [];
    private readonly List<(Order Order, ArrivalStream Stream)> ordinary = [];

    public TracedArrivals(Scenario scenario, Trace trace)
    {
        this.scenario = scenario;
        var listed = scenario.Orders.Select(order => order.Id).ToHashSet();
        foreach (var traced in trace.Orders.Where(order => !listed.Contains(order.Id)))
        {
            if (traced.IsUrgent && scenario.Disruptions.SourceOf(traced.Id) is { } source)
            {
                arrivals.Add(source.Order with { Id = traced.Id, Release = traced.Release });
            }
            else if (scenario.Disruptions.StreamOf(traced.Id) is { } stream)
            {
                arrivals.Add(OrderOf(traced, stream));
                ordinary.Add((arrivals[^1], stream));
            }
        }
    }

    /// <summary>Orders that arrive get what the scenario's own have left, each in its turn.</summary>
    public IEnumerable<Order> WithMadeOrders()
    {
        if (!Allotment.IsNeededFor(scenario))
            return arrivals;
        var allotter = Allotment.AllotterAfter(scenario);

        // An order that is made for one of a stream, such as rush#1/shaft, is named like a member of that stream.
        var ids = arrivals.Select(order => order.Id).ToHashSet();
        var ordered = arrivals.Where(order => !ids.Contains(order.Id[..Math.Max(0, order.Id.LastIndexOf('/'))]));
        return [.. ordered.SelectMany(order => allotter.Allot(order, now: order.Release))];
    }

    /// <summary>Each ordinary order must be one that its stream can bring.</summary>
    public void Check(CheckSheet sheet)
    {
        foreach (var (order, stream) in ordinary)
        {
            if (stream.Products.GetValueOrDefault(order.Product ?? "") == 0)
                sheet.Report("arrival", $"{order.Id} is for \"{order.Product}\", which is no product of {stream.Id}");
            if (order.Quantity < stream.Quantity.Minimum || order.Quantity > stream.Quantity.Maximum)
                sheet.Report("arrival", $"{order.Id} has {order.Quantity} pieces, outside the range of {stream.Id}");
        }
    }

    /// <summary>A trace need not state what its stream leaves no choice about.</summary>
    private static Order OrderOf(TracedOrder traced, ArrivalStream stream) =>
        new(traced.Id)
        {
            Product = traced.Product ?? (stream.Products.Count == 1 ? stream.Products.Keys.First() : null),
            Quantity = traced.Quantity ?? stream.Quantity.Nominal,
            Release = traced.Release,
        };
}
