using static CMfgTwin.Formats.Shapes;

namespace CMfgTwin.Formats;

/// <summary>Every key of a scenario. Tables take their columns from here, and so does the JSON Schema.</summary>
internal static class ScenarioShapes
{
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
        ("tables", MappingShapes.Tables, "Where the tables of an export are, and which column is which key."),
        ("calendars", ServiceShapes.Calendar.List(), "Shifts and closed days."),
        ("services", ServiceShapes.Service.List(), "What does the steps."),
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
        ("materials", OrderShapes.Material.List(), "What steps use up."),
        ("products", OrderShapes.Product.List(), "Routes that orders share."),
        ("orders", OrderShapes.Order.List(), "What is to be made."),
        ("rework", Flag, "Whether every step fails with probability 1 − quality."),
        ("wait_between", Time, "The wait between any two steps of an order, where the first has none of its own."),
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
        ("state", EventShapes.State, "A shop that is running."),
        ("pins", EventShapes.Pin.List(), "Steps that are tied to a service or a start."),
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
        ("disruptions", EventShapes.Disruptions, "What may go wrong."),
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
}
