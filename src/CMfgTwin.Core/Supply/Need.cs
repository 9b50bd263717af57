namespace CMfgTwin.Core;

/// <summary>
/// What one order needs of one material or product. Its steps claim stretches of that amount, one after the other.
/// Steps on routes that exclude each other claim the same stretch, since only one of them is done.
/// </summary>
internal sealed class Need(string material)
{
    /// <summary>By their ends.</summary>
    private readonly List<Claim> claims = [];

    public string Material => material;

    public IReadOnlyList<Claim> Claims => claims;

    public double Total => claims.Count == 0 ? 0 : claims[^1].To;

    /// <summary>What the steps that have begun have taken already.</summary>
    public double Taken { get; private set; }

    /// <param name="layout">Of the order's steps.</param>
    /// <param name="quantity">The order's.</param>
    /// <param name="begun">Its steps that are finished or running, each with its pass.</param>
    public static IEnumerable<Need> AllOf(StepLayout layout, double quantity, IReadOnlySet<(string Step, int Pass)> begun)
    {
        var needs = new OrderedDictionary<string, Need>();
        var isRuledOut = RuledOutBy(layout, begun);
        foreach (var (number, laid) in layout.Steps.Index())
        {
            foreach (var (id, perPiece) in laid.Step.Uses)
            {
                if (!needs.TryGetValue(id, out var need))
                    need = needs[id] = new Need(id);
                var amount = perPiece * quantity * laid.PiecesPerOrdered;
                if (begun.Contains((laid.Step.Id, laid.Pass)))
                    need.Taken += amount;
                else if (!isRuledOut[number])
                    need.Add(laid, amount);
            }
        }

        return needs.Values;
    }

    private static bool Exclude(Branch[] routes, Branch[] others) =>
        Array.Exists(routes, route => Array.Exists(others, other => other.Choice == route.Choice && other != route));

    /// <summary>For each step, whether the order is past it or on another route.</summary>
    private static bool[] RuledOutBy(StepLayout layout, IReadOnlySet<(string Step, int Pass)> begun)
    {
        var isRuledOut = new bool[layout.Steps.Count];
        if (begun.Count == 0)
            return isRuledOut;
        var taken = new HashSet<Branch>();
        foreach (var (number, laid) in layout.Steps.Index().Where(step => begun.Contains((step.Item.Step.Id, step.Item.Pass))))
        {
            isRuledOut[number] = true;
            taken.UnionWith(laid.Needs);
        }

        foreach (var link in layout.Links.Where(link => link.From != Link.Outside).OrderByDescending(link => link.To))
            isRuledOut[link.From] |= link.To != Link.Outside && isRuledOut[link.To];
        Branch[] routes = [.. taken];
        foreach (var (number, laid) in layout.Steps.Index())
            isRuledOut[number] |= Exclude(laid.Needs, routes);
        return isRuledOut;
    }

    private void Add(LaidStep step, double amount)
    {
        var from = claims.FindLast(earlier => !Exclude(earlier.Step.Needs, step.Needs))?.To ?? 0;
        var claim = new Claim(step, from, Rounding.Tidy(from + amount));
        claims.Insert(claims.FindLastIndex(other => other.To <= claim.To) + 1, claim);
    }
}

/// <summary>The stretch of its order's need that a step takes.</summary>
internal sealed record Claim(LaidStep Step, double From, double To);
