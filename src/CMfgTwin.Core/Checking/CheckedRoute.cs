using System.Runtime.CompilerServices;

namespace CMfgTwin.Core;

/// <summary>A pass of a step, and where its parts come from. No step stands for the origin.</summary>
internal sealed record RouteStop(Step Step, int Pass, RouteStop?[] After)
{
    public bool IsLast { get; set; }

    /// <summary>Within its order. It is above those of the stops that it waits for.</summary>
    public int Number { get; init; }

    public bool IsRepeated { get; init; }

    /// <summary>Those of the stops before it whose parts come through a choice of routes that chance makes.</summary>
    public RouteStop?[] ByChance { get; init; } = [];

    public string Name => IsRepeated ? FormattableString.Invariant($"{Step.Id} (pass {Pass})") : Step.Id;

    public bool Equals(RouteStop? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => RuntimeHelpers.GetHashCode(this);
}

/// <summary>The steps that an order must have, given which of its routes show work.</summary>
internal sealed class CheckedRoute
{
    private readonly ISet<(string Step, int Pass)> past;
    private readonly ISet<(string Step, int Pass)> listed;
    private readonly bool isPlan;

    /// <summary>A plan must count on the likeliest route wherever chance has yet to pick.</summary>
    public CheckedRoute(
        IReadOnlyList<Step> steps,
        ISet<(string Step, int Pass)> past,
        ISet<(string Step, int Pass)> listed,
        bool isPlan
    )
    {
        this.past = past;
        this.listed = listed;
        this.isPlan = isPlan;
        foreach (var last in Follow(steps, [new Flow(null)], new Place(1, IsRepeated: false, IsPassed: !isPlan)))
            last.From?.IsLast = true;
    }

    public Dictionary<(string Step, int Pass), RouteStop> Stops { get; } = [];

    private static bool CanBeEmpty(IEnumerable<Step> steps) =>
        steps.All(step =>
            step.OneOf.Count > 0
                ? step.OneOf.Any(route => CanBeEmpty(route.Steps))
                : step.Steps.Count > 0 && CanBeEmpty(step.Steps)
        );

    private static bool Shows(ISet<(string, int)> work, IEnumerable<Step> steps, int outerPass) =>
        work.Count > 0
        && steps.Any(step =>
            Enumerable.Range((outerPass - 1) * step.Repeat + 1, step.Repeat).Any(pass => ShowsInPass(work, step, pass))
        );

    private static bool ShowsInPass(ISet<(string, int)> work, Step step, int pass) =>
        step.HoldsSteps
            ? Shows(work, step.Steps.Concat(step.OneOf.SelectMany(route => route.Steps)), pass)
            : work.Contains((step.Id, pass));

    private Flow[] Follow(IReadOnlyList<Step> steps, Flow[] inputs, Place place)
    {
        var graph = new StepGraph(steps);
        var exits = new Flow[steps.Count][];
        var isPassed = new bool[steps.Count];
        foreach (var position in Enumerable.Reverse(graph.Sorted))
        {
            isPassed[position] =
                place.IsPassed
                || graph.Successors[position].Exists(next => isPassed[next] || Shows(past, [steps[next]], place.Pass));
        }

        foreach (var position in graph.Sorted)
        {
            var step = steps[position];
            var flow = graph.Predecessors[position] is []
                ? inputs
                : [.. graph.Predecessors[position].SelectMany(before => exits[before]).Distinct()];
            var first = (place.Pass - 1) * step.Repeat + 1;
            var latest = Enumerable.Range(first, step.Repeat).LastOrDefault(pass => ShowsInPass(past, step, pass));
            for (var pass = first; pass < first + step.Repeat; pass++)
            {
                flow = Pass(
                    step,
                    flow,
                    new Place(pass, place.IsRepeated || step.Repeat > 1, isPassed[position] || pass < latest)
                );
            }

            exits[position] = flow;
        }

        return steps.Count == 0
            ? inputs
            :
            [
                .. graph
                    .Sorted.Where(position => graph.Successors[position].Count == 0)
                    .SelectMany(position => exits[position])
                    .Distinct(),
            ];
    }

    private Flow[] Pass(Step step, Flow[] inputs, Place place)
    {
        if (step.OneOf is [{ Chance: not null }, ..])
            inputs = Array.ConvertAll(inputs, input => input with { IsByChance = true });
        if (step.HoldsSteps)
            return Follow(step.OneOf.Count > 0 ? Pick(step.OneOf, place).Steps : step.Steps, inputs, place);
        var stop = new RouteStop(step, place.Pass, [.. inputs.Select(input => input.From).Distinct()])
        {
            Number = Stops.Count,
            IsRepeated = place.IsRepeated,
            ByChance = [.. inputs.Where(input => input.IsByChance).Select(input => input.From)],
        };
        Stops[(step.Id, place.Pass)] = stop;
        return [new Flow(stop)];
    }

    private Alternative Pick(IReadOnlyList<Alternative> routes, Place place) =>
        routes.FirstOrDefault(route => Shows(past, route.Steps, place.Pass))
        ?? routes.FirstOrDefault(route => (!isPlan || route.Chance is null) && Shows(listed, route.Steps, place.Pass))
        ?? routes.FirstOrDefault(route => place.IsPassed && CanBeEmpty(route.Steps))
        ?? routes.MaxBy(route => route.Chance ?? 0)
        ?? routes[0];

    /// <summary>A part on its way from a stop, or from the origin.</summary>
    private sealed record Flow(RouteStop? From, bool IsByChance = false);

    /// <summary>Where in the order a step stands. It is passed if later work shows that it is over.</summary>
    private readonly record struct Place(int Pass, bool IsRepeated, bool IsPassed);
}
