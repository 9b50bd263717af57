namespace CMfgTwin.Core;

/// <summary>
/// An order's steps laid out flat, each after its predecessors: every pass of a loop, and every route of a choice.
/// A step or link is in force only if all the branches that it needs are taken.
/// </summary>
internal sealed class StepLayout
{
    public const int MostLinks = 500_000;

    private long size;

    public StepLayout(IReadOnlyList<Step> steps)
    {
        foreach (var outlet in LayList(steps, [new Outlet(Link.Outside, [])], [], 1))
        {
            if (outlet.Step == Link.Outside)
                CanBeEmpty = true;
            else
                Connect(outlet, Link.Outside, 0, []);
        }

        if (Steps.Exists(laid => laid.Step.Yield != 1))
            MakeUpForLosses();
        for (var number = 0; number < Steps.Count; number++)
        {
            if (Steps[number] is { Step.Pieces: not 1 } laid)
                Steps[number] = laid with { PiecesPerOrdered = laid.PiecesPerOrdered * laid.Step.Pieces };
        }
    }

    public List<LaidStep> Steps { get; } = [];

    public List<Link> Links { get; } = [];

    /// <summary>Each comes after those that hold it or lead to it.</summary>
    public List<Fork> Forks { get; } = [];

    /// <summary>The layout is then incomplete.</summary>
    public bool IsTooLarge => size > MostLinks;

    /// <summary>Whether material could pass from the origin to the destination untouched.</summary>
    public bool CanBeEmpty { get; }

    /// <summary>The routes of the planner's choices that a part could pass untouched.</summary>
    public List<Alternative> EmptyRoutes { get; } = [];

    private static ulong KeyOf(Step step, int pass) =>
        pass == 1 ? Hashing.Of(step.Id) : Hashing.Combine(Hashing.Of(step.Id), (ulong)pass);

    /// <summary>A step makes enough for the next step that needs the most, on whichever route that lies.</summary>
    private void MakeUpForLosses()
    {
        var successors = Links.Where(link => link.To != Link.Outside).ToLookup(link => link.From, link => link.To);
        for (var step = Steps.Count - 1; step >= 0; step--)
        {
            var needed = successors[step].Select(next => Steps[next].PiecesPerOrdered).DefaultIfEmpty(1).Max();
            Steps[step] = Steps[step] with { PiecesPerOrdered = needed / Steps[step].Step.Yield };
        }
    }

    private List<Outlet> LayList(IReadOnlyList<Step> steps, List<Outlet> inputs, Branch[] within, int outerPass)
    {
        if (steps.Count == 0)
            return inputs;
        var graph = new StepGraph(steps);
        var outputs = new List<Outlet>[steps.Count];
        foreach (var position in graph.Sorted)
        {
            var (step, predecessors) = (steps[position], graph.Predecessors[position]);
            var flow = predecessors switch
            {
                [] => inputs,
                [var only] => outputs[only],
                _ => [.. predecessors.SelectMany(predecessor => outputs[predecessor])],
            };
            for (var pass = 1; pass <= step.Repeat; pass++)
            {
                if ((size += flow.Count) > MostLinks)
                    return [];
                flow = LayStep(step, flow, within, (outerPass - 1) * step.Repeat + pass);
            }

            outputs[position] = flow;
        }

        return
        [
            .. graph.Sorted.Where(position => graph.Successors[position].Count == 0).SelectMany(position => outputs[position]),
        ];
    }

    private List<Outlet> LayStep(Step step, List<Outlet> inputs, Branch[] within, int pass)
    {
        if (step.OneOf.Count > 0)
            return LayFork(step, inputs, within, pass);
        if (step.Steps.Count > 0)
            return LayList(step.Steps, inputs, within, pass);
        Steps.Add(new LaidStep(step, pass, KeyOf(step, pass), within));
        foreach (var input in inputs)
            Connect(input, Steps.Count - 1, Steps[^1].Key, within);
        return [new Outlet(Steps.Count - 1, within)];
    }

    private List<Outlet> LayFork(Step step, List<Outlet> inputs, Branch[] within, int pass)
    {
        var (number, outputs) = (Forks.Count, new List<Outlet>());
        var chances = step.OneOf[0].Chance is null ? null : step.OneOf.Select(route => route.Chance ?? 0).ToArray();
        Forks.Add(
            new Fork(step.Id, KeyOf(step, pass), step.OneOf.Count, within, [.. inputs])
            {
                Chances = chances,
                Usual = chances?.IndexOf(chances.Max()) ?? 0,
            }
        );
        foreach (var (index, route) in step.OneOf.Index())
        {
            var (first, branch) = (Steps.Count, new Branch(number, index));
            var exits = LayList(
                route.Steps,
                inputs.ConvertAll(input => input with { Needs = [.. input.Needs, branch] }),
                [.. within, branch],
                pass
            );
            if (chances is null && exits.Exists(exit => exit.Step < first))
                EmptyRoutes.Add(route);
            if ((size += exits.Count) <= MostLinks)
                outputs.AddRange(exits);
        }

        return outputs;
    }

    private void Connect(Outlet from, int to, ulong key, Branch[] within) =>
        Links.Add(
            new Link(
                from.Step,
                to,
                Hashing.Combine(from.Step == Link.Outside ? 0 : Steps[from.Step].Key, key),
                within.Length == 0 ? from.Needs : [.. from.Needs.Union(within)]
            )
        );
}

/// <summary>One pass of a step. The key names its random draws.</summary>
internal sealed record LaidStep(Step Step, int Pass, ulong Key, Branch[] Needs)
{
    /// <summary>The pieces that it works on for each that is ordered. Above 1 where it or a later step loses some.</summary>
    public double PiecesPerOrdered { get; init; } = 1;
}

/// <summary>Where a part comes from, if some branches are taken.</summary>
internal readonly record struct Outlet(int Step, Branch[] Needs);

/// <summary>The way of one part: from a step or the origin, to a step or the destination.</summary>
internal sealed record Link(int From, int To, ulong Key, Branch[] Needs)
{
    public const int Outside = -1;

    /// <summary>A <see cref="Recipe"/> sets it.</summary>
    public Handover Handover { get; init; } = Handover.Plain;
}

/// <summary>A choice of routes, with the parts that enter it.</summary>
internal sealed record Fork(string Id, ulong Key, int RouteCount, Branch[] Needs, Outlet[] Inputs)
{
    /// <summary>Null where the planner picks.</summary>
    public double[]? Chances { get; init; }

    /// <summary>The route that counts until another is picked or drawn.</summary>
    public int Usual { get; init; }
}

/// <summary>One of the ways that a choice can go.</summary>
internal readonly record struct Branch(int Choice, int Number)
{
    public static readonly Branch Always = new(-1, 0);
}
