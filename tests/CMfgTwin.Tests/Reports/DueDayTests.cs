namespace CMfgTwin.Tests;

/// <summary>How people are shown a due date that falls on a midnight.</summary>
public sealed class DueDayTests : IDisposable
{
    private const string Yaml = """
        start: 2026-03-02
        services: [A]
        orders: [{ id: o, due: 2026-03-04, steps: [{ id: s, on: "A 100" }] }]
        """;

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("plan", "true", "Wed 2026-03-04 24:00")]
    [InlineData("run", "true", "Wed 2026-03-04 24:00")]
    [InlineData("advise --order o", "true", "Wed 2026-03-04 24:00")]
    [InlineData("plan", "false", "Wed 2026-03-04 00:00")]
    public async Task A_due_day_keeps_its_date(string command, string atEndOfDay, string shown)
    {
        string[] options = ["--evaluations", "10", "--replications", "2", "--out", workspace.PathOf("results")];
        var shop = workspace.Write("shop.yaml", Yaml);
        await workspace.Run([.. command.Split(' '), shop, "--set", $"conventions.due_at_end_of_day={atEndOfDay}", .. options]);

        var report = workspace.Read("results/report.html");
        Assert.Contains(shown, report);
        Assert.DoesNotContain("Thu 2026-03-05 00:00", report);
    }

    [Fact]
    public async Task The_chart_of_a_future_has_the_due_dates_with_the_lateness_there()
    {
        // It is due at 48. The plan says 100, but an outage of 5 comes first.
        var shop = workspace.Write("shop.yaml", Yaml + "\ndisruptions: { outages: [{ service: A, at: 0, duration: 5 }] }");
        await workspace.Run("run", shop, "--evaluations", "10", "--replications", "2", "--out", workspace.PathOf("results"));

        Assert.Contains("""dues":[{"id":"o","due":48,"lateBy":57}]""", workspace.Read("results/report.html"));
    }
}
