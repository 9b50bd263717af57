using System.Text.RegularExpressions;

namespace CMfgTwin.Studies;

/// <summary>The kinds of step at whose first row an order is done, whatever is booked on it later.</summary>
/// <param name="Steps">Their numbers in the log.</param>
/// <param name="AreStated">Whether the user named them. Otherwise they are named like packing, and orders do end there.</param>
internal sealed partial record DoneSteps(IReadOnlySet<int> Steps, bool AreStated)
{
    /// <summary>Such a step counts if this share of its orders had no new kind of step after it.</summary>
    private const double OftenLast = 1.0 / 3;

    /// <summary>Null if the user named none.</summary>
    public static DoneSteps? Stated(ProductionLog log, StepNames names, IReadOnlyList<string> wanted, List<string> warnings)
    {
        if (wanted.Count == 0)
            return null;
        var logged = Enumerable.Range(0, names.Logged).Select(step => log.Steps[step]).ToList();
        var faults = wanted
            .Where(name => names.Find(name) is null)
            .Select(name => $"no row of a step \"{name}\" had ended. {Suggestion.For(name, logged)}")
            .ToList();
        if (faults.Count == wanted.Count)
            throw new InputException("--done-at", "no order had finished: " + faults[0]);
        warnings.AddRange(faults.Select(fault => "--done-at: " + fault));
        return new DoneSteps(wanted.Select(name => names.Of(name).Step).ToHashSet(), AreStated: true);
    }

    public static DoneSteps Guessed(ProductionLog log, IReadOnlyList<OrderHistory> orders)
    {
        var named = Enumerable.Range(0, log.Steps.Count).Where(step => Packing().IsMatch(log.Steps[step]));
        return new DoneSteps(named.Where(step => IsOftenLast(step, orders)).ToHashSet(), AreStated: false);
    }

    private static bool IsOftenLast(int step, IReadOnlyList<OrderHistory> orders)
    {
        var (had, ended) = (0, 0);
        foreach (var order in orders.Where(order => order.KnownSteps.Contains(step)))
        {
            had++;
            if (order.KnownSteps.Distinct().Last() == step)
                ended++;
        }

        return had > 0 && ended >= OftenLast * had;
    }

    [GeneratedRegex(
        @"\b(pack(ing|aging)?|ship(ping|ment)?|d[ie]spatch|verpack(en|ung)|versand)\b|包装|入库|发货",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Packing();
}
