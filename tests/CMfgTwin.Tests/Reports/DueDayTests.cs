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
}
