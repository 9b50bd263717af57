using static CMfgTwin.Formats.Shapes;

namespace CMfgTwin.Formats;

/// <summary>The keys of orders, products, steps and materials.</summary>
internal static class OrderShapes
{
    public static readonly Shape Option = Map(
        "option",
        [("service", Text, "Who can do the step."), .. ServiceShapes.Offer.Keys]
    );

    public static readonly Shape Step = CreateStep();

    /// <summary>Those that ordinary and urgent orders share.</summary>
    public static readonly Key[] Ordered =
    [
        Id,
        ("product", Text, "The product whose steps it has."),
        ("quantity", Number, "Pieces. By default 1."),
        WithSharedName(
            "after",
            Text.List(),
            "The orders that must be complete before it starts.",
            readAs: "the orders that must be complete first"
        ),
        new Key("weight", Number, "How many times its lateness and flow time count. By default 1.")
        {
            NewHeading = "weight_factor",
            ReadAs = "how many times an order's lateness counts, not what it weighs",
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

    public static readonly Shape Receipt = Map(
        "receipt",
        ("at", new Shape(ValueKind.Instant) { IsUncertain = true }, "When it comes."),
        ("quantity", Number, "How much comes.")
    );

    public static readonly Shape Material = Map(
        "material",
        ("id", Text, "Its name; or that of a product, for its stock."),
        ("stock", Number, "What is there now."),
        ("receipts", Receipt.List(), "What has been ordered, and is still to come."),
        ("lead_time", Time, "How long after now a shortfall comes. Without, no more can be had.")
    );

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
            new Key("yield", Number, "The share of its pieces that come out good. By default 1.")
            {
                NewHeading = "yield_share",
                ReadAs = "the share of good pieces, for which more are started",
            },
            new Key("pieces", Number, "The pieces that it works on, for each piece of the order. By default 1.")
            {
                NewHeading = "step_pieces",
            },
            WithSharedName(
                "wait",
                Time,
                "Clock time after its end, before its parts may leave. It holds no service.",
                readAs: "the time after a step before its parts may leave"
            ),
            new Key("max_wait", Duration, "A hard limit: each next step starts within this time of its end.")
            {
                NewHeading = "max_wait",
            },
            WithSharedName(
                "overlap",
                Number,
                "The share of its work after which the next steps may start, from 0 to 1.",
                readAs: "the share of a step after which the next may start"
            ),
            WithSharedName("release", Instant, "The step starts no earlier.", readAs: "a step's earliest start"),
            WithSharedName(
                "size",
                Number,
                "The room that each piece takes in a batch. By default 1.",
                readAs: "the room of each piece in a batch"
            ),
            WithSharedName(
                "uses",
                Amounts,
                "The amounts of materials or products for each piece, such as bar: 0.5, bolt: 4.",
                readAs: "the materials for each piece"
            ),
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
