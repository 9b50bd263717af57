using System.Text.Json;

namespace CMfgTwin.Formats;

/// <summary>An advice in JSON.</summary>
internal static class AdviceFormat
{
    public static void WriteAdvice(this Utf8JsonWriter json, Advice advice)
    {
        var scenario = advice.Standing.Scenario;
        var dates = Dates.Of(scenario);
        json.WriteHead(scenario);
        json.WriteBoolean("complete", advice.IsComplete);
        json.WriteString("order", advice.Standing.Yardstick.Order?.Id);
        json.WriteString("measure", advice.Standing.Yardstick.Name);
        json.WriteString("policy", advice.Standing.Policy);
        json.WriteNumber("replications", advice.Replications);
        json.WriteNumber("searches", advice.Searches);
        var sentences = new AdviceAnswer(advice).Sentences().Select(sentence => $"{sentence.Lead} {sentence.Text}");
        json.WriteValues("answer", sentences, json.WriteStringValue);
        json.WriteObject("as_planned", () =>
        {
            json.WriteNumber("replications", advice.Standing.Replications);
            json.WriteNumberOrNull("mean", advice.Standing.Mean);
            if (advice.Standing.Outlook is { } outlook)
                WriteOutlook(json, outlook, dates);
        });
        if (advice.GainOfSearch is { } search)
            json.WriteDifference("gain_of_search", search);
        json.WriteObjects("remedies", advice.Remedies.Index(), entry =>
        {
            WriteChange(json, entry.Item.Change, dates);
            WriteEffect(json, advice, entry.Item, dates);
            json.WriteString("plan", ResultFiles.PlanOfRemedy(entry.Index + 1));
        });
        json.WriteObjects("screened_out", advice.ScreenedOut, change => WriteChange(json, change, dates));
        if (advice.Together is { } several)
            json.WriteObject("together", () => json.WriteRelief(several));
    }

    private static void WriteChange(Utf8JsonWriter json, Change change, Dates? dates)
    {
        json.WriteString("kind", change.Kind.Name());
        json.WriteIfGiven("service", change.Service);
        json.WriteIfGiven("order", change.Order);
        json.WriteAny("with", change.With);
        json.WriteIfGiven("units", change.Units, assumed: 0);
        json.WriteIfGiven("overtime", RemedyWords.HoursAdded(change), assumed: 0);
        json.WriteAny("hours", change.Hours, hours =>
        {
            json.WriteInstant("from", hours.From, dates);
            json.WriteInstant("to", hours.To, dates);
        });
        json.WriteIfGiven("weight", change.Weight);
        if (change.Due is { } due)
            json.WriteInstant("due", due, dates);
        json.WriteAny("supplies", change.Supplies, supply =>
        {
            json.WriteIfGiven("material", supply.Material);
            json.WriteIfGiven("order", supply.Order);
            json.WriteInstant("from", supply.From, dates);
            json.WriteInstant("to", supply.To, dates);
        });
        json.WriteValues("set", change.Settings, json.WriteStringValue);
    }

    private static void WriteEffect(Utf8JsonWriter json, Advice advice, Remedy remedy, Dates? dates)
    {
        json.WriteString("title", new RemedyWords(advice, remedy).Title);
        json.WriteString("verdict", remedy.Verdict.Name());
        json.WriteNumberOrNull("mean_without", remedy.Before);
        json.WriteDifference("gain", remedy.Gain);
        json.WriteMap("differences", remedy.Effects.ByName(), json.WriteDifference);
        if (remedy.Outlook is var (id, before, after))
        {
            json.WriteObject("for_order", () =>
            {
                json.WriteString("id", id);
                json.WriteObject("without", () => WriteOutlook(json, before, dates));
                json.WriteObject("with", () => WriteOutlook(json, after, dates));
            });
        }

        json.WriteObjects("losers", remedy.Losers, loser =>
        {
            json.WriteString("order", loser.Order);
            json.WriteDifference("delay", loser.Delay);
            json.WriteNumber("more_lateness", loser.MoreLateness);
            json.WriteNumberOrNull("on_time_without", loser.OnTimeBefore);
            json.WriteNumberOrNull("on_time_with", loser.OnTimeAfter);
        });
    }

    private static void WriteOutlook(Utf8JsonWriter json, OrderOutlook outlook, Dates? dates)
    {
        json.WriteInstant("completion", outlook.Completion, dates);
        json.WriteInstant("p50", outlook.Median, dates);
        json.WriteInstant("p95", outlook.Promise, dates);
        json.WriteNumberOrNull("on_time", outlook.OnTime);
        json.WriteNumber("finishes", outlook.Finishes);
    }
}
