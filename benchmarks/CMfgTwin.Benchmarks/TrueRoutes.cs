using System.Globalization;
using CsvHelper;

namespace CMfgTwin.Benchmarks;

/// <summary>The routes that the orders of the real log took, by hindsight, each up to its first packing.</summary>
internal sealed class TrueRoutes
{
    private const string LastStep = "Packing";

    /// <summary>The log's last two weeks begin here. Its dates sort as text.</summary>
    private const string LastWeeks = "2012/03/17";

    private readonly List<(string Order, string Step, string Start)> rows = [];

    public TrueRoutes(string log)
    {
        using var csv = new CsvReader(new StreamReader(log), CultureInfo.InvariantCulture);
        csv.Read();
        csv.ReadHeader();
        while (csv.Read())
            rows.Add(($"{csv["Case ID"]}", $"{csv["Activity"]}".Split(" - Machine")[0], $"{csv["Start Timestamp"]}"));
    }

    public IEnumerable<(string Name, Table Routes)> All()
    {
        yield return ("every visit", Routes(Visits, closesSilent: true));
        yield return ("each step once", Routes(Enumerable.Distinct, closesSilent: true));
        yield return ("every visit, silent orders open", Routes(Visits, closesSilent: false));
    }

    private static IEnumerable<string> Visits(IEnumerable<string> steps) =>
        steps.Zip(steps.Prepend("")).Where(pair => pair.First != pair.Second).Select(pair => pair.First);

    /// <param name="route">Makes a route of the steps of an order's rows.</param>
    /// <param name="closesSilent">Whether an order with no packing and no row in the last weeks ended with its last row.</param>
    private Table Routes(Func<IEnumerable<string>, IEnumerable<string>> route, bool closesSilent)
    {
        var table = new List<object?[]>();
        foreach (var order in rows.OrderBy(row => row.Start, StringComparer.Ordinal).GroupBy(row => row.Order))
        {
            var steps = order.Select(row => row.Step).ToList();
            var isSilent = !steps.Contains(LastStep) && string.CompareOrdinal(order.Last().Start, LastWeeks) < 0;
            var before = route(steps.TakeWhile(step => step != LastStep));
            var whole = closesSilent && isSilent ? before : before.Append(LastStep);
            table.AddRange(whole.Select(step => new object?[] { order.Key, step }));
        }

        return new Table("routes", "", ["order", "step"], table);
    }
}
