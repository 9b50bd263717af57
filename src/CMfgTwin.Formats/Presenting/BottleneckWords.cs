namespace CMfgTwin.Formats;

/// <summary>A study's bottleneck, as a sentence and as a table.</summary>
internal sealed class BottleneckWords(Scenario scenario, Bottleneck bottleneck)
{
    private readonly Readout readout = new(scenario);
    private readonly string measure = bottleneck.Kpi.Name();

    private string Followed => bottleneck.Rule ?? Policy.Keep.Name;

    public string Sentence() => $"{Finding()} To weigh overtime and other remedies, use cmfgtwin advise.";

    public Table Table() =>
        new(
            "summary",
            $"What it gains to double a service, in {Readout.Count(bottleneck.Replications, "future")} under {Followed}",
            ["service", $"gain in {readout.Label(measure)}"],
            [.. bottleneck.Tried.Select(relief => new object?[] { relief.Services[0], Readout.Number(relief.Gain) })]
        )
        {
            Note = bottleneck.Rule is null
                ? "Each has a short search for a new plan, so small gains and losses may be luck. "
                    + "cmfgtwin advise searches longer, and gives intervals."
                : "Small gains and losses may be luck. cmfgtwin advise tries more futures, and gives intervals.",
            Words = 1,
        };

    private string Finding()
    {
        var words = Readout.Words(measure);
        if (bottleneck.Best is not { } best)
        {
            var tried = bottleneck.Tried.Count < scenario.Services.Count ? $"the {bottleneck.Tried.Count} busiest" : "them";
            return $"No service is a bottleneck: doubling any of {tried} does not lower the {words} noticeably.";
        }

        var gain = readout.Amount(measure, Readout.TwoDigits(best.Gain));
        return best.Services is [var only]
            ? $"The bottleneck is {only}: doubling it lowers the {words} by about {gain}."
            : $"{Answer.Join(best.Services, best.Services.Count)} are the bottleneck together: "
                + "doubling one of them gains little, "
                + $"but doubling {(best.Services.Count == 2 ? "both" : "all")} lowers the {words} by about {gain}.";
    }
}
