using System.CommandLine;
using System.Globalization;
using Option = System.CommandLine.Option;

namespace CMfgTwin.Cli;

/// <summary>The earlier plan to start from, and how firmly to keep to it.</summary>
internal sealed class FromOptions
{
    private readonly Option<string> from = Flag.Text(
        "--from",
        "PLAN_OR_RESULTS_DIR",
        "Start from an earlier plan: drop what is done or gone, add what is new, and move a step only for a gain."
    );

    private readonly Option<string> movePrice = Flag.Text(
        "--move-price",
        "never|N|free",
        "With --from, what a move must gain: N times the usual, by default 1. With never, a step moves only where it must."
    );

    public IEnumerable<Option> All => [from, movePrice];

    /// <summary>Null without --from.</summary>
    public EarlierSource? Read(Job job, ParseResult parsed)
    {
        var price = parsed.GetValue(movePrice);
        if (parsed.GetValue(from) is { } path)
            return new EarlierSource(job, path, PriceOf(price));
        return price is null ? null : throw new InputException(movePrice.Name, "there is no earlier plan. Add --from.");
    }

    private double PriceOf(string? text) =>
        text switch
        {
            null => 1,
            "never" => double.PositiveInfinity,
            "free" => 0,
            _ when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var price) && price >= 0 => price,
            _ => throw new InputException(movePrice.Name, $"\"{text}\" is no price. Write never, free, or a number such as 2."),
        };
}
