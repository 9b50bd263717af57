namespace CMfgTwin.Core;

/// <summary>What an onlooker would say of the shop at one instant.</summary>
internal sealed class ShopSnapshot
{
    private readonly ShopState state;

    public ShopSnapshot(ShopState state)
    {
        (this.state, Queues, Cost) = (state, new int[state.Services.Length], state.Completed.Cost);
        foreach (var order in state.OpenOrders())
        {
            Cost += order.Cost;
            if (order.Order.Release > state.Now) continue;
            WorkInProgress++;
            PartsInTransit += order.Parts.Count(part => part.Status == PartStatus.Travelling);
            foreach (var step in order.Steps)
                if (step is { Status: StepStatus.Pending, Option: not StepState.Unplanned } && state.HasItsParts(step)) Queues[step.Planned.Service]++;
        }
    }

    /// <summary>The orders that are released and not complete.</summary>
    public int WorkInProgress { get; }

    public int PartsInTransit { get; }

    /// <summary>For each service, the steps that have their parts and wait for it.</summary>
    public int[] Queues { get; }

    /// <summary>Of the finished steps and trips, and the lateness of the complete orders.</summary>
    public double Cost { get; }

    /// <summary>If the plan in force is kept and all goes as expected from now on. Null once an order can never finish.</summary>
    public static double? ForecastMakespan(ShopState state)
    {
        if (state.Orders.Any(order => order.IsAbandoned)) return null;
        var problem = new Problem(state);
        return new Plan(problem, PlanRepair.Complete(problem)).MeasureAt(Level.Nominal).ValueOf(Objective.Makespan);
    }

    public string StateOf(int service) => state.Services[service] switch { { Current.Status: StepStatus.Running } => "busy", { IsDown: true } => "down", _ => "idle" };

    /// <summary>Empty for none.</summary>
    public string OrderOn(int service) => state.Services[service].Current?.Order.Order.Id ?? "";
}
