namespace CMfgTwin.Studies;

/// <summary>
/// Which step comes next, given an order's product and its steps so far.
/// It is as it was for the most alike orders of which there are enough.
/// Open orders count with the steps that they have had, so long routes are not lost for having had no time to finish.
/// </summary>
internal sealed class RouteModel
{
    /// <summary>In place of a next step: the order is finished.</summary>
    private const int End = -1;

    private const int AnyProduct = -2;

    /// <summary>Each product counts with its latest orders. Together they are about so many.</summary>
    private const int MostOrders = 10_000;

    /// <summary>Where routes vary, so many alike orders must have gone on before they are followed.</summary>
    private const int EnoughOrders = 5;

    /// <summary>A shop keeps to its routes if this share of the steps were the usual ones after the same beginning.</summary>
    private const double Regular = 0.9;

    /// <summary>Paths that are less likely than 1 in so many are sampled, and not listed.</summary>
    private const int Samples = 200;

    private readonly Dictionary<Context, SortedDictionary<int, int>> followers = [];
    private readonly int longest;
    private readonly bool isRegular;

    public RouteModel(ShopHistory history)
    {
        var products = history.Orders.GroupBy(order => order.Product).ToList();
        var mostOfEach = Math.Max(EnoughOrders, MostOrders / Math.Max(1, products.Count));
        var latest = products.SelectMany(orders => orders.OrderBy(order => order.Began).TakeLast(mostOfEach));
        var showsWholeRoute = history.Orders.Where(history.BeganInView).Select(order => order.Product).ToHashSet();
        KnowsAnEnd = history.Orders.Any(order => order.IsRouteKnown);
        foreach (var order in latest)
        {
            int[] steps = [.. order.KnownSteps];
            longest = Math.Max(longest, steps.Length);

            // An order from before the log shows how routes go on, but not how they begin.
            var first = history.BeganInView(order) || order.Route is not null || !showsWholeRoute.Contains(order.Product) ? 0 : 1;
            for (var done = first; done < steps.Length; done++)
                Count(order.Product, steps.AsSpan(0, done), steps[done]);
            if (order.IsRouteKnown || !KnowsAnEnd)
                Count(order.Product, steps, End);
        }

        isRegular = KeepsToRoutes();
    }

    /// <summary>Whether some order is known to be at its end. If none is, each is taken to be.</summary>
    public bool KnowsAnEnd { get; }

    /// <summary>The ways in which a new order of a product goes through the shop.</summary>
    public List<RoutePath> PathsOf(int product) => Paths(product, [], enough: 1, mayEnd: false);

    /// <summary>
    /// The ways in which an open order goes on.
    /// Each has a step at least, unless the order may end where it is.
    /// </summary>
    public List<RoutePath> PathsAfter(int product, IReadOnlyList<int> steps, bool mayEnd = false) =>
        Paths(product, steps, isRegular ? 1 : EnoughOrders, mayEnd);

    /// <summary>The steps that may come next for an open order, each with its chance.</summary>
    public List<(int Step, double Chance)> NextAfter(int product, int[] steps) =>
        Next(product, steps, isRegular ? 1 : EnoughOrders, mayEnd: false);

    /// <summary>From the most alike orders to all.</summary>
    private static Context[] ContextsOf(int product, ReadOnlySpan<int> steps)
    {
        var beginning = 0L;
        foreach (var step in steps)
            beginning = unchecked(beginning * 1_000_003 + step + 1);
        var last = steps.IsEmpty ? End : steps[^1];
        var visit = (long)last << 16 | (uint)steps.Count(last);
        return
        [
            new(product, Likeness.AllSteps, beginning),
            new(product, Likeness.LastVisit, visit),
            new(AnyProduct, Likeness.AllSteps, beginning),
            new(AnyProduct, Likeness.LastVisit, visit),
            new(AnyProduct, Likeness.LastStep, last),
            new(AnyProduct, Likeness.None, 0),
        ];
    }

    private void Count(int product, ReadOnlySpan<int> steps, int next)
    {
        foreach (var context in ContextsOf(product, steps))
        {
            if (!followers.TryGetValue(context, out var counts))
                followers[context] = counts = [];
            counts[next] = counts.GetValueOrDefault(next) + 1;
        }
    }

    private bool KeepsToRoutes()
    {
        // The first order with some beginning sets the route, so only the others can keep to it.
        var (kept, all) = (0, 0);
        foreach (var (context, counts) in followers)
        {
            if (context is { Likeness: Likeness.AllSteps, Product: not AnyProduct })
            {
                kept += counts.Values.Max() - 1;
                all += counts.Values.Sum() - 1;
            }
        }

        return kept >= Regular * all;
    }

    private List<(int Step, double Chance)> Next(int product, int[] steps, int enough, bool mayEnd)
    {
        foreach (var context in ContextsOf(product, steps))
        {
            var counts = followers.GetValueOrDefault(context)?.Where(next => mayEnd || next.Key != End).ToList() ?? [];
            var total = counts.Sum(next => next.Value);
            if (total >= enough || context.Likeness == Likeness.None)
                return counts.ConvertAll(next => (next.Key, (double)next.Value / total));
        }

        return [];
    }

    /// <summary>
    /// The paths share the line from 0 to 1 by their chances, and those are followed that hold one of some evenly spaced marks.
    /// A path that holds none gives its chance to a sibling that does.
    /// </summary>
    private List<RoutePath> Paths(int product, IReadOnlyList<int> done, int enough, bool mayEnd)
    {
        var paths = new List<RoutePath>();
        void Follow(int[] steps, double from, double width, double chance)
        {
            var isTooLong = steps.Length - done.Count >= 2 * longest;
            var branches = new List<(int Step, double From, double Width)>();
            foreach (
                var (step, share) in isTooLong ? [(End, 1)] : Next(product, steps, enough, mayEnd || steps.Length > done.Count)
            )
            {
                if (HoldsMark(from, share * width))
                    branches.Add((step, from, share * width));
                from += share * width;
            }

            var followed = branches.Sum(branch => branch.Width);
            foreach (var branch in branches)
            {
                if (branch.Step == End)
                    paths.Add(new RoutePath(steps[done.Count..], chance * branch.Width / followed));
                else
                    Follow([.. steps, branch.Step], branch.From, branch.Width, chance * branch.Width / followed);
            }
        }

        Follow([.. done], 0, 1, 1);
        return RoutePath.United(paths);
    }

    private static bool HoldsMark(double from, double width)
    {
        // The marks are shifted by an irrational share, so that none falls on the border between two paths.
        const double Shift = 0.6180339887;
        return Math.Floor((from + width) * Samples + Shift) > Math.Floor(from * Samples + Shift);
    }

    private enum Likeness
    {
        /// <summary>They had the same steps so far.</summary>
        AllSteps,

        /// <summary>They had the same step last, and as often.</summary>
        LastVisit,
        LastStep,
        None,
    }

    private readonly record struct Context(int Product, Likeness Likeness, long Steps);
}
