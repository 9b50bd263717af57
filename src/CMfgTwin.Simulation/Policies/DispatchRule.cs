namespace CMfgTwin.Simulation;

/// <summary>A shop without a plan: a unit that is free takes the waiting step of the lowest rank.</summary>
/// <param name="name">What results call it.</param>
/// <param name="rank">It may depend on the step's own order and on what that has awaited, and on nothing else.</param>
/// <param name="countsFromNow">Whether the time that is left until the key counts, in place of the key.</param>
internal sealed class DispatchRule(string name, Func<StepState, ShopState, Rank> rank, bool countsFromNow = false) : Policy(name)
{
    public static DispatchRule[] All { get; } =
    [
        new("first-come", (step, state) => new Rank(ReadySince(step, state))),
        new("shortest-time", (step, _) => new Rank(step.NominalTicks)),
        new("earliest-due", (step, _) => new Rank(step.Order.Order.NeededBy)),
        new("critical-ratio", (step, _) => CriticalRatioOf(step.Order), countsFromNow: true),
    ];

    protected internal override Triggers Heeds => Triggers.None;

    internal override bool FollowsPlan => false;

    /// <summary>Whether a scenario is an open shop that is studied under rules alone. Its plan is then of no interest.</summary>
    public static bool Govern(Scenario scenario) =>
        scenario is { IsOpenShop: true, Study.Policies.Count: > 0 } && scenario.Study.Policies.All(IsNameOfOne);

    public static bool IsNameOfOne(string policy) => Array.Exists(All, rule => rule.Name == policy);

    /// <summary>The step must have its parts.</summary>
    public Rank RankOf(StepState step, ShopState state) => rank(step, state);

    public double OriginAt(double now) => countsFromNow ? now : 0;

    protected internal override Plan? React(Situation situation) => null;

    private static double ReadySince(StepState step, ShopState state)
    {
        var last = Ticks.Later(step.Step.EarliestStart, state.Stockroom.SuppliedAt(step));
        foreach (var link in step.Step.Inbound)
        {
            if (step.Order.Parts[link] is { IsNeeded: true } part)
                last = Ticks.Later(last, part.Since);
        }

        return last;
    }

    private static Rank CriticalRatioOf(OrderState order) => new(order.Order.NeededBy, Math.Max(1, WorkLeft(order)));

    /// <summary>Each step that is still to start counts with its quickest option.</summary>
    private static double WorkLeft(OrderState order)
    {
        var work = 0.0;
        foreach (var step in order.Steps)
        {
            if (step.Status == StepStatus.Pending)
                work += QuickestTicks(step);
        }

        return work;
    }

    private static double QuickestTicks(StepState step)
    {
        var quickest = Ticks.Never;
        foreach (var option in step.Step.Options)
            quickest = Math.Min(quickest, step.NominalTicksUnder(option));
        return quickest;
    }
}
