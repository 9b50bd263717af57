namespace CMfgTwin.Studies;

/// <summary>
/// Writes the steps of one order or product.
/// What all its paths share are plain steps, and chance picks what lies between.
/// </summary>
/// <param name="stepOf">Gives a kind of step its id, and says who can do it.</param>
/// <param name="waits">The shop's.</param>
internal sealed class RouteWriter(Func<int, Step> stepOf, FittedWaits waits)
{
    /// <summary>A choice has at most so many routes.</summary>
    private const int MostRoutes = 10;

    /// <summary>In place of a next step: the order is finished.</summary>
    private const int End = -1;

    private readonly Dictionary<string, int> kindOf = [];
    private readonly List<int> begun = [];

    /// <summary>A step that the order has begun already. These come first.</summary>
    public Step Begun(int kind)
    {
        begun.Add(kind);
        return StepOf(kind);
    }

    public List<Step> StepsOf(List<RoutePath> paths)
    {
        var shared = paths.Select(path => path.Steps).Aggregate(SharedBy);

        // The shared steps get the plain ids.
        var sharedSteps = Array.ConvertAll(shared, StepOf);
        var between = paths.ConvertAll(path => Between(path.Steps, shared));
        var steps = new List<Step>();
        for (var gap = 0; gap <= shared.Length; gap++)
        {
            var routes = RoutePath.United(paths.Select((path, index) => path with { Steps = between[index][gap] }));
            steps.AddRange(ChoiceOf(RoutePath.Thinned(routes, MostRoutes)));
            if (gap < shared.Length)
                steps.Add(sharedSteps[gap]);
        }

        return WithWaits(steps, begun, [(End, 1)]);
    }

    /// <summary>Changes the step that comes first, or those that come first in the routes of a choice.</summary>
    public List<Step> WithFirst(IReadOnlyList<Step> steps, Func<int, Step, Step> change)
    {
        if (steps is not [var first, ..])
            return [];
        var changed = first.OneOf.Count == 0
            ? change(kindOf[first.Id], first)
            : first with { OneOf = [.. first.OneOf.Select(route => route with { Steps = WithFirst(route.Steps, change) })] };
        return [changed, .. steps.Skip(1)];
    }

    /// <summary>The longest common subsequence.</summary>
    private static int[] SharedBy(int[] first, int[] second)
    {
        var lengths = new int[first.Length + 1, second.Length + 1];
        for (var a = first.Length - 1; a >= 0; a--)
        {
            for (var b = second.Length - 1; b >= 0; b--)
            {
                lengths[a, b] =
                    first[a] == second[b] ? lengths[a + 1, b + 1] + 1 : Math.Max(lengths[a + 1, b], lengths[a, b + 1]);
            }
        }

        var shared = new List<int>();
        for (var (a, b) = (0, 0); a < first.Length && b < second.Length;)
        {
            if (first[a] == second[b])
            {
                shared.Add(first[a]);
                (a, b) = (a + 1, b + 1);
            }
            else if (lengths[a + 1, b] >= lengths[a, b + 1])
            {
                a++;
            }
            else
            {
                b++;
            }
        }

        return [.. shared];
    }

    /// <summary>A path's steps before each shared one, and after the last.</summary>
    private static List<int[]> Between(int[] steps, int[] shared)
    {
        var gaps = new List<int[]>();
        var from = 0;
        foreach (var step in shared)
        {
            var found = Array.IndexOf(steps, step, from);
            gaps.Add(steps[from..found]);
            from = found + 1;
        }

        gaps.Add(steps[from..]);
        return gaps;
    }

    private IEnumerable<Step> ChoiceOf(List<RoutePath> routes)
    {
        if (routes is [var only])
            return [.. only.Steps.Select(StepOf)];

        // The likeliest takes up what rounding leaves, so that the chances add up to 1.
        var chances = routes.ConvertAll(route => Math.Max(0.001, Math.Round(route.Chance, 3)));
        chances[0] = Math.Round(1 - chances.Skip(1).Sum(), 3);
        var alternatives = routes.Select(
            (route, index) => new Alternative([.. route.Steps.Select(StepOf)]) { Chance = chances[index] }
        );
        return [new Step(FreeId("choice")) { OneOf = [.. alternatives] }];
    }

    /// <summary>A step under an id of its own: wash, then wash-2.</summary>
    private Step StepOf(int kind)
    {
        var step = stepOf(kind);
        return step with { Id = FreeId(step.Id, kind) };
    }

    private string FreeId(string wanted, int kind = End)
    {
        var id = FreeName.Of(wanted, kindOf.Keys);
        kindOf[id] = kind;
        return id;
    }

    /// <param name="steps">A list of steps and choices.</param>
    /// <param name="had">The kinds of step that surely come before it.</param>
    /// <param name="following">Those that may come next after it, with their chances.</param>
    private List<Step> WithWaits(IReadOnlyList<Step> steps, List<int> had, List<(int Kind, double Chance)> following)
    {
        var result = new List<Step>();
        foreach (var (index, step) in steps.Index())
        {
            var next = FirstOf(steps.Skip(index + 1), following);
            if (step.OneOf.Count > 0)
            {
                result.Add(
                    step with
                    {
                        OneOf = [.. step.OneOf.Select(route => route with { Steps = WithWaits(route.Steps, had, next) })],
                    }
                );
                continue;
            }

            // A wait of its own would count after the order's last step too.
            had = [.. had, kindOf[step.Id]];
            var places = next.Select(other => (new WaitPlace(had[^1], other.Kind, had.Contains(other.Kind)), other.Chance));
            var overlap = next.Count == 1 && waits.Overlaps.TryGetValue(had[^1], out var share) ? share : (double?)null;
            result.Add(
                next.Exists(other => other.Kind == End) ? step : step with { Wait = waits.OwnWaitAt(places), Overlap = overlap }
            );
        }

        return result;
    }

    /// <summary>The kinds of step that may be done first in a list, or else after it.</summary>
    private List<(int Kind, double Chance)> FirstOf(IEnumerable<Step> steps, List<(int Kind, double Chance)> following)
    {
        if (steps.FirstOrDefault() is not { } step)
            return following;
        if (step.OneOf.Count == 0)
            return [(kindOf[step.Id], 1)];
        var afterChoice = FirstOf(steps.Skip(1), following);
        return
        [
            .. step.OneOf.SelectMany(route =>
                FirstOf(route.Steps, afterChoice).Select(first => (first.Kind, first.Chance * route.Chance ?? 0))
            ),
        ];
    }
}
