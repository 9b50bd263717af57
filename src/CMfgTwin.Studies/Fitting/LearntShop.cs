namespace CMfgTwin.Studies;

/// <summary>All that is learnt from a shop's history: its machines, its routes, its waits and its new orders.</summary>
internal sealed class LearntShop
{
    /// <summary>Times are learnt from the latest so many operations, and from a service's latest few of each step.</summary>
    private const int MostOperations = 200_000;
    private const int FewOperations = 30;

    public LearntShop(ShopHistory history)
    {
        if (!history.Operations.Exists(operation => operation is { Work: > 0, Quantity: > 0 }))
            throw NothingToLearn(history);
        History = history;
        history.Log.FreeScratchMemory();
        Machines = new ShopFit(history.Log, Latest(history.Operations), history.Hours, history.Settings);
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

    private static List<LoggedOperation> Latest(List<LoggedOperation> operations)
    {
        if (operations.Count <= MostOperations)
            return operations;
        double[] ends = [.. operations.Select(operation => operation.End)];
        int[] byEnd = [.. Enumerable.Range(0, operations.Count)];
        Array.Sort(ends, byEnd);

        var counts = new Dictionary<(int Step, int Service), int>();
        var kept = new List<int>();
        foreach (var index in Enumerable.Reverse(byEnd))
        {
            var offer = (operations[index].Step, operations[index].Service);
            counts[offer] = counts.GetValueOrDefault(offer) + 1;
            if (kept.Count < MostOperations || counts[offer] <= FewOperations)
                kept.Add(index);
        }

        return [.. kept.Order().Select(index => operations[index])];
    }

    private static InputException NothingToLearn(ShopHistory history)
    {
        var by = history.IsCut ? $" by {LogWords.Instant(history.Now, history)}" : "";
        var remarks = history.Log.Remarks.Select(remark =>
            FormattableString.Invariant(
                $" From line {remark.Value.Lines.Min}, {LogWords.Count(remark.Value.Rows, "row")} {remark.Key}."
            )
        );
        return history.Log.Fault($"no row gives a time to learn from{by}.{string.Concat(remarks)}");
    }
}
