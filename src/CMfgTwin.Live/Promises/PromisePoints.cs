using System.Diagnostics;
using System.Globalization;
using CMfgTwin.Telemetry;

namespace CMfgTwin.Live;

/// <summary>Spools a point for each promise, anew whenever its outcome changes, and the running score.</summary>
internal sealed class PromisePoints(PromiseBook book, RunPoints points, TimeProvider clock)
{
    /// <summary>Scoring many promises takes a while, and is given at most a twentieth of the time.</summary>
    private const int RestPerWork = 20;

    /// <summary>The scenario's name may change between two starts, and would then double every point.</summary>
    private readonly string promiseSeries = Spool.Series("promises", ("run", points.RunId));

    private Dictionary<long, Standing> written = [];
    private PromiseReview? last;
    private long restsUntil;

    private Spool Spool => points.Spool;

    /// <param name="isDue">Whether the score is to be written at once, even if it is the same.</param>
    public void Write(bool isDue)
    {
        var began = Stopwatch.GetTimestamp();
        if (began < restsUntil && !isDue)
            return;
        var review = book.Review();
        var hasChanged = review != last && WritePromises(review);
        if (hasChanged || isDue || (last is not null && ComeDueIn(review) != ComeDueIn(last)))
            WriteScores(review);
        Spool.Flush();
        last = review;
        restsUntil = began + RestPerWork * (Stopwatch.GetTimestamp() - began);
    }

    /// <summary>A date that was met early joins the coverage when it comes, with no change to its outcome.</summary>
    private static long ComeDueIn(PromiseReview review) =>
        review.Scores.SelectMany(entry => entry.Score.UsualLevels).Sum(level => level.Coverage?.N ?? 0);

    /// <summary>Returns whether any had changed.</summary>
    private bool WritePromises(PromiseReview review)
    {
        var standings = review.All.ToDictionary(promise => promise.Stamp, Standing.Of);
        var changed = review.All.Where(promise => written.GetValueOrDefault(promise.Stamp) != standings[promise.Stamp]).ToList();
        changed.ForEach(WritePromise);
        written = standings;
        return changed.Count > 0;
    }

    /// <summary>It has the promise's own stamp, so it replaces its earlier point, even one from before a restart.</summary>
    private void WritePromise(JudgedPromise promise)
    {
        Spool.Begin(promiseSeries);
        Spool.Field("order", promise.Simulated.Order);
        Spool.Field("made", promise.Simulated.Made);
        Spool.Field("status", promise.Status.Name());
        Spool.Field("completion", promise.Simulated.Finished);
        foreach (var percent in Promise.Levels)
        {
            var key = StudyFormat.KeyOf(percent);
            Spool.Field(key, promise.Simulated.Dates[percent]);
            Spool.Field("corrected_" + key, promise.Corrected?.Dates[percent]);
            Spool.Field("outcome_" + key, promise.OutcomeAt(percent));
        }

        Spool.End(promise.Stamp);
    }

    private void WriteScores(PromiseReview review)
    {
        var stamp = Spool.StampOf(clock.GetUtcNow());
        foreach (var (dates, score) in review.Scores.Where(entry => entry.Score.Promises > 0))
        {
            foreach (var level in score.UsualLevels)
            {
                var percent = level.Percent.ToString(CultureInfo.InvariantCulture);
                Spool.Begin(points.Series("promise_score", ("dates", dates), ("level", percent)));
                Spool.WholeField("held", level.Held);
                Spool.WholeField("missed", level.Missed);
                Spool.WholeField("undecided", level.Undecided);
                Spool.Field("coverage", level.Coverage?.Mean);
                Spool.Field("ci_low", level.Coverage?.CiLow);
                Spool.Field("ci_high", level.Coverage?.CiHigh);
                Spool.Field("bias", score.Bias.Mean);
                Spool.Field("absolute_error", score.AbsoluteError.Mean);
                Spool.Field("loss", score.Loss.Mean);
                Spool.End(stamp);
            }
        }
    }

    /// <summary>All that can change in a promise's point. The outcomes follow from how many dates are missed.</summary>
    private sealed record Standing(PromiseStatus Status, double? Finished, int Missed)
    {
        public static Standing Of(JudgedPromise promise) =>
            new(
                promise.Status,
                promise.Simulated.Finished,
                Promise.Levels.Count(percent => promise.Simulated.OutcomeAt(percent) == PromiseOutcome.Missed)
            );
    }
}
