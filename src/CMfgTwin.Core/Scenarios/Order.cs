namespace CMfgTwin.Core;

/// <summary>What a customer asked for: a product, or steps written in place.</summary>
public sealed record Order(string Id)
{
    public string? Product { get; init; }

    public IReadOnlyList<Step> Steps { get; init; } = [];

    public double Quantity { get; init; } = 1;

    public double Release { get; init; }

    /// <summary>A soft date: lateness is counted from here, or from the deadline where there is none.</summary>
    public double? Due { get; init; }

    /// <summary>The cost of each time unit of lateness.</summary>
    public double LateCost { get; init; }

    /// <summary>A hard limit on its completion.</summary>
    public double? Deadline { get; init; }

    /// <summary>A hard limit on its cost: services, transport and lateness.</summary>
    public double? Budget { get; init; }

    public double? MinQuality { get; init; }

    public double? MinReliability { get; init; }

    /// <summary>What it costs to turn the order down, or null for one that must be taken.</summary>
    public double? DeclineCost { get; init; }
}

/// <summary>Steps that several orders can share.</summary>
public sealed record Product(string Id, IReadOnlyList<Step> Steps);

/// <summary>One stage of an order. It names the kind of work that it needs or lists its own options; or it holds steps, or a choice of routes.</summary>
public sealed record Step(string Id)
{
    public string? Needs { get; init; }

    public IReadOnlyList<Option> Options { get; init; } = [];

    /// <summary>The steps whose parts it waits for, or null for the step above it.</summary>
    public IReadOnlyList<string>? After { get; init; }

    /// <summary>Steps that go together, as a loop does.</summary>
    public IReadOnlyList<Step> Steps { get; init; } = [];

    /// <summary>Routes of which one is taken.</summary>
    public IReadOnlyList<Alternative> OneOf { get; init; } = [];

    /// <summary>The number of passes in all.</summary>
    public int Repeat { get; init; } = 1;

    /// <summary>Set-ups depend on it.</summary>
    public string? Family { get; init; }

    /// <summary>Whether it may pause at the end of a shift.</summary>
    public bool Split { get; init; } = true;

    /// <summary>Whether it fails with probability 1 − quality and is then done again, or null to go by the scenario.</summary>
    public bool? Rework { get; init; }

    internal bool HoldsSteps => Steps.Count + OneOf.Count > 0;

    /// <summary>The steps of a list that a service does, however deep they lie, each once.</summary>
    internal static IEnumerable<Step> WorkIn(IEnumerable<Step> steps) =>
        steps.SelectMany(step => step.HoldsSteps ? WorkIn(step.Steps.Concat(step.OneOf.SelectMany(route => route.Steps))) : [step]);
}

/// <summary>One of the routes that an order can take. Where the routes have chances, chance picks one; otherwise the planner does.</summary>
public sealed record Alternative(IReadOnlyList<Step> Steps)
{
    public string? Id { get; init; }

    public double? Chance { get; init; }
}

/// <summary>One way to do a step.</summary>
public sealed record Option(string Service, Offer Offer);
