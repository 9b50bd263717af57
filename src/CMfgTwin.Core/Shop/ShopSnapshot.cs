namespace CMfgTwin.Core;

/// <summary>What an onlooker would say of the shop at one instant.</summary>
internal sealed class ShopSnapshot
{
    private readonly ShopState state;

    public ShopSnapshot(ShopState state)
    {
        this.state = state;
        Queues = new int[state.Model.Network.Services.Length];
        Cost = state.Book.Completed.Cost;
        foreach (var order in state.Book.Open())
        {
            Cost += order.Cost;
            if (!order.IsReleased)
                continue;
            WorkInProgress++;
            PartsInTransit += order.Parts.Count(part => part.Status == PartStatus.Travelling);
            foreach (var step in order.Steps)
            {
                if (step is { Status: StepStatus.Pending, Option: not StepState.Unplanned } && state.HasItsParts(step))
                    Enqueue(step.Planned);
            }
        }
    }

    /// <summary>The orders that are released and not complete.</summary>
    public int WorkInProgress { get; }

    public int PartsInTransit { get; }

    /// <summary>For each service, the steps that have their parts and wait for it, be it as a helper.</summary>
    public int[] Queues { get; }

    /// <summary>Of the finished steps and trips, and the lateness of the complete orders.</summary>
    public double Cost { get; }

    /// <summary>If the plan in force is kept and all goes as expected from now on. Null once an order can never finish.</summary>
    public static double? ForecastMakespan(ShopState state)
    {
        if (state.Orders.Any(order => order.IsUnfinished))
            return null;
        var problem = new Problem(state);
        return new Plan(problem, PlanRepair.Complete(problem)).Nominal.ValueOf(Objective.Makespan);
    }

    /// <summary>That of the unit that does most.</summary>
    public string StateOf(int service)
    {
        var units = state.UnitsOf(service).ToArray();
        var lane = state.Model.Network.LaneOf(service);
        var isClosed = lane.NextOpen(state.Now) > state.Now || state.Now >= lane.OutlastedAt;
        if (Array.Find(units, unit => unit.IsWorking && !unit.IsHeldByCalendar(state.Now)) is { } working)
            return working.Main.Setup is null ? "busy" : "setup";
        if (Array.TrueForAll(units, unit => unit.IsDown))
            return "down";
        return isClosed ? "closed" : "idle";
    }

    /// <summary>Those that it works on or helps with. Empty for none.</summary>
    public string OrderOn(int service)
    {
        var units = state.UnitsOf(service).ToArray();
        var steps = units.SelectMany(unit => unit.Helped is { } helped ? [helped] : unit.Steps.ToArray());
        return string.Join(", ", steps.Select(step => step.Order.Order.Id).Distinct());
    }

    private void Enqueue(RecipeOption option)
    {
        Queues[option.Service]++;
        if (option.Helpers.Length == 0)
            return;
        foreach (var service in option.WorkHelpers().Select(helper => helper.Service).Distinct())
            Queues[service]++;
    }
}
