using System.Text.Json.Nodes;
using ClosedXML.Excel;

namespace CMfgTwin.Tests;

public sealed class CorrectedRunTests : IDisposable
{
    /// <summary>Now is hour 10. A ends at 14, and B is released at 20 and ends at 22. C is done.</summary>
    private const string Yaml = """
        start: 2026-03-02T00:00
        services: [m]
        orders:
          - { id: A, steps: [{ id: s, on: "m 4" }] }
          - { id: B, release: 20, steps: [{ id: s, on: "m 2" }] }
          - { id: C, steps: [{ id: s, on: "m 1" }] }
        state: { now: 10, finished: [{ order: C, step: s, service: m, start: 0, end: 1 }] }
        study: { policies: [first-come], replications: 4 }
        """;

    private const string Correction = """
        {
          "version": 1, "log": "log.csv", "policy": "first-come", "learnt_until": "2026-03-02T10:00:00+00:00", "orders": 50,
          "factors": { "p50": 1.5, "p80": 2, "p95": 3, "p99": 1 },
          "trial": { "loss": 2, "other_loss": 3, "difference": { "n": 80, "mean": -1, "ci_low": -1.5, "ci_high": -0.5 } }
        }
        """;

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task Corrected_dates_stand_beside_the_simulated_ones_in_every_output()
    {
        var outcome = await Run(Correction, "--out", workspace.PathOf("out"));
        var report = workspace.Read("out/report.html");
        await workspace.Run("report", workspace.PathOf("out"), "--workbook");

        // A has 4 h from now, and B 2 h from its release. The 99% date is raised to the 95% date.
        var orders = JsonNode.Parse(workspace.Read("out/summary.json"))["results"][0]["orders"];
        double[] Dates(int order, string key) =>
            [.. OrderResult.PromiseLevels.Select(level => (double)orders[order][key][$"p{level}"])];
        Assert.Equal([14, 14, 14, 14], Dates(0, "promise"));
        Assert.Equal([16, 18, 22, 22], Dates(0, "corrected_promise"));
        Assert.Equal([23, 24, 26, 26], Dates(1, "corrected_promise"));
        Assert.Null(orders[2]["corrected_promise"]);

        Assert.DoesNotContain("Warning", outcome.Error);
        Assert.Matches("A +corrected +Mon 2026-03-02 16:00 +Mon 2026-03-02 18:00", outcome.Output);
        Assert.Matches(",A,.*,16,18,22,22\n", workspace.Read("out/orders.csv"));
        Assert.Contains("corrected</td><td></td><td></td><td>Mon 2026-03-02 16:00", report);
        Assert.Contains("The correction helped", report);
        Assert.Equal(report, workspace.Read("out/report.html"));
        using var book = new XLWorkbook(workspace.PathOf("out/results.xlsx"));
        var heading = book.Worksheet("promises").Row(1).Cells().Single(cell => cell.GetText() == "80% corrected");
        Assert.Equal(new DateTime(2026, 3, 2, 18, 0, 0), heading.CellBelow().GetDateTime());
    }

    [Theory]
    [InlineData("-0.5", "0.5", 0, "Warning: the correction did not clearly help")]
    [InlineData("\"trial\"", "\"none\"", 0, "Warning: the correction is untested")]
    [InlineData("first-come", "keep", 0, "learnt under keep, and may not suit the dates under first-come")]
    [InlineData("T10:00", "T11:00", 0, "up to 2026-03-02 11:00, which is after the scenario's now")]
    [InlineData("\"version\": 1", "\"version\": 2", 2, "format version 2")]
    [InlineData("\"p80\": 2", "\"p80\": -2", 2, "factors.p80: a factor lies between")]
    [InlineData("\"p80\": 2,", "", 2, "factors.p80: this is missing")]
    [InlineData("factors", "plans", 2, "this is no correction")]
    public async Task Doubtful_correction_is_warned_of_and_a_broken_one_refused(
        string old,
        string other,
        int code,
        string message
    )
    {
        var outcome = await Run(Correction.Replace(old, other));

        Assert.Equal(code, outcome.Code);
        Assert.Contains(message, outcome.Error);
    }

    [Fact]
    public async Task Resumed_and_merged_runs_keep_their_correction_without_its_file()
    {
        workspace.Clock = new SteppingClock(secondsPerReading: 1);
        await Run(Correction, "--study-limit=0.001", "--out", workspace.PathOf("cut"));
        await Run(Correction, "--shard=1/1", "--out", workspace.PathOf("shard"));
        var changed = await Run(Correction.Replace("1.5,", "1.6,"), "--resume", "--out", workspace.PathOf("cut"));
        File.Delete(workspace.PathOf("factors.json"));

        var resumed = await workspace.Run(
            "run",
            workspace.PathOf("shop.yaml"),
            "--resume",
            "--json",
            "--out",
            workspace.PathOf("cut")
        );
        var merged = await workspace.Run("merge", workspace.PathOf("shard"), "--json");

        Assert.Contains("--correction changed", changed.Error);
        Assert.Contains("Going on from", resumed.Error);
        Assert.All([resumed, merged], outcome =>
            Assert.Equal(16, (double)outcome.Json["results"][0]["orders"][0]["corrected_promise"]["p50"])
        );
    }

    private Task<Outcome> Run(string correction, params string[] more) =>
        workspace.Run([
            "run",
            workspace.Write("shop.yaml", Yaml),
            "--correction",
            workspace.Write("factors.json", correction),
            .. more,
        ]);
}
