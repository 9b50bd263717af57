using System.Text.Json;

namespace CMfgTwin.Live;

/// <summary>What GET /promises answers.</summary>
internal sealed class PromiseJson(Scenario scenario)
{
    /// <summary>The score is of all promises, but only the latest are listed.</summary>
    private const int MostListed = 1000;

    private readonly Dates? dates = Dates.Of(scenario);

    /// <param name="json">Within an object.</param>
    /// <param name="review">The promises.</param>
    /// <param name="order">The one whose promises are listed. Null for all.</param>
    public void Write(Utf8JsonWriter json, PromiseReview review, string? order)
    {
        json.WriteHead(scenario);
        json.WriteInstant("now", review.Now, dates);
        json.WriteObject("score", () => WriteScore(json, review.Score));
        if (review.CorrectedScore is { } corrected)
            json.WriteObject("corrected_score", () => WriteScore(json, corrected));
        var listed = review.All.Where(promise => order is null || promise.Simulated.Order == order).TakeLast(MostListed);
        json.WriteObjects("promises", listed, promise => WritePromise(json, promise));
    }

    private static void WriteScore(Utf8JsonWriter json, PromiseScore score)
    {
        json.WriteNumber("promises", score.Promises);
        json.WriteNumber("orders", score.Orders);
        json.WriteObjects("levels", score.UsualLevels, level =>
        {
            json.WriteNumber("level", level.Percent);
            json.WriteNumber("held", level.Held);
            json.WriteNumber("missed", level.Missed);
            json.WriteNumber("undecided", level.Undecided);
            json.WriteMap("coverage", level.Coverage.Parts(), json.WriteNumberOrNull);
        });
        json.WriteDifference("bias", score.Bias);
        json.WriteDifference("absolute_error", score.AbsoluteError);
        json.WriteDifference("loss", score.Loss);
    }

    private static IEnumerable<(int, double?)> DatesOf(Promise promise) =>
        Promise.Levels.Select(percent => (percent, promise.DateAt(percent)));

    private void WritePromise(Utf8JsonWriter json, JudgedPromise promise)
    {
        json.WriteString("order", promise.Simulated.Order);
        json.WriteInstant("made", promise.Simulated.Made, dates);
        json.WritePromises(DatesOf(promise.Simulated), dates);
        if (promise.Corrected is { } corrected)
            json.WritePromises(DatesOf(corrected), dates, "corrected_promise");
        json.WriteString("status", promise.Status.Name());
        json.WriteInstant("completion", promise.Simulated.Finished, dates);
        json.WriteMap(
            "outcome",
            Promise.Levels.Select(percent => (StudyFormat.KeyOf(percent), promise.OutcomeAt(percent))),
            json.WriteString
        );
    }
}
