namespace CMfgTwin.Simulation;

/// <summary>Decides whether the replay gives exactly what the twin would. All else is for the twin.</summary>
internal static class ReplayGate
{
    private const Traits Served =
        Traits.Waits | Traits.Releases | Traits.Supplies | Traits.Helpers | Traits.SetupHelpers | Traits.AttendedSetups;

    /// <summary>Null where it does not. Even where it does, single futures may need the twin.</summary>
    public static ReplayProgram? ProgramFor(Plan plan, Policy policy)
    {
        if (plan.Problem.IsReplan || !policy.FollowsPlan || !HasOutagesOnly(plan.Problem.Scenario.Disruptions))
            return null;
        if ((plan.Problem.Model.Traits & ~Served) != 0)
            return null;

        var state = new ShopState(plan.Problem.Model);
        state.Apply(new ShopEvent(EventKind.PlanAdopted, state.Now, plan));
        var outages = new OutageTable(state);
        var reactsToOutages = (policy.Heeds & (Triggers.ServiceDown | Triggers.ServiceUp)) != 0;
        var reactsToDeliveries = policy.Heeds.HasFlag(Triggers.OrderChanged);
        var isServed =
            (outages.IsEmpty || !reactsToOutages)
            && !(reactsToDeliveries && state.Stockroom.Outstanding.Any(delivery => !delivery.Time.IsCertain))
            && !state.Model.Network.HasHoursThatRunOut
            && !(state.Model.Network.HasForbiddenSetups && plan.Fitness.Forbidden > 0)
            && state.Units.All(unit => unit.Setup is null)
            && state.Book.Open().TrueForAll(HasKnownWork)
            && state.Units.All(unit => !outages.Strikes(unit.Number) || CanBeginAgain(unit))
            && state.Model.Network.Lanes.All(outages.Foretells)
            && !MayTeamFail(state, outages);
        return isServed ? new ReplayProgram(plan, state, outages) : null;
    }

    /// <summary>The other disruptions change the orders, or what can be done where.</summary>
    private static bool HasOutagesOnly(Disruptions disruptions) => !(disruptions with { Outages = [] }).Any;

    /// <summary>Whether outages can hit a step that has helpers, be it through one of those.</summary>
    private static bool MayTeamFail(ShopState state, OutageTable outages)
    {
        if (outages.IsEmpty || !state.Model.Traits.HasFlag(Traits.Helpers))
            return false;
        var steps = state.Units.Select(unit => unit.Step).OfType<StepState>().Concat(state.Plan.Sequence.ToArray());
        var helped = steps.Select(step => step.Planned).Where(option => option.Helpers.Length > 0);
        var services = helped
            .SelectMany(option => option.Helpers.Select(helper => helper.Service).Append(option.Service))
            .ToHashSet();
        return state.Units.Any(unit => services.Contains(unit.Lane.Service) && outages.Strikes(unit.Number));
    }

    /// <summary>Work may be under way where no plan could put it, as when it fits no shift.</summary>
    /// <remarks>A step of no length begins again without an open hour, though it would have gone on only in one.</remarks>
    private static bool CanBeginAgain(UnitState unit) => unit.Step is null or { Planned.IsBarred: false, NominalTicks: > 0 };

    /// <summary>Whether neither an inspection nor chance can give an order other steps than were planned.</summary>
    private static bool HasKnownWork(OrderState order)
    {
        if (order.Steps.Any(step => step.Step.IsInspected && step.Status is not (StepStatus.Done or StepStatus.Dormant)))
            return false;
        return order.Routes is not { } routes
            || order.Order.Recipe.Forks.Index().All(fork =>
                fork.Item.Chances is null || routes.IsSettled(fork.Index) || !routes.Takes(fork.Item.Needs)
            );
    }
}
