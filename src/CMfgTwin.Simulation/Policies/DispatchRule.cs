namespace CMfgTwin.Simulation;

/// <summary>A shop without a plan: a unit that is free takes the waiting step of the lowest rank.</summary>
internal sealed class DispatchRule(string name, Func<StepState, double, double> rank) : Policy(name)
{
    public static DispatchRule[] All { get; } =
    [
        new("first-come", (step, _) =>
            step.Step.Inbound.Select(link => step.Order.Parts[link]).Where(part => part.IsNeeded).Max(part => part.Since)
        ),
        new("shortest-time", (step, _) => NominalTicks(step, step.Planned)),
        new("earliest-due", (step, _) => step.Order.Order.Due),
        new("critical-ratio", (step, now) => (step.Order.Order.Due - now) / Math.Max(1, WorkLeft(step.Order))),
    ];

    protected internal override Triggers Heeds => Triggers.None;

    internal override bool FollowsPlan => false;

    public static double NominalTicks(StepState step, RecipeOption option) =>
        option.Offer.NominalTicks(step.Order.Order.Terms.Quantity);

    public double RankOf(StepState step, double now) => rank(step, now);

    protected internal override Plan? React(Situation situation) => null;

    /// <summary>Each step that is still to start counts with its quickest option.</summary>
    private static double WorkLeft(OrderState order) =>
        order
            .Steps.Where(step => step.Status == StepStatus.Pending)
            .Sum(step => step.Step.Options.Min(option => NominalTicks(step, option)));
}
