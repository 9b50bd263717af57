using System.Collections.Frozen;

namespace CMfgTwin.Core;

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

    /// <summary>Set-ups may depend on these too. They prevail over those of its order and its product.</summary>
    public IReadOnlyDictionary<string, string> Attributes { get; init; } = AttributeValues.None;

    /// <summary>Whether it may pause at the end of a shift.</summary>
    public bool Split { get; init; } = true;

    /// <summary>Whether it fails with probability 1 − quality and is then done again, or null to go by the scenario.</summary>
    public bool? Rework { get; init; }

    /// <summary>The share of its pieces that come out good. It and the steps before it start more for it.</summary>
    public double Yield { get; init; } = 1;

    /// <summary>
    /// The pieces that it works on for each piece of the order.
    /// Unlike a yield, it does not bear on other steps.
    /// </summary>
    public double Pieces { get; init; } = 1;

    /// <summary>Clock time after its end, before its parts may leave. It holds no service.</summary>
    public Estimate? Wait { get; init; }

    /// <summary>A hard limit: each next step starts within this time of its end.</summary>
    public double? MaxWait { get; init; }

    /// <summary>The share of its work after which the next steps may start. They end no earlier than it does.</summary>
    public double? Overlap { get; init; }

    /// <summary>It starts no earlier.</summary>
    public double Release { get; init; }

    /// <summary>The room that each of its pieces takes in a batch.</summary>
    public double Size { get; init; } = 1;

    /// <summary>By material or product, the amount for each piece. It is taken at the step's start.</summary>
    public IReadOnlyDictionary<string, double> Uses { get; init; } = FrozenDictionary<string, double>.Empty;

    /// <summary>Its release. One of 0 is none, and so allows work before time 0.</summary>
    internal double EarliestStart => Release == 0 ? double.NegativeInfinity : Release;

    internal bool HoldsSteps => Steps.Count + OneOf.Count > 0;

    /// <summary>The steps of a list that a service does, however deep they lie, each once.</summary>
    internal static IEnumerable<Step> WorkIn(IEnumerable<Step> steps) =>
        steps.SelectMany(step =>
            step.HoldsSteps ? WorkIn(step.Steps.Concat(step.OneOf.SelectMany(route => route.Steps))) : [step]
        );
}

/// <summary>One of the routes that an order can take. Where the routes have chances, chance picks one; otherwise the planner does.</summary>
public sealed record Alternative(IReadOnlyList<Step> Steps)
{
    public string? Id { get; init; }

    public double? Chance { get; init; }
}
