using System.Globalization;

namespace CMfgTwin.Formats;

/// <summary>What a back-test found, in the few sentences that a planner needs.</summary>
internal sealed class BacktestAnswer(BacktestScores scores)
{
    /// <summary>
    /// An interval that reaches further than this from the stated chance leaves open whether the promises hold.
    /// </summary>
    private const double WidestTelling = 0.2;

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    private readonly PromiseScore simulated = scores.Forecasts[0].Score;

    /// <summary>As in "53% (44 to 62)".</summary>
    public static string Held(Chance? coverage) =>
        coverage is null
            ? "-"
            : FormattableString.Invariant($"{100 * coverage.Mean:0}% ({100 * coverage.CiLow:0} to {100 * coverage.CiHigh:0})");

    /// <summary>To three digits, which is more than a back-test can tell.</summary>
    public static string Time(double? value) =>
        Readout.Number(value is { } number ? double.Parse(number.ToString("G3", Invariant), Invariant) + 0.0 : null);

    public IEnumerable<(string Lead, string Text)> Sentences()
    {
        yield return ("What was tried.", Extent());
        yield return ("Do the promises hold?", $"{Calibration()} {Coverages()}");
        foreach (var (naive, comparison) in scores.AgainstNaive)
        {
            yield return (
                naive == ForecastKind.LeadTime ? "Against past lead times." : "Against past time per step.",
                Compared(comparison)
            );
        }

        if (scores.AgainstNaive.All(entry => entry.Naive != ForecastKind.StepsLeft))
        {
            yield return (
                "Against past time per step.",
                "That forecast needs the routes of open and finished orders. Give them with --routes."
            );
        }

        yield return ("Corrected dates.", Correction());
        if (scores.Result.NeverSeenAgain.Count > 0)
            yield return ("Orders that fell silent.", Silent(scores.Result.NeverSeenAgain));
        if (Gaps() is { Length: > 0 } gaps)
            yield return ("Not scored.", gaps);
    }

    private static string Named(IEnumerable<LevelScore> levels) => Answer.Join(levels.Select(level => $"{level.Percent}%"));

    private static string Silent(IReadOnlyList<Promise> promises) =>
        $"{Readout.Count(promises.Count, "promise")} went to orders that no later row mentions: "
        + $"{Answer.Join(promises.Select(promise => promise.Order).Distinct())}. "
        + "They count as open, and so miss every date that has passed. If they were cancelled, take them out of the log.";

    private string Extent()
    {
        var cutOffs = scores.Result.CutOffs;
        var (first, last) = (scores.Words(cutOffs[0].Instant), scores.Words(cutOffs[^1].Instant));
        var dates = cutOffs.Count == 1 ? $"on {first}" : $"at {cutOffs.Count} cut-offs from {first} to {last}";
        var caveat = cutOffs.Count == 1 ? " One cut-off cannot show how much of the outcome was the luck of those days." : "";
        return $"{Readout.Count(simulated.Promises, "promise")} for {Readout.Count(simulated.Orders, "order")}, {dates}. "
            + $"{scores.Source} ends on {scores.Words(scores.Result.End)}.{caveat}";
    }

    private string Calibration()
    {
        var levels = simulated.UsualLevels.ToList();
        var (bold, cautious) = (levels.FindAll(level => level.IsTooBold), levels.FindAll(level => level.IsTooCautious));
        List<string> sentences = [];
        if (bold.Count > 0)
            sentences.Add($"No: the {Named(bold)} dates are too early, and hold less often than stated.");
        if (cautious.Count > 0)
            sentences.Add($"The {Named(cautious)} dates are later than need be, and hold more often than stated.");
        if (sentences.Count > 0)
            return string.Join(' ', sentences);

        static bool IsTelling(LevelScore level) =>
            level.Coverage is { } held
            && Math.Max(level.Percent / 100.0 - held.CiLow, held.CiHigh - level.Percent / 100.0) <= WidestTelling;
        var vague = levels.FindAll(level => !IsTelling(level));
        if (vague.Count == 0)
            return "Yes, as far as this log can tell: each stated chance lies within the interval of what held.";
        return $"Nothing shows that they fail, but too few promises are decided to confirm the {Named(vague)} dates.";
    }

    private string Coverages()
    {
        var shares = simulated.UsualLevels.Select(level =>
            level.Coverage is { } held
                ? FormattableString.Invariant($"{100 * held.Mean:0}% of the {level.Percent}% dates")
                : $"an unknown share of the {level.Percent}% dates"
        );
        return $"What held: {Answer.Join(shares)}.";
    }

    private string Compared(LossComparison comparison)
    {
        var (unit, difference) = (scores.Units.Time, comparison.Difference);
        var verdict = comparison.Verdict switch
        {
            LossVerdict.Better => "The twin is better",
            LossVerdict.Worse => "The twin is worse",
            _ => "The twin is no better",
        };
        var interval = difference.CiLow is null ? "" : $" ({Time(difference.CiLow)} to {Time(difference.CiHigh)})";
        var chance = comparison.Verdict == LossVerdict.NoBetter ? ", which may be chance" : "";
        return $"{verdict}: its loss is {Time(comparison.Loss)} {unit} against {Time(comparison.OtherLoss)} {unit}. "
            + $"The difference is {Time(difference.Mean)} {unit}{interval}{chance}.";
    }

    private string Correction()
    {
        if (scores.Correction is not { } correction)
            return $"There are none: a correction takes {CorrectionFactors.FewestOrders} promised orders that have finished.";
        var advice = scores.Trial?.Verdict == LossVerdict.Better
            ? $"Give {ResultFiles.Correction} to run or serve with --correction."
            : "Keep to the simulated dates.";
        var judgement = CorrectionNotes.Judgement(scores.Trial, scores.Units.Time);
        return $"{judgement} {CorrectionNotes.Effect(correction.Factors)} {advice}";
    }

    private string Gaps()
    {
        var result = scores.Result;
        List<string> sentences = [];
        if (result.Skipped.Count > 0)
        {
            sentences.Add(
                $"Nothing could be promised at {Answer.Join(result.Skipped.Select(skipped => scores.Words(skipped.Instant)))}."
            );
        }

        if (result.Refused.Count > 0)
            sentences.Add($"An order whose given route contradicts the log gets no promise: {Answer.Join(result.Refused)}.");
        if (result.DoneBefore > 0)
        {
            sentences.Add(
                $"{Readout.Count(result.DoneBefore, "promise")} went to orders that, as later rows show, were done already."
            );
        }

        if (result.TakenForDone > 0)
        {
            sentences.Add(
                $"In {Readout.Count(result.TakenForDone, "case")} an order looked done and got no promise, but then went on."
            );
        }

        return string.Join(' ', sentences);
    }
}
