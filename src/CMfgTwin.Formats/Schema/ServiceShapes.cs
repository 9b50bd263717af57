using static CMfgTwin.Formats.Shapes;

namespace CMfgTwin.Formats;

/// <summary>The keys of services, of their terms and of their calendars.</summary>
internal static class ServiceShapes
{
    /// <summary>Each is the id of a service, or a map.</summary>
    public static readonly Shape Demands = new Shape(ValueKind.Text, "helper")
        .With(
            ("service", Text, "The id of the person or the tool."),
            ("needs", Text, "In place of service: a kind of work. Any service that offers it will do."),
            ("during", Words(Names.Of<During>()), "With setup, it is held for the set-up alone.")
        )
        .List();

    public static readonly Shape Offer = Map(
        "offer",
        ("time", Time, "The time for each piece."),
        new Key("rate", Rate, "In place of time: the pieces in each time unit.") { NewHeading = "rate" },
        new Key("lot_exponent", Number, "An operation takes time x quantity to this power. By default 1.")
        {
            NewHeading = "lot_exponent",
        },
        ("cost", Cost, "The cost of each piece."),
        ("fixed_time", Time, "Counts once for each operation."),
        ("fixed_cost", Number, "Counts once for each operation."),
        ("quality", Rating, "From 0 to 1. With rework, the chance to pass."),
        ("reliability", Rating, "From 0 to 1."),
        ("flexibility", Rating, "From 0 to 1."),
        WithSharedName(
            "with",
            Demands,
            "The people and tools that it holds too, one unit each. In a cell: fixture, any setting (setup).",
            readAs: "the people and tools that an operation holds"
        )
    );

    public static readonly Shape Shift = Map(
        "shift",
        ("days", Text.List(), "Such as mon-fri. By default all."),
        ("from", TimeOfDay, "When the shift begins."),
        ("to", TimeOfDay, "When it ends.")
    );

    public static readonly Shape Calendar = Map(
        "calendar",
        Id,
        ("shifts", Shift.List(), "The weekly shifts."),
        (
            "closed",
            new Shape(ValueKind.Date).With(("from", Date, "The first day."), ("to", Date, "The last day.")).List(),
            "Days without work."
        ),
        (
            "extra",
            Map("extra", ("from", Instant, "When the extra hours begin."), ("to", RangeEnd, "When they end.")).List(),
            "Dated working time. It prevails over closed days."
        ),
        new Key("time_zone", Text, "An IANA name for its shifts and dates. By default the scenario's.")
        {
            NewHeading = "own_time_zone",
            ReadAs = "the zone of that calendar's shifts",
        }
    );

    public static readonly Shape Service = Map(
        "service",
        Id,
        ("provider", Text, "Its site. Parts move within a provider in no time."),
        ("capacity", Whole, "How many steps it can do at once."),
        WithSharedName(
            "batch",
            Number,
            "Steps of one family may be done together, up to this sum of size x pieces.",
            readAs: "the room for steps that are done together"
        ),
        (
            "calendar",
            new Shape(ValueKind.Text) { Item = Text },
            "Its shifts: one calendar, or several of which any may be open. Without, it works round the clock."
        ),
        ("family", Text, "What it is set up for at the start."),
        Attributes("The values that it is set up for at the start, such as colour: red."),
        ("load", Number, "For load_balance: the share of its time that is taken."),
        ("available", Duration, "For load_balance: the time that it offers."),
        ("offers", Offer.Lookup(), "Its terms for each kind of work. Without terms, it can only help with it."),
        (
            "setups",
            Map(
                    "setup",
                    [
                        new("attribute", Text, "What changes. By default the family. The set-ups of different ones add up.")
                        {
                            NewHeading = "setup_attribute",
                            ReadAs = "what changes in a set-up",
                        },
                        ("from", Text, "The family or the value before. By default any other."),
                        ("to", Text, "The family or the value after. By default any other."),
                        new("direction", Words(Names.Of<SetupDirection>()), "In place of from and to: up or down, for numbers.")
                        {
                            NewHeading = "setup_direction",
                            ReadAs = "whether that number goes up or down",
                        },
                        .. Terms,
                        new("forbidden", Flag, "Whether plans must do without this change.")
                        {
                            NewHeading = "setup_forbidden",
                            ReadAs = "a change that plans must do without",
                        },
                    ]
                )
                .List(),
            "Changes between families, or between the values of attributes."
        ),
        (
            "maintenance",
            Map("stop", ("from", Instant, "When it begins."), ("to", RangeEnd, "When it ends.")).List(),
            "Planned stops."
        )
    );
}
