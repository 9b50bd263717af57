using ClosedXML.Excel;

namespace CMfgTwin.Tests;

/// <summary>The results of a command, edited and given to the next. The shop is that of <see cref="PlanSheetTests"/>.</summary>
public sealed class EditedPlanTests : IDisposable
{
    private readonly Workspace workspace = new();
    private readonly string scenario;
    private readonly string folder;

    public EditedPlanTests() =>
        (scenario, folder) = (workspace.Write("shop.yaml", PlanSheetTests.Saws), workspace.PathOf("first"));

    private string Workbook => Path.Combine(folder, "results.xlsx");

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task A_typed_row_that_does_not_count_gets_a_note_with_its_cell()
    {
        const string Rows = "order,step,service,start\nC,cut,saw,0\nA,cut,saw,1\nA,pack,bench,2\nB,cut,spare,0\n";
        const string Running = "--set=state={ now: 0.25, running: [{ order: C, step: cut, service: saw, start: 0 }] }";

        var taken = await workspace.Run("plan", scenario, Running, "--plan", workspace.Write("a.csv", Rows));
        var revised = await workspace.Run("plan", scenario, "--from", workspace.Write("b.csv", Rows.Replace("spare", "spar")));

        Assert.Equal((0, 0), (taken.Code, revised.Code));
        Assert.Contains("cell B2: C/cut is running already", taken.Error);
        Assert.Contains("cell C5: B/cut cannot be done on \"spar\"", revised.Error);
    }

    [Fact]
    public void A_plan_of_another_program_may_have_dates_for_times()
    {
        var path = workspace.Write(
            "other.json",
            """
            [{ "order": "B", "step": "cut", "service": "saw", "start": "2026-03-02T10:00", "end": "2026-03-02T12:00" },
             { "order": "C", "step": "cut", "service": "saw", "start_date": "2026-03-02T08:30" }]
            """
        );

        var operations = PlanFile.Read(path, ScenarioFile.Read(scenario)).Plans[0];

        Assert.Equal([(2, 4), (0.5, null)], operations.Select(operation => (operation.Start, operation.End)));
    }

    [Fact]
    public async Task Work_lists_follow_an_edit_and_the_report_neither_hides_nor_wipes_it()
    {
        await Plan("--workbook");
        Edit(book => book.Worksheet("plan").Cell("G4").Value = "spare");

        var lists = await workspace.Run("worklist", folder, "--service", "spare");
        var report = await workspace.Run("report", folder);
        var rewritten = await workspace.Run("report", folder, "--workbook");

        Assert.Matches(@"\bB\b.*cut", lists.Output);
        Assert.Contains("results.xlsx was edited, so its plan counts", lists.Error);
        Assert.Contains("was edited, but the report is of the plan as it was made", report.Error);
        Assert.Equal((0, 2), (report.Code, rewritten.Code));
    }

    [Fact]
    public async Task A_workbook_comes_back_with_the_edits_of_its_plan_sheet()
    {
        await Plan("--workbook");
        var unedited = await workspace.Run("check", scenario, "--plan", Workbook);
        Edit(book =>
        {
            var plan = book.Worksheet("plan");
            plan.Cell("G4").Value = "spare";
            plan.Cell("A5").Value = new DateTime(2026, 3, 2, 9, 0, 0);
            plan.Cell("E2").Value = 7;
            plan.Range("A2:G5").Sort("C desc");
            book.Worksheet("saw").Cell("Z1").Value = "ticks";
        });

        var edited = await workspace.Run("plan", scenario, "--plan", folder, "--json");

        // B takes 4 h on the spare, and C follows A on the saw.
        Assert.Equal((0, false), (unedited.Code, unedited.Error.Contains("results.xlsx")));
        Assert.Equal(["A saw 0", "A bench 1", "B spare 0", "C saw 1"], Starts(edited));
        Assert.Contains("results.xlsx was edited, so its plan counts", edited.Error);
        Assert.Contains("a new quantity does not count here", edited.Error);
    }

    [Fact]
    public async Task An_edit_to_a_work_list_is_refused_unless_the_plan_sheet_has_one_too()
    {
        await Plan("--workbook");
        Edit(book => book.Worksheet("saw").Cell("A4").Value = new DateTime(2026, 3, 2, 9, 0, 0));
        var alone = await workspace.Run("plan", scenario, "--from", folder);
        Edit(book => book.Worksheet("plan").Cell("A5").Value = new DateTime(2026, 3, 2, 9, 0, 0));
        var twice = await workspace.Run("plan", scenario, "--plan", Workbook, "--json");

        Assert.Equal(2, alone.Code);
        Assert.Contains("results.xlsx#saw:4:1: cell A4: this was edited, but a work list is not read", alone.Error);
        Assert.Equal(["A saw 0", "A bench 1", "B saw 1.5", "C saw 1"], Starts(twice));
        Assert.Contains("edited both here and on the sheet plan", twice.Error);
    }

    [Fact]
    public async Task From_refuses_a_slip_and_tells_of_an_edit_that_it_undoes()
    {
        await Plan();
        var csv = workspace.Read("first/plan.csv");
        var mistyped = workspace.Write("a.csv", csv.Replace("A,cut,saw", "A,cut,sow"));
        var slip = await workspace.Run("plan", scenario, "--from", mistyped);

        // B ends at 3 on the saw with all else done by 3.5, but takes 4 h on the spare.
        var slower = workspace.Write("b.csv", csv.Replace("B,cut,saw", "B,cut,spare"));
        var undone = await workspace.Run("plan", scenario, "--from", slower, "--move-price", "free");
        var held = await workspace.Run("plan", scenario, "--from", slower, "--move-price", "never", "--json");

        Assert.Equal(2, slip.Code);
        Assert.Contains("cell C2: A/cut cannot be done on \"sow\"", slip.Error);
        Assert.Contains("cell C4: B/cut was edited here, and has moved again", undone.Error);
        Assert.Contains("B spare 0", Starts(held));
    }

    [Fact]
    public async Task A_study_takes_a_sheet_and_check_names_the_cell_of_an_overlap()
    {
        await Plan();
        var edited = workspace.Write("edited.csv", workspace.Read("first/plan.csv").Replace("C,cut,saw,3,", "C,cut,saw,2,"));

        var check = await workspace.Run("check", scenario, "--plan", edited);
        var run = await workspace.Run("run", scenario, "--plan", edited, "--replications", "2", "--policy", "keep");

        Assert.Equal((3, 0), (check.Code, run.Code));
        Assert.Contains("cell D5: C/cut", check.Output);
    }

    [Fact]
    public void The_plan_table_of_the_first_release_is_its_plan()
    {
        var results = Repository.PathOf("tests/CMfgTwin.Tests/Promises/Version1/results");
        var released = ScenarioFile.Read(Path.Combine(results, "scenario.json"));
        IReadOnlyList<Operation> From(string name) =>
            PlanFile.Read(Path.Combine(results, name), released).ToPlan(Problem.From(released), 0).Operations;

        Assert.Equal(From("plans.json"), From("plan.csv"));
        Assert.Equal(From("plans.json"), From(""));
    }

    private static IEnumerable<string> Starts(Outcome outcome) =>
        from operation in outcome.Json["plans"][0]["operations"].AsArray()
        orderby (string)operation["order"], (string)operation["step"]
        select $"{operation["order"]} {operation["service"]} {operation["start"]}";

    private async Task Plan(params string[] options)
    {
        var given = workspace.PathOf("given.json");
        PlanFile.Write([PlanSheetTests.Sawing().Plan()], given);
        var outcome = await workspace.Run(["plan", scenario, "--plan", given, "--out", folder, .. options]);
        Assert.Equal(0, outcome.Code);
    }

    private void Edit(Action<XLWorkbook> change)
    {
        using var book = new XLWorkbook(Workbook);
        change(book);
        book.Save();
    }
}
