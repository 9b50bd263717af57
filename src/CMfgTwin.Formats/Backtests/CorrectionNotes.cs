using System.Globalization;

namespace CMfgTwin.Formats;

/// <summary>What a planner must know before trusting corrected dates.</summary>
internal static class CorrectionNotes
{
    /// <summary>Those about a study's correction, if it has one.</summary>
    public static IEnumerable<string> Doubts(StudyResult study, Scenario scenario) =>
        study.Correction is { } correction
            ? Doubts(correction, study.Results.Select(result => result.Policy), Dates.Of(scenario)?.DateOf(scenario.State.Now))
            : [];

    /// <summary>What a study's correction does, how it was judged, and any doubts. Null where it has none.</summary>
    public static string? Account(StudyResult study, Scenario scenario)
    {
        if (study.Correction is not { } correction)
            return null;
        string[] sentences =
        [
            $"Each order has them beside its simulated dates, from the back-test of {correction.Source}.",
            Effect(correction.Factors),
            Judgement(correction.Trial, correction.LossUnit),
            .. Doubts(study, scenario),
        ];
        return string.Join(' ', sentences.Distinct());
    }

    public static string Effect(CorrectionFactors factors)
    {
        var named = Promise.Levels.Select(percent => $"{Readout.Number(Math.Round(factors.ByLevel[percent], 2))} at {percent}%");
        return $"The time to a date is multiplied by {Answer.Join(named)}.";
    }

    /// <summary>Whole sentences, without a lead such as "Warning".</summary>
    /// <param name="correction">The one that is applied.</param>
    /// <param name="policies">Those whose dates it corrects.</param>
    /// <param name="now">The instant of the promises. Null where the scenario has no dates.</param>
    public static IEnumerable<string> Doubts(PromiseCorrection correction, IEnumerable<string> policies, DateTimeOffset? now)
    {
        if (correction.Trial?.Verdict != LossVerdict.Better)
            yield return Judgement(correction.Trial, correction.LossUnit);
        if (policies.Distinct().Where(policy => policy != correction.Policy).ToList() is [_, ..] others)
        {
            var named = string.Join(" or ", others);
            yield return $"The correction was learnt under {correction.Policy}, and may not suit the dates under {named}.";
        }

        if (correction.LearntUntil is { } until && now is { } promised && until > promised)
        {
            var end = until.ToOffset(promised.Offset).ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);
            yield return $"The correction was learnt from history up to {end}, which is after the scenario's now. "
                + "Its dates may look better than they could have been.";
        }
    }

    /// <summary>Whether the correction helped in its back-test.</summary>
    public static string Judgement(LossComparison? trial, string unit)
    {
        if (trial is null)
            return "The correction is untested: its back-test had no later date to judge it on.";
        var outcome = trial.Verdict switch
        {
            LossVerdict.Better => "helped",
            LossVerdict.Worse => "did harm",
            _ => "did not clearly help",
        };
        var losses =
            $"{BacktestAnswer.Time(trial.Loss)} {unit} with it and {BacktestAnswer.Time(trial.OtherLoss)} {unit} without";
        var promises = Readout.Count(trial.Difference.N, "later promise");
        return $"The correction {outcome} in its back-test: on {promises} the loss was {losses}.";
    }
}
