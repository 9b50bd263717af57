using System.Globalization;

namespace CMfgTwin.Cli;

/// <summary>The keys that a sweep varies, each with its values.</summary>
internal sealed class SweepGrid
{
    public const string Spread = "spread";

    private const int MostPoints = 1000;

    private readonly List<string[]> values = [];

    /// <summary>Each is written KEY=A,B,C or KEY=FROM:TO:STEP.</summary>
    public SweepGrid(IEnumerable<string> axes)
    {
        foreach (var axis in axes)
        {
            if (axis.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } key, { Length: > 0 } list])
                throw Error(axis, "write KEY=A,B,C, such as spread=0.1,0.2 or services[mill].capacity=1:3:1.");
            if (Keys.Contains(key))
                throw Error(axis, $"{key} is varied twice. List all its values in one place.");
            Keys.Add(key);
            values.Add([.. (Range(axis, list) ?? Split(list)).Distinct()]);
        }

        if (Keys.Count == 0)
            throw new InputException("--vary", "name a key and its values, such as --vary spread=0.1,0.2,0.3.");
        if (values.Aggregate(1.0, (size, list) => size * list.Length) is > MostPoints and var points)
        {
            throw new InputException(
                "--vary",
                FormattableString.Invariant(
                    $"the grid has {points:N0} points, and {MostPoints:N0} are the most. Use fewer values."
                )
            );
        }
    }

    public List<string> Keys { get; } = [];

    /// <summary>The last key changes fastest.</summary>
    public IEnumerable<string[]> Points =>
        values.Aggregate(
            (IEnumerable<string[]>)
                [
                    [],
                ],
            (points, list) => points.SelectMany(point => list.Select(value => (string[])[.. point, value]))
        );

    public static double SpreadOf(string value) =>
        double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out var spread) && spread is >= 0 and <= 1
            ? spread
            : throw Error($"{Spread}={value}", "a spread is a number from 0 to 1.");

    private static InputException Error(string axis, string message) => new($"--vary {axis}", message);

    private static IEnumerable<string>? Range(string axis, string text)
    {
        if (
            text.Split(':')
                .Select(part =>
                    decimal.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                    && Math.Abs(number) < 1e12m
                        ? number
                        : (decimal?)null
                )
                .ToList()
            is not [{ } from, { } to, { } step]
        )
        {
            return null;
        }

        if (step < 1e-12m || to < from || (to - from) / step >= MostPoints)
            throw Error(axis, $"a range is FROM:TO:STEP, rising, and has at most {MostPoints} points.");
        return Enumerable
            .Range(0, (int)((to - from) / step) + 1)
            .Select(index => (from + index * step).ToString("0.############", CultureInfo.InvariantCulture));
    }

    /// <summary>A comma within brackets belongs to its value.</summary>
    private static IEnumerable<string> Split(string list)
    {
        for (var (from, index, depth) = (0, 0, 0); index <= list.Length; index++)
        {
            if (index < list.Length)
            {
                depth += list[index] switch
                {
                    '[' or '{' => 1,
                    ']' or '}' => -1,
                    _ => 0,
                };
            }

            if (index < list.Length && (depth > 0 || list[index] != ','))
                continue;
            yield return list[from..index].Trim();
            from = index + 1;
        }
    }
}
