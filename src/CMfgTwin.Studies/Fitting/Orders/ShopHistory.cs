using System.Runtime.InteropServices;

namespace CMfgTwin.Studies;

/// <summary>
/// What a shop's log told at some instant: its rows that had ended, as operations and as the stories of its orders.
/// </summary>
internal sealed class ShopHistory
{
    /// <summary>An order from before the log shows up within a silence of this quantile.</summary>
    private const double LongSilence = 0.95;

    private readonly double inViewFrom;

    /// <param name="log">It is left as it is, if it is kept.</param>
    /// <param name="settings">What the user adds to it.</param>
    /// <param name="until">The instant, or infinity for the end of the last row.</param>
    /// <param name="keepsLog">If not, the log loses its rows, so that they are not held twice.</param>
    public ShopHistory(ProductionLog log, FitSettings settings, double until, bool keepsLog = true)
    {
        Settings = settings;
        Log = log.Until(until);
        if (!keepsLog)
            log.DropRows();
        Log.FreeScratchMemory();
        var rows = Log.Reports.Concat(Log.Scans);
        IsCut = double.IsFinite(until);
        LastEnd = rows.Max(row => (double?)row.End) ?? 0;
        Now = IsCut ? until : LastEnd;
        Began = rows.Min(row => (double?)row.Start) ?? Now;
        Hours = WorkingHours.Of(Log, settings);
        Log.FreeScratchMemory();
        Names = new StepNames(Log);

        var stated = DoneSteps.Stated(Log, Names, settings.DoneAt, Warnings);
        var logged = new LoggedOrders(this, stated);
        Log.FreeScratchMemory();
        Orders = logged.Orders;
        Operations = logged.Operations;
        DoneSteps = stated ?? DoneSteps.Guessed(Log, Orders);
        var silences = new Silences(Orders);
        new OrderEnds(this, silences).Settle();
        CountOnlyPiecesMade();
        inViewFrom = Began + Math.Min(silences.Quantile(LongSilence), (Now - Began) / 3);
    }

    public FitSettings Settings { get; }

    /// <summary>The rows that had ended.</summary>
    public ProductionLog Log { get; }

    /// <summary>The start of the first row.</summary>
    public double Began { get; }

    public double LastEnd { get; }

    /// <summary>Whether it ends at a given instant, and not with its last row.</summary>
    public bool IsCut { get; }

    public double Now { get; }

    public WorkingHours Hours { get; }

    public StepNames Names { get; }

    public DoneSteps DoneSteps { get; }

    /// <summary>By order, visit and service.</summary>
    public List<LoggedOperation> Operations { get; }

    /// <summary>Those with a row, and then those that the routes show to be released.</summary>
    public IReadOnlyList<OrderHistory> Orders { get; }

    public List<string> Warnings { get; } = [];

    /// <summary>
    /// Whether the log shows an order from its first step.
    /// One that is seen in its first days may be older than it.
    /// </summary>
    public bool BeganInView(OrderHistory order) => order.Began >= inViewFrom;

    /// <summary>The time of a step that is half done is not that of its whole order.</summary>
    private void CountOnlyPiecesMade()
    {
        foreach (ref var operation in CollectionsMarshal.AsSpan(Operations))
        {
            var order = Orders[operation.Order];
            for (var index = order.Visits.Count - order.HalfDone; index < order.Visits.Count; index++)
            {
                if (order.Visits[index] is { Pieces: >= 0 } visit && visit.Number == operation.Visit)
                    operation = operation with { Quantity = Math.Min(operation.Quantity, visit.Pieces) };
            }
        }
    }
}
