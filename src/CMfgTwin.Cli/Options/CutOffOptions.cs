using System.CommandLine;
using System.Globalization;
using Option = System.CommandLine.Option;

namespace CMfgTwin.Cli;

/// <summary>At which instants of its log a back-test makes promises.</summary>
internal sealed class CutOffOptions
{
    private const double Week = 7 * 86_400;

    /// <summary>No log is longer, and no shop is forecast more often.</summary>
    private const double WidestSpacing = 5200 * Week;
    private const double ClosestSpacing = 1;

    private readonly Option<string> from = Flag.Text(
        "--from",
        "DATE",
        "The first cut-off. By default four weeks into the log, or after a third of a short one."
    );
    private readonly Option<string> every = Flag.Text(
        "--every",
        "TIME",
        "The time between cut-offs, as in 12h, 7d or 2w. By default a week, unless the log is long or its orders are quick."
    );
    private readonly Option<string> to = Flag.Text(
        "--to",
        "DATE",
        "No cut-off is later. By default a usual lead time before the log's end."
    );

    public IEnumerable<Option> All => [from, every, to];

    /// <summary>In seconds. Null where it is not given.</summary>
    public double? SpacingOf(ParseResult parsed)
    {
        if (parsed.GetValue(every)?.Trim() is not { } text)
            return null;
        var unit = Units.TimeUnits.Append("w").FirstOrDefault(name => text.EndsWith(name, StringComparison.Ordinal));
        if (
            unit is not null
            && double.TryParse(text[..^unit.Length], NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        )
        {
            var seconds = number * (unit == "w" ? Week : new Units { Time = unit }.Seconds);
            if (seconds is >= ClosestSpacing and <= WidestSpacing)
                return seconds;
        }

        throw new InputException(
            every.Name,
            $"\"{text}\" is no time between cut-offs. Write a number with its unit, as in 30min, 12h, 7d or 2w."
        );
    }

    public List<double> Pick(ParseResult parsed, LoadedLog loaded, Backtest backtest)
    {
        double? InstantOf(Option<string> option) =>
            parsed.GetValue(option) is { } text ? loaded.Instant(text, option.Name) : null;
        var (first, last) = (InstantOf(from), InstantOf(to));
        if (first > last)
            throw new InputException(to.Name, $"this is before {from.Name}. Give a later date.");
        if (first >= backtest.End)
        {
            var end = BacktestScores.Words(backtest.End, loaded.Log.Clock, loaded.Settings.Units);
            throw new InputException(
                from.Name,
                $"the log ends at {end}, so nothing after this date can be judged. Give an earlier one."
            );
        }

        return backtest.CutOffs.Pick(first, SpacingOf(parsed), last);
    }
}
