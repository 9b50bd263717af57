namespace CMfgTwin.Studies;

/// <summary>All that is learnt from a shop's history: its machines, its routes, its waits and its new orders.</summary>
internal sealed class LearntShop
{
    public LearntShop(ShopHistory history)
    {
        if (!history.Operations.Exists(operation => operation is { Work: > 0, Quantity: > 0 }))
            throw NothingToLearn(history);
        History = history;
        history.Log.FreeScratchMemory();
        Machines = new ShopFit(history.Log, history.Operations, history.Hours, history.Settings);
        history.Log.FreeScratchMemory();
        Routes = new RouteModel(history);
        WaitReader = new WaitReader(history, Machines, Routes);
        Waits = new FittedWaits(history, WaitReader);
        Arrivals = FittedArrivals.Of(history);
    }

    public ShopHistory History { get; }

    public ShopFit Machines { get; }

    public RouteModel Routes { get; }

    public WaitReader WaitReader { get; }

    public FittedWaits Waits { get; }

    public List<FittedArrivals> Arrivals { get; }

    private static InputException NothingToLearn(ShopHistory history)
    {
        var by = history.IsCut ? $" by {LogWords.Instant(history.Now, history)}" : "";
        var remarks = history.Log.Remarks.Select(remark =>
            FormattableString.Invariant($" From line {remark.Value.Lines.Min}, {LogWords.Count(remark.Value.Rows, "row")} {remark.Key}.")
        );
        return history.Log.Fault($"no row gives a time to learn from{by}.{string.Concat(remarks)}");
    }
}
