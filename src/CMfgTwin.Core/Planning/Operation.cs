namespace CMfgTwin.Core;

/// <summary>A step placed on a service in time, in the scenario's unit.</summary>
public sealed record Operation(string Order, string Step, string Service, double Start)
{
    /// <summary>Null only in a plan from elsewhere that does not state it.</summary>
    public double? End { get; init; }

    /// <summary>Its position among the step's options, where the step has several on the same service.</summary>
    public int? Option { get; init; }

    internal static Operation Of(ShopModel model, StepState step, int option, double start, double end)
    {
        var service = step.Step.Options[option].Service;
        return new Operation(step.Order.Order.Id, step.Step.Id, model.Network.Services[service].Id, Ticks.ToUnits(start))
        {
            End = Ticks.ToUnits(end),
            Option = step.Step.Options.Count(other => other.Service == service) > 1 ? option : null,
        };
    }
}
