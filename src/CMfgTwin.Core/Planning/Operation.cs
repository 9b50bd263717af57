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

    /// <summary>The units that it holds beside its own, from its start to its end.</summary>
    public IReadOnlyList<HeldUnit> With
    {
        get;
        init => field = ValueList<HeldUnit>.Of(value);
    } = ValueList<HeldUnit>.Empty;

    /// <summary>Those who help with its set-up alone, if it needs one. They have a unit only where not any will do.</summary>
    public IReadOnlyList<HeldUnit> SetupWith
    {
        get;
        init => field = ValueList<HeldUnit>.Of(value);
    } = ValueList<HeldUnit>.Empty;

    /// <summary>On a service with batches: a number from 1, which the operations that are done together share.</summary>
    public int? Batch { get; init; }

    /// <summary>
    /// Its place in the plan's sequence, from 1. Only a plan whose starts do not tell that sequence has it,
    /// such as one in which helpers go from one set-up to the next.
    /// </summary>
    internal int? Turn { get; init; }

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

/// <summary>One unit of a person or a tool that an operation holds. Units count from 1.</summary>
public sealed record HeldUnit(string Service)
{
    /// <summary>Null where any unit will do, or a plan from elsewhere does not state it.</summary>
    public int? Unit { get; init; }

    /// <summary>The unit is given by its number in the shop.</summary>
    internal static HeldUnit Of(Network network, int service, int unit) =>
        new(network.Services[service].Id) { Unit = 1 + unit - network.LaneOf(service).FirstUnit };

    /// <summary>As an option has it. It names a unit where the service has a lane for each.</summary>
    internal static HeldUnit Of(Network network, Helper helper)
    {
        var (service, lane) = (network.Services[helper.Service], network.Lanes[helper.Lane]);
        return lane.UnitCount < service.Capacity ? Of(network, helper.Service, lane.FirstUnit) : new HeldUnit(service.Id);
    }

    /// <summary>Whether it may stand for an option's helper.</summary>
    internal bool Names(HeldUnit chosen) =>
        Service == chosen.Service && (Unit is null || chosen.Unit is null || Unit == chosen.Unit);
}
