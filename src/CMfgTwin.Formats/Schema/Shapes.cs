namespace CMfgTwin.Formats;

/// <summary>Every key of a scenario. Tables take their columns from here, and so does the JSON Schema.</summary>
internal static class Shapes
{
    public static readonly Shape Text = new(ValueKind.Text);
    public static readonly Shape Number = new(ValueKind.Number);
    public static readonly Shape Date = new(ValueKind.Date);
    public static readonly Shape Until = new(ValueKind.Instant) { DayEndsUnder = Convention.RangesIncludeLastDay };

    private static readonly Shape Whole = new(ValueKind.Whole);
    private static readonly Shape Flag = new(ValueKind.Flag);
    private static readonly Shape Duration = new(ValueKind.Duration);
    private static readonly Shape Instant = new(ValueKind.Instant);
    private static readonly Shape Due = new(ValueKind.Instant) { DayEndsUnder = Convention.DueAtEndOfDay };
    private static readonly Shape RangeEnd = new(ValueKind.Instant) { DayEndsUnder = Convention.RangesIncludeLastDay };
    private static readonly Shape Clock = new(ValueKind.TimeOfDay);
    private static readonly Shape Time = new(ValueKind.TimeEstimate);
    private static readonly Shape Cost = new(ValueKind.CostEstimate);
    private static readonly Shape Rate = new(ValueKind.RateEstimate);
    private static readonly Shape Rating = new(ValueKind.Rating);

    private static readonly Key Id = ("id", Text, "Its name.");
    private static readonly Key OfOrder = ("order", Text, "The order's id.");
    private static readonly Key OfService = ("service", Text, "The service's id.");
    private static readonly Key At = ("at", Instant, "When it happens; with every, the first time.");
    private static readonly Key UnitsDown = ("units", Whole, "How many of the service's units are down. By default all.");
    private static readonly Key[] Terms = [("time", Time, "How long it takes."), ("cost", Cost, "What it costs.")];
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
        ("flexibility", Rating, "From 0 to 1.")
    );

    public static readonly Shape Option = Map("option", [("service", Text, "Who can do the step."), .. Offer.Keys]);

    public static readonly Shape Step = CreateStep();

    private static readonly Key[] Ordered =
    [
        Id,
        ("product", Text, "The product whose steps it has."),
        ("quantity", Number, "Pieces. By default 1."),
        new Key("weight", Number, "How many times its lateness and flow time count. By default 1.")
        {
            NewHeading = "weight_factor",
        },
        ("late_cost", Number, "The cost of each time unit past its date."),
        ("budget", Number, "A hard limit on its cost."),
        ("min_quality", Number, "A hard limit on the mean over its steps."),
        ("min_reliability", Number, "A hard limit on the mean over its steps."),
        Attributes("For the set-ups of all its steps, such as colour: red. They prevail over its product's."),
        ("steps", Step.List(), "Steps of its own, in place of a product."),
    ];

    public static readonly Shape Order = Map(
        "order",
        [
            .. Ordered[..3],
            ("release", Instant, "When work may begin."),
            ("due", Due, "When it should be complete."),
            ("deadline", Due, "A hard limit on its completion."),
            .. Ordered[3..],
            ("optional", Flag, "Whether the first plan may decline it."),
            ("decline_cost", Number, "The price of declining it."),
        ]
    );

    public static readonly Shape Product = Map(
        "product",
        Id,
        Attributes("For the set-ups of all its steps, such as width: 120."),
        ("steps", Step.List(), "Its route.")
    );

    public static readonly Shape Shift = Map(
        "shift",
        ("days", Text.List(), "Such as mon-fri. By default all."),
        ("from", Clock, "When the shift begins."),
        ("to", Clock, "When it ends.")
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
        }
    );

    public static readonly Shape Service = Map(
        "service",
        Id,
        ("provider", Text, "Its site. Parts move within a provider in no time."),
        ("capacity", Whole, "How many steps it can do at once."),
        (
            "calendar",
            new Shape(ValueKind.Text) { Item = Text },
            "Its shifts: one calendar, or several of which any may be open. Without, it works round the clock."
        ),
        ("family", Text, "What it is set up for at the start."),
        Attributes("The values that it is set up for at the start, such as colour: red."),
        ("load", Number, "For load_balance: the share of its time that is taken."),
        ("available", Duration, "For load_balance: the time that it offers."),
        ("offers", Offer.Lookup(), "Its terms for each kind of work."),
        (
            "setups",
            Map(
                    "setup",
                    [
                        new("attribute", Text, "What changes. By default the family. The set-ups of different ones add up.")
                        {
                            NewHeading = "setup_attribute",
                        },
                        ("from", Text, "The family or the value before. By default any other."),
                        ("to", Text, "The family or the value after. By default any other."),
                        new("direction", Words(Names.Of<SetupDirection>()), "In place of from and to: up or down, for numbers.")
                        {
                            NewHeading = "setup_direction",
                        },
                        .. Terms,
                        new("forbidden", Flag, "Whether plans must do without this change.") { NewHeading = "setup_forbidden" },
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
            Map("urgent_order", [.. Ordered, .. Timing, ("due_in", Duration, "How long after its arrival it is due.")]).List(),
            "Orders that arrive unannounced."
        ),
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

    public static readonly Shape Conventions = Map(
        "conventions",
        ("due_at_end_of_day", Flag, "A due date or a deadline without a time means the end of that day."),
        ("ranges_include_last_day", Flag, "A range of days, as under maintenance, includes its last day."),
        ("closed_days_remove_shifts", Flag, "A closed day removes the shifts that begin on it, night shifts included."),
        ("setups_just_in_time", Flag, "A set-up is put off until its step needs it."),
        ("outages_spare_paused_work", Flag, "An outage does not spoil work that stands still.")
    );

    public static readonly Shape Scenario = Map(
        "scenario",
        ("$schema", Text, "Where editors find this schema."),
        ("version", Whole, "The format's version, 1."),
        ("name", Text, "By default the file's."),
        (
            "units",
            Map("units", ("time", Words(Units.TimeUnits), "By default h."), ("money", Text, "A label.")),
            "The units of all numbers."
        ),
        ("start", Date, "The date of time 0."),
        ("time_zone", Text, "An IANA name, such as Europe/Berlin."),
        ("conventions", Conventions, "Rules that shops read in different ways. Each is false by default."),
        ("calendars", Calendar.List(), "Shifts and closed days."),
        ("services", Service.List(), "What does the steps."),
        (
            "providers",
            Map(
                    "provider",
                    Id,
                    ("position", Number.List(), "Two coordinates."),
                    ("correlation", Number, "How far its step times go together, from 0 to 1.")
                )
                .List(),
            "The sites."
        ),
        (
            "logistics",
            Map(
                "logistics",
                ("origin", Text, "Where material starts."),
                ("destination", Text, "Where orders are delivered."),
                ("speed", Number, "For places with a position."),
                ("cost_per_distance", Number, "For places with a position."),
                ("default", Map("trip", Terms), "For the pairs that no route joins."),
                (
                    "routes",
                    Map("route", [("from", Text, "A provider or a place."), ("to", Text, "Another."), .. Terms]).List(),
                    "Each serves both ways, unless its reverse is listed."
                )
            ),
            "Transport."
        ),
        ("products", Product.List(), "Routes that orders share."),
        ("orders", Order.List(), "What is to be made."),
        ("rework", Flag, "Whether every step fails with probability 1 − quality."),
        (
            "rating_weights",
            Map(
                "rating_weights",
                ("quality", Number.Lookup(), "By part."),
                ("reliability", Number.Lookup(), "By part."),
                ("flexibility", Number.Lookup(), "By part.")
            ),
            "The weights of a rating's parts."
        ),
        (
            "state",
            Map(
                "state",
                ("now", Instant, "The instant from which to plan."),
                ("finished", Map("finished", [.. Work, ("end", Instant, "When it ended."), Unit]).List(), "Steps that are done."),
                ("running", Map("running", [.. Work, Unit]).List(), "Steps that have begun."),
                (
                    "setting_up",
                    Map("setting_up", [.. Work, ("end", Instant, "When it ended, if it has."), Unit]).List(),
                    "Set-ups that have begun, for steps that have not."
                ),
                (
                    "down",
                    Map(
                            "down",
                            OfService,
                            ("since", Instant, "When it went down."),
                            ("duration", Time, "Counted from then. Without, for good."),
                            UnitsDown,
                            ("unit", Whole, "In place of units: the one that is down, from 1.")
                        )
                        .List(),
                    "Services that are down."
                )
            ),
            "A shop that is running."
        ),
        ("pins", Map("pin", Work).List(), "Steps that are tied to a service or a start."),
        ("objectives", Words(Names.Of<Objective>()).List(), "What a good plan is."),
        ("limits", Number.Lookup(), "A ceiling or a floor, by objective."),
        ("limits_at", Words(Names.Of<Level>()), "The values at which limits hold."),
        (
            "plan_on",
            Words(Names.Of<PlanOn>()),
            "Whether plans rest on the modes of the estimates, the default, or on their means."
        ),
        (
            "preference",
            Map(
                "preference",
                ("weights", Number.Lookup(), "By objective."),
                ("ahp", Text.List().List(), "A pairwise matrix of the objectives."),
                ("entropy", Flag, "Whether to use entropy weights."),
                ("alpha", Number, "The share of the stated weights in their mix with entropy weights.")
            ),
            "How a plan is chosen from the front."
        ),
        ("disruptions", Disruptions, "What may go wrong."),
        (
            "study",
            Map(
                "study",
                ("replications", Whole, "Futures for each policy."),
                ("precision", Number, "Stop when the mean is known to this share."),
                ("seed", Whole, "Seeds the search and the futures."),
                ("policies", Words(Policy.Names).List(), "The policies to compare."),
                ("replan_evaluations", Whole, "The solver's budget at each disruption."),
                ("replan_every", Duration, "The period of the policy periodic."),
                ("drift", Duration, "The slip at which the policy drift re-plans."),
                ("frozen_horizon", Duration, "A re-plan leaves alone what starts within this time."),
                ("change_cost", Number, "The cost of moving a step to another service.")
            ),
            "How the plan is studied."
        )
    );

    private static Shape Map(string name, params IEnumerable<Key> keys) => new Shape(ValueKind.Map, name).With(keys);

    private static Shape Words(IEnumerable<string> words) => new(ValueKind.Text) { Words = [.. words] };

    private static Key Attributes(string meaning) =>
        new("attributes", Text.Lookup(), meaning) { NewHeading = "setup_attributes" };

    private static Shape CreateStep()
    {
        var step = Map("step");
        return step.With(
            Id,
            ("after", Text.List(), "The steps that it waits for; [] for none. By default the one above."),
            ("needs", Text, "A kind of work that services offer, in place of options."),
            ("family", Text, "For set-ups."),
            Attributes("For set-ups, such as colour: red, width: 120. They prevail over its order's and its product's."),
            ("repeat", Whole, "The number of passes."),
            ("split", Flag, "Whether it may pause between shifts."),
            ("rework", Flag, "Whether it fails with probability 1 − quality."),
            new Key("yield", Number, "The share of its pieces that come out good. By default 1.") { NewHeading = "yield_share" },
            ("options", Option.List(), "The ways to do it."),
            ("steps", step.List(), "Steps that go together."),
            (
                "one_of",
                Map(
                        "branch",
                        Id,
                        ("chance", Number, "How likely the branch is. Without, the planner picks."),
                        ("steps", step.List(), "Its steps.")
                    )
                    .List(),
                "Branches, of which one is taken."
            )
        );
    }
}
