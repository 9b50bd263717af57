namespace CMfgTwin.Formats;

/// <summary>Reads what has happened already, and what may happen.</summary>
internal sealed class DisruptionReader(OrderReader orders, TimeReader times)
{
    public Disruptions ReadDisruptions(Fields keys) =>
        new()
        {
            UrgentOrders = keys["urgent_orders"]
                .Maps(item => new UrgentOrder(orders.ReadWithoutDates(item), ReadTiming(item))
                {
                    DueIn = item["due_in"].Number() ?? 0,
                }),
            Arrivals = keys["arrivals"].Maps(ReadArrivals),
            Outages = keys["outages"].Maps(ReadOutage),
            Cancellations = keys["cancellations"].Maps(item => new Cancellation(OrderOf(item), At(item))),
            DueChanges = keys["due_changes"]
                .Maps(item => new DueChange(OrderOf(item), At(item), times.NewDue(item["due"].Required("90")) ?? 0)),
            LateMaterial = keys["late_material"]
                .Maps(item => new LateMaterial(OrderOf(item), EstimateFormat.Read(item["delay"].Required("[4, 12]")) ?? 0)
                {
                    Chance = item["chance"].Number() ?? 1,
                }),
            Joins = keys["joins"].Maps(item => new ServiceChange(ServiceOf(item), At(item))),
            Leaves = keys["leaves"].Maps(item => new ServiceChange(ServiceOf(item), At(item))),
        };

    public StartingState ReadState(Fields keys) =>
        new()
        {
            Now = times.Instant(keys["now"]) ?? 0,
            Finished = keys["finished"].Maps(ReadWorkWithEnd),
            Running = keys["running"].Maps(item => ReadWork(item) with { Done = item["done"].Number() }),
            SettingUp = keys["setting_up"].Maps(ReadWorkWithEnd),
            Down = keys["down"]
                .Maps(item => new PastOutage(ServiceOf(item))
                {
                    Since = times.Instant(item["since"]),
                    Duration = EstimateFormat.Read(item["duration"]),
                    Until = EstimateFormat.ReadInstant(item["until"], times.RangeEnd),
                    Units = item["units"].Count(),
                    Unit = item["unit"].Count(),
                }),
        };

    public Pin ReadPin(Fields keys) =>
        new(OrderOf(keys), StepOf(keys))
        {
            Pass = keys["pass"].Count(),
            Service = keys["service"].Text(),
            Start = times.Instant(keys["start"]),
        };

    private static string OrderOf(Fields keys) => keys["order"].Required("A1").Text() ?? "";

    private static string StepOf(Fields keys) => keys["step"].Required("housing").Text() ?? "";

    private static string ServiceOf(Fields keys) => keys["service"].Required("mill-1").Text() ?? "";

    private double At(Fields keys) => times.Instant(keys["at"].Required("12")) ?? 0;

    private PastWork ReadWorkWithEnd(Fields keys) => ReadWork(keys) with { End = times.Instant(keys["end"]) };

    private PastWork ReadWork(Fields keys) =>
        new(OrderOf(keys), StepOf(keys), ServiceOf(keys))
        {
            Pass = keys["pass"].Count(),
            Unit = keys["unit"].Count(),
            With = keys["with"].OneOrMore(id => id.Text() ?? ""),
            Start = times.Instant(keys["start"]),
        };

    private ArrivalStream ReadArrivals(Fields keys) =>
        new(keys["id"].Required("new").Text() ?? "", ReadTiming(keys))
        {
            Products = OrderReader.ReadAmounts(keys["products"].Required("{ shaft: 3, gear: 1 }")),
            Quantity = EstimateFormat.Read(keys["quantity"]) ?? 1,
            DueIn = EstimateFormat.Read(keys["due_in"]),
            DueFactor = keys["due_factor"].Number(),
        };

    private Outage ReadOutage(Fields keys)
    {
        // An outage's id only lets --set pick it.
        keys["id"].Text();
        return new Outage(keys["service"].Text(), ReadTiming(keys))
        {
            Provider = keys.InsteadOf("service", "provider").Text(),
            Units = keys["units"].Count(),
            EveryBusy = keys.InsteadOf("at", "every_busy") is { IsGiven: true } every ? EstimateFormat.Read(every) ?? 1 : null,
            Duration = EstimateFormat.Read(keys["duration"]),
            Interrupted = keys["interrupted"].Word<Interruption>("rule") ?? Interruption.Resume,
        };
    }

    private Timing ReadTiming(Fields keys) =>
        new()
        {
            At = times.Instant(keys["at"]),
            Every = keys.InsteadOf("at", "every") is { IsGiven: true } every ? EstimateFormat.Read(every) ?? 1 : null,
            Until = times.Until(keys["until"]),
        };
}
