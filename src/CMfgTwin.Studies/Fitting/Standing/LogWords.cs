using System.Globalization;

namespace CMfgTwin.Studies;

/// <summary>Parts of the sentences about a log.</summary>
internal static class LogWords
{
    private const int MostNamed = 5;
    private const double Day = 86_400;

    public static string Instant(double seconds, ShopHistory history) =>
        history.Log.Clock.HasDates
            ? history.Log.Clock.DateOf(seconds).ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture)
            : InUnits(seconds, history.Settings.Units);

    public static string Length(double seconds, ShopHistory history) =>
        history.Log.Clock.HasDates && seconds >= 2 * Day
            ? Count((long)Math.Round(seconds / Day), "day")
            : InUnits(seconds, history.Settings.Units);

    public static string Count(long count, string noun) =>
        FormattableString.Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");

    public static string Percent(double share) => FormattableString.Invariant($"{Math.Round(100 * share)}%");

    /// <summary>The first few, and how many more there are.</summary>
    public static string Some(IReadOnlyList<string> names)
    {
        var named = string.Join(", ", names.Take(MostNamed));
        return names.Count <= MostNamed ? named : FormattableString.Invariant($"{named} and {names.Count - MostNamed} more");
    }

    /// <summary>Goes on from "An order counts as finished".</summary>
    public static string HowOrdersEnd(ShopHistory history)
    {
        var steps = string.Join(" or ", history.DoneSteps.Steps.Order().Select(step => $"\"{history.Log.Steps[step]}\""));
        if (history.DoneSteps.AreStated)
            return $"with its first row of {steps}";
        if (history.Settings.Routes is not null)
            return "with the last step of its route";
        var guess = steps.Length > 0 ? $"with its first row of {steps}" : "when it falls silent at a step where orders end";
        return guess + "; if that is wrong, give --done-at STEP or --routes FILE";
    }

    private static string InUnits(double seconds, Units units) =>
        FormattableString.Invariant($"{Math.Round(seconds / units.Seconds, 2)} {units.Time}");
}
