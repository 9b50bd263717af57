using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using ClosedXML.Excel;

namespace CMfgTwin.Tests;

public sealed class WorkListCommandTests : IDisposable
{
    private readonly Workspace workspace = new();

    private string Results => workspace.PathOf("out");

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task The_manuals_lists_are_printed_and_a_new_plan_removes_their_files()
    {
        await Plan(MorningShop.Yaml);

        var today = await workspace.Run("worklist", Results);
        var tuesday = await workspace.Run("worklist", Results, "--day", "2026-03-03", "--service", "saw,bench");

        Assert.Contains(MorningShop.Block("text"), Regex.Replace(today.Output, " +\n", "\n"));
        Assert.Matches(@"No work in this time for saw\.\s+bench\n.*\n +07:00 +08:00 +B \(bush\) +deburr", tuesday.Output);
        Assert.Contains("Tuesday 3 March 2026", workspace.Read("out/work-lists.html"));
        Assert.DoesNotContain("<script", workspace.Read("out/work-lists.html"));
        Assert.Equal(2, Directory.GetFiles(Results, "work-lists.*").Length);
        await Plan(MorningShop.Yaml, "--force");
        Assert.Empty(Directory.GetFiles(Results, "work-lists.*"));
    }

    [Fact]
    public async Task The_workbook_has_the_running_job_the_set_up_and_the_due_date_and_is_fit_to_print()
    {
        // W1 began at 06:00 and takes four hours. The set-up takes one, and W2 two.
        await Plan(
            """
            start: 2026-03-02T06:00
            services: [{ id: lathe, family: steel, setups: [{ time: 1 }] }]
            orders:
              - { id: W1, steps: [{ id: turn, family: steel, on: "lathe 4" }] }
              - { id: W2, due: 2026-03-02T12:00, steps: [{ id: turn, family: brass, on: "lathe 2" }] }
            state: { now: 2026-03-02T08:00, running: [{ order: W1, step: turn, service: lathe, start: 2026-03-02T06:00 }] }
            """,
            "--workbook"
        );

        using var book = new XLWorkbook(workspace.PathOf("out/results.xlsx"));

        var (sheet, page) = (book.Worksheet("lathe"), book.Worksheet("lathe").PageSetup);
        Assert.Equal(
            [
                "start|end|order|product|quantity|step|service|status|set-up|due|late by (h)|comes from|goes to",
                "06:00|10:00|W1||1|turn|lathe|running||||first step|last step",
                "10:00|11:00|W2|||turn (set-up)|lathe||steel → brass|12:00|1||",
                "11:00|13:00|W2||1|turn|lathe|||12:00|1|first step|last step",
            ],
            sheet.RangeUsed().Rows().Select(Line)
        );
        Assert.Equal((XLPageOrientation.Landscape, 1, 0), (page.PageOrientation, page.PagesWide, page.PagesTall));
        Assert.Equal((1, 1), (page.FirstRowToRepeatAtTop, page.LastRowToRepeatAtTop));
        Assert.Equal("W2||1|12:00|13:00|1|planned", Line(book.Worksheet("due dates").RangeUsed().Row(2)));
    }

    [Fact]
    public async Task Users_text_stays_text_and_like_names_get_sheets_of_their_own()
    {
        const string Order = "=1+1<b>";
        await Plan(
            $$"""
            services: ["R&D, [1]", "R&D, ?1?"]
            orders: [{ id: "{{Order}}", steps: [{ id: s, options: [{ service: "R&D, [1]", time: 1 }] }] }]
            """
        );

        await workspace.Run("worklist", Results, "--service", "R&D, [1]", "--service", "R&D, ?1?");

        using var book = new XLWorkbook(workspace.PathOf("out/work-lists.xlsx"));
        var sheet = book.Worksheet(1);
        Assert.Equal(["R&D, _1_", "R&D, _1_ 2"], book.Worksheets.Select(each => each.Name));
        Assert.Equal((Order, false), (sheet.Cell("C2").GetText(), sheet.Cell("C2").HasFormula));
        Assert.Contains("R&&D, [1]", sheet.PageSetup.Header.GetText(XLHFOccurrence.OddPages));
        Assert.Contains("=1+1&lt;b&gt;", workspace.Read("out/work-lists.html"));
    }

    [Fact]
    public async Task A_time_or_a_service_that_cannot_be_listed_is_refused()
    {
        (string Arguments, string Error)[] cases =
        [
            ("--day 2026-03-01", "--day: that is over when the plan begins, at Mon 2026-03-02 08:00."),
            ("--day 03/04/2026", "--day: \"03/04/2026\" is ambiguous"),
            ("--day 2026-03-03T08:00", "--day: leave out the time of day"),
            ("--day 2026-03-03 --until 2026-03-04", "--day: give either this, or --since and --until."),
            ("--since 2026-03-04 --until 2026-03-03T12:00", "--until: this must be later than --since."),
            ("--since 20260303", "--since: \"20260303\" is not a date."),
            ("--service lath", "--service: no service \"lath\". Did you mean \"lathe\"?"),
        ];
        await Plan(MorningShop.Yaml);

        foreach (var (arguments, error) in cases)
        {
            var outcome = await workspace.Run(["worklist", Results, .. arguments.Split(' ')]);
            Assert.StartsWith(error, outcome.Error);
            Assert.Equal(2, outcome.Code);
        }
    }

    [Fact]
    public async Task Without_dates_days_have_numbers()
    {
        // Eight of the ten hours are done on Monday, and two on Tuesday.
        await Plan(
            """
            calendars: [{ id: days, shifts: [{ from: "06:00", to: "14:00" }] }]
            services: [{ id: A, calendar: days }]
            orders: [{ id: o, due: 48, steps: [{ id: s, on: "A 10" }] }]
            """
        );

        var second = await workspace.Run("worklist", Results, "--day", "2");
        var dated = await workspace.Run("worklist", Results, "--since", "2026-03-02");

        Assert.Matches(@"(?s)Tuesday, day 2.*day 1 Mon 06:00 +08:00 +o +s +1 +day 2 Tue 24:00", second.Output);
        Assert.Contains("the scenario has no dates", dated.Error);
    }

    [Fact]
    public async Task A_plans_report_opens_with_its_dates_and_can_be_written_again()
    {
        await Plan(MorningShop.Yaml);
        var first = workspace.Read("out/report.html");

        await workspace.Run("report", Results);

        Assert.Contains("The last of 2 open orders ends at Tue 2026-03-03 08:00.", first);
        Assert.Contains("1 of 2 orders with a due date: B by 18 h.", first);
        Assert.Contains("1 step is under way. Down: bench until Mon 2026-03-02 11:00.", first);
        Assert.Contains("<td>Mon 2026-03-02 14:00</td><td>Tue 2026-03-03 08:00</td><td>18</td>", first);
        Assert.Equal(first, workspace.Read("out/report.html"));
    }

    [Fact]
    public async Task The_chart_marks_the_steps_that_moved()
    {
        // Yesterday o was on A, the quicker one. Today A is down for good, so it moves to B. p stays on C.
        await Plan(
            """
            services: [A, B, C]
            orders: [{ id: o, steps: [{ id: s, on: "A 1 | B 2" }] }, { id: p, steps: [{ id: s, on: "C 1" }] }]
            """
        );
        string[] today = ["--from", Results, "--set", "state.down=[{ service: A }]", "--out", workspace.PathOf("next")];

        await workspace.Run(["plan", workspace.PathOf("shop.yaml"), .. today]);

        var data = Regex.Match(workspace.Read("next/report.html"), "data-chart=\"gantt\"><script[^>]*>(.*?)</script>").Groups[1];
        var moved = Assert.Single(JsonNode.Parse(data.Value)["planned"].AsArray(), bar => bar["moved"] is not null);
        Assert.Equal("o moved from A at 0 h", $"{moved["order"]} {moved["notes"][0]}");
    }

    private static string Line(IXLRangeRow row) =>
        string.Join('|', row.Cells().Select(cell => cell.Value.IsDateTime ? $"{cell.GetDateTime():HH:mm}" : cell.GetString()));

    private async Task Plan(string yaml, params string[] options)
    {
        var outcome = await workspace.Run(["plan", workspace.Write("shop.yaml", yaml), "--out", Results, .. options]);
        Assert.True(outcome.Code == 0, outcome.Error);
    }
}
