namespace CMfgTwin.Studies;

/// <summary>Writes the steps of one order or product. What all its paths share are plain steps, and chance picks what lies between.</summary>
/// <param name="stepOf">Gives a kind of step its id, what it needs, and its own wait if it has one.</param>
internal sealed class RouteWriter(Func<int, Step> stepOf)
{
    /// <summary>A choice has at most so many routes.</summary>
    private const int MostRoutes = 10;

    private readonly HashSet<string> ids = [];

    /// <summary>A step under an id of its own: wash, then wash-2.</summary>
    public Step StepOf(int kind)
    {
        var step = stepOf(kind);
        return step with { Id = FreeId(step.Id) };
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

        // A wait of its own would count after the order's last step too.
        var lastSure = steps.FindLastIndex(step => step.OneOf.All(route => route.Steps.Count > 0));
        return [.. steps.Select((step, index) => index >= lastSure ? WithoutLastWait(step) : step)];
    }

    private static Step WithoutLastWait(Step step) =>
        step with
        {
            Wait = null,
            OneOf =
            [
                .. step.OneOf.Select(route =>
                    route with
                    {
                        Steps = [.. route.Steps.SkipLast(1), .. route.Steps.TakeLast(1).Select(WithoutLastWait)],
                    }
                ),
            ],
        };

    /// <summary>The longest common subsequence.</summary>
    private static int[] SharedBy(int[] first, int[] second)
    {
        var lengths = new int[first.Length + 1, second.Length + 1];
        for (var a = first.Length - 1; a >= 0; a--)
        {
            for (var b = second.Length - 1; b >= 0; b--)
                lengths[a, b] = first[a] == second[b] ? lengths[a + 1, b + 1] + 1 : Math.Max(lengths[a + 1, b], lengths[a, b + 1]);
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
        var alternatives = routes.Select((route, index) => new Alternative([.. route.Steps.Select(StepOf)]) { Chance = chances[index] });
        return [new Step(FreeId("choice")) { OneOf = [.. alternatives] }];
    }

    private string FreeId(string wanted)
    {
        var id = FreeName.Of(wanted, ids);
        ids.Add(id);
        return id;
    }
}
