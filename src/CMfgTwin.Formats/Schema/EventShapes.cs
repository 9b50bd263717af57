using static CMfgTwin.Formats.Shapes;

namespace CMfgTwin.Formats;

/// <summary>The keys of what has happened in a shop, and of what may.</summary>
internal static class EventShapes
{
    private static readonly Key OfOrder = ("order", Text, "The order's id.");
    private static readonly Key OfService = ("service", Text, "The service's id.");
    private static readonly Key At = ("at", Instant, "When it happens; with every, the first time.");
    private static readonly Key UnitsDown = ("units", Whole, "How many of the service's units are down. By default all.");
    private static readonly Key[] Timing =
    [
        At,
        ("every", Time, "The time between two of them."),
        ("until", Until, "The last instant at which it can recur."),
    ];
    private static readonly Key[] Work =
    [
        OfOrder,
        ("step", Text, "The step's id."),
        ("pass", Whole, "The pass of a loop, from 1."),
        OfService,
        ("start", Instant, "When it starts."),
    ];
    private static readonly Key Unit = ("unit", Whole, "The service's unit, from 1.");
    private static readonly Key PiecesDone = WithSharedName(
        "done",
        Number,
        "The pieces that are made. Only the rest takes time, from now.",
        readAs: "the pieces that are made"
    );
    private static readonly Shape ExpectedEnd = new(ValueKind.Instant)
    {
        IsUncertain = true,
        DayEndsUnder = Convention.RangesIncludeLastDay,
    };
    private static readonly Key Helpers = WithSharedName(
        "with",
        Text.List(),
        "The people and tools that it holds. By default the first that can help and are free.",
        readAs: "the people and tools that an operation holds"
    );

    private static readonly Shape Arrival = Map(
        "arrival",
        [
            Id,
            .. Timing,
            new Key("products", Amounts, "The mix of a stream of orders, such as shaft: 3, gear: 1.") { NewHeading = "products" },
            ("quantity", new Shape(ValueKind.Number) { IsUncertain = true }, "The pieces of each order."),
            ("due_in", Time, "How long after its arrival each order is due."),
            ("due_factor", Number, "In place of due_in: each order is due so many times its work after it arrives."),
        ]
    );

    public static readonly Shape Pin = Map("pin", Work);

    public static readonly Shape State = Map(
        "state",
        ("now", Instant, "The instant from which to plan."),
        (
            "finished",
            Map("finished", [.. Work, ("end", Instant, "When it ended."), Unit, Helpers]).List(),
            "Steps that are done."
        ),
        ("running", Map("running", [.. Work, PiecesDone, Unit, Helpers]).List(), "Steps that have begun."),
        (
            "setting_up",
            Map("setting_up", [.. Work, ("end", Instant, "When it ended, if it has."), Unit, Helpers]).List(),
            "Set-ups that have begun, for steps that have not."
        ),
        (
            "down",
            Map(
                    "down",
                    OfService,
                    ("since", Instant, "When it went down."),
                    ("duration", Time, "Counted from then. Without this or until, for good."),
                    ("until", ExpectedEnd, "In place of duration: when it is expected back."),
                    UnitsDown,
                    ("unit", Whole, "In place of units: the one that is down, from 1.")
                )
                .List(),
            "Services that are down."
        )
    );

    public static readonly Shape Disruptions = Map(
        "disruptions",
        (
            "outages",
            Map(
                    "outage",
                    [
                        Id,
                        OfService,
                        ("provider", Text, "In place of service: all its services."),
                        .. Timing,
                        ("every_busy", Time, "The working time between failures."),
                        ("duration", Time, "How long it lasts. Without, for good."),
                        UnitsDown,
                        (
                            "interrupted",
                            Words(Names.Of<Interruption>()),
                            "What happens to the running operation: resume, restart or finish."
                        ),
                    ]
                )
                .List(),
            "Services that go down."
        ),
        (
            "urgent_orders",
            Map(
                    "urgent_order",
                    [.. OrderShapes.Ordered, .. Timing, ("due_in", Duration, "How long after its arrival it is due.")]
                )
                .List(),
            "Orders that arrive unannounced."
        ),
        ("arrivals", Arrival.List(), "Ordinary orders that keep coming."),
        ("cancellations", Map("cancellation", OfOrder, At).List(), "Orders that are called off."),
        ("due_changes", Map("due_change", OfOrder, At, ("due", Due, "The new due date.")).List(), "Due dates that move."),
        (
            "late_material",
            Map("late_material", OfOrder, ("delay", Time, "How late it comes."), ("chance", Number, "How likely that is."))
                .List(),
            "Material that comes after the release."
        ),
        ("joins", Map("join", OfService, At).List(), "Services that come later."),
        ("leaves", Map("leave", OfService, At).List(), "Services that go for good.")
    );
}
