namespace CMfgTwin.Formats;

/// <summary>A plan together with what is going on at its start. Work lists and the chart are made of it.</summary>
internal sealed class PlanOutlook(Plan plan)
{
    public Plan Plan => plan;

    public Scenario Scenario => plan.Problem.Scenario;

    /// <summary>In the scenario's unit.</summary>
    public double Now => Ticks.ToUnits(plan.Problem.Now);

    public IReadOnlyList<Operation> Running => field ??= [.. UnderWay.Steps(plan.Problem.State)];

    public IReadOnlyList<Operation> SettingUp => field ??= [.. UnderWay.Setups(plan.Problem.State)];

    public IReadOnlyList<Stoppage> Stoppages => field ??= [.. Stoppage.AllOf(plan.Problem.State)];

    public IReadOnlyList<PlannedOrder> Orders => field ??= [.. PlannedOrder.AllOf(plan)];

    public PartFlow Flow => field ??= new PartFlow(this);

    public SetupChanges Changes => field ??= new SetupChanges(this);

    private Dictionary<string, PlannedOrder> OrdersById => field ??= Orders.ToDictionary(order => order.Id);

    private Dictionary<StepAddress, StepState> Steps =>
        field ??= plan.Problem.State.Orders.SelectMany(order => order.Steps).ToDictionary(StepAddress.Of);

    public StepState StepAt(StepAddress address) => Steps[address];

    /// <summary>Those to start, which a yield raises; and if some of them are made, those that are left.</summary>
    public (double All, double? Left) PiecesOf(StepAddress address)
    {
        var step = StepAt(address);
        var ordered = step.Order.Order.Quantity;
        var all = ordered * step.Step.PiecesPerOrdered;

        // A yield may ask for part of a piece. An order in fractions is of something else, such as tonnes.
        var isRoundedUp = all > ordered && double.IsInteger(ordered);
        double Shown(double pieces) => isRoundedUp ? Math.Ceiling(Rounding.Tidy(pieces)) : Rounding.Tidy(pieces);
        return (Shown(all), step.Pieces < all ? Shown(step.Pieces) : null);
    }

    /// <summary>The nominal time that a step's parts must wait after it, or null if there is none.</summary>
    public double? WaitAfter(StepAddress address)
    {
        var step = StepAt(address);
        return step.Order.Parts.Where(part => part.Maker == step).Max(part => part.Handover.Wait?.Nominal);
    }

    public PlannedOrder OrderOf(string id) => OrdersById[id];

    /// <summary>The customer's order that a made order goes into in the end. Any other order is its own.</summary>
    public PlannedOrder CustomerOf(PlannedOrder order) =>
        OrdersById.GetValueOrDefault(order.Terms.MadeFor ?? "") is { } user ? CustomerOf(user) : order;
}
