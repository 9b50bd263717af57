namespace CMfgTwin.Core;

/// <summary>A step placed on a service in time, in the scenario's unit. Its set-up, if any, comes before its start.</summary>
public sealed record Operation(string Order, string Step, string Service, double Start)
{
    /// <summary>Null only in a plan from elsewhere that does not state it.</summary>
    public double? End { get; init; }

    /// <summary>Its position among the step's options, where the step has several on the same service.</summary>
    public int? Option { get; init; }

    /// <summary>From 1, where the step is repeated.</summary>
    public int? Pass { get; init; }

    /// <summary>From 1, where the service has a capacity above one.</summary>
    public int? Unit { get; init; }

    /// <summary>The unit is given by its number in the shop.</summary>
    internal static Operation Of(ShopModel model, StepState step, RecipeOption option, int unit, double start, double end)
    {
        var service = model.Network.Services[option.Service];
        return new Operation(step.Order.Order.Id, step.Step.Id, service.Id, Ticks.ToUnits(start))
        {
            End = Ticks.ToUnits(end),
            Option = Array.Exists(step.Step.Options, other =>
                other.Service == option.Service && other.Position != option.Position
            )
                ? option.Position
                : null,
            Pass = step.Step.Pass,
            Unit = service.Capacity > 1 ? 1 + unit - model.Network.LaneOf(option.Service).FirstUnit : null,
        };
    }
}
