using System.Text.RegularExpressions;

namespace CMfgTwin.Tests;

/// <summary>plan.csv, edited and read back.</summary>
public sealed class PlanSheetTests : IDisposable
{
    /// <summary>Planned as A/cut 8:00 to 9:00, B/cut to 11:00 and C/cut to 11:30 on the saw; A/pack 9:00 to 10:00.</summary>
    internal const string Saws = """
        start: 2026-03-02T08:00
        services: [saw, spare, bench]
        orders:
          - { id: A, steps: [{ id: cut, on: "saw 1 | spare 3" }, { id: pack, on: "bench 1 | saw 1" }] }
          - { id: B, steps: [{ id: cut, on: "saw 2 | spare 4" }] }
          - { id: C, steps: [{ id: cut, on: "saw 0.5" }] }
        """;

    private const string BsTimes = "B,cut,saw,1,3,,,2026-03-02T09:00:00+00:00";

    private readonly Workspace workspace = new();
    private readonly List<string> notes = [];
    private Shop shop = Sawing();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void A_service_in_another_case_is_found_with_a_note()
    {
        var file = Read(Written().Replace("B,cut,saw", "B,cut,Spare"));

        Assert.Equal("spare", file.Plans[0].Single(operation => operation.Order == "B").Service);
        Assert.Contains("Spare as spare", Assert.Single(notes));
    }

    [Fact]
    public void Any_plan_comes_back_the_same_however_its_rows_are_sorted()
    {
        foreach (var seed in Enumerable.Range(0, 10))
        {
            var scenario = new RandomPlant(seed).Create();
            var plan = PlantRules.AnyPlanFor(Problem.From(scenario), new Random(seed));
            var lines = Csv(plan).TrimEnd().Split('\n');
            File.WriteAllLines(workspace.PathOf("plan.csv"), [lines[0], .. lines.Skip(1).Reverse()]);

            Assert.Equal(plan.Operations, PlanFile.Read(workspace.PathOf("plan.csv"), scenario).Plans[0]);
        }
    }

    [Theory]
    [InlineData("B,cut,saw,1,3,,,2026-03-02 12:00")]
    [InlineData("B,cut,saw,4,3,,,2026-03-02T09:00:00+00:00")]
    [InlineData("B,cut,saw,4,3,,,02.03.2026 12:00")]
    [InlineData("B,cut,saw,,3,,,46083.5")]
    [InlineData("B,cut,saw,2026-03-02 12:00,3,,,")]
    public void Of_a_number_and_a_date_the_edited_one_counts(string edit)
    {
        var file = Read(Written().Replace(BsTimes, edit));

        // B now comes after C, which moves up to 9:00. Its end of 11:00 is out of date, and so no fault.
        Assert.Equal("A/cut saw 0, A/pack bench 1, B/cut saw 1.5, C/cut saw 1", Turns(file));
        Assert.Matches("cell [DH]4: B/cut starts at .*09:30 instead", Assert.Single(notes));
        Assert.Empty(PlanChecker.Check(shop.Scenario, file.Plans[0]).Findings);
    }

    [Fact]
    public void A_step_that_is_given_anothers_start_goes_before_it() =>
        Assert.Equal(
            "A/cut saw 0, A/pack bench 1, B/cut saw 1.5, C/cut saw 1",
            Turns(Read(Written().Replace("C,cut,saw,3,", "C,cut,saw,1,")))
        );

    [Theory]
    [InlineData("B,cut,saw,5,3,,,2026-03-02 12:00", "cell H4: this is another time than the row's start 5")]
    [InlineData("B,cut,saw,1,3,,,2026-03-03", "cell H4: this day has no time")]
    [InlineData("B,cut,saw,1,3,,,14:00", "cell H4: 14:00 has no day")]
    [InlineData("B,cut,saw,1,3,,,2026-02-30 08:00", "cell H4: \"2026-02-30 08:00\" is not a date")]
    [InlineData("B,cut,saw,1,3,,,Tue 3 Mar 09:00", "cell H4: \"Tue 3 Mar 09:00\" is not a date. Write it as 2026-03-02 08:00")]
    [InlineData("B,cut,saw,,3,,,", "cell H4: the start is missing")]
    [InlineData("B,cut,,1,3,,,", "cell C4: the service is missing")]
    [InlineData("B,cut,bench,1,3,,,", "cell C4: B/cut cannot be done on \"bench\"")]
    [InlineData("D,cut,saw,1,3,,,", "cell A4: no order \"D\"")]
    [InlineData("B,cat,saw,1,3,,,", "cell B4: order B has no step \"cat\"")]
    [InlineData("B,cut,saw,1,3,,2,", "cell G4: B/cut is on unit 2 of saw")]
    [InlineData("B,cut,saw,1,3,,one,", "cell G4: \"one\" is not a number")]
    public void An_error_names_the_cell(string edit, string expected) =>
        Assert.Contains(expected, Refusal(Written().Replace(BsTimes, edit)));

    [Fact]
    public void A_deadlock_is_laid_to_the_edit_that_makes_it() =>
        Assert.Contains(
            "cell D3: the services would wait for each other",
            Refusal(Written().Replace("A,pack,bench,1,", "A,pack,saw,-1,"))
        );

    [Fact]
    public void An_end_that_is_edited_alone_gets_a_note_and_is_checked()
    {
        var file = Read(Written().Replace("C,cut,saw,3,3.5", "C,cut,saw,3,4"));

        Assert.Contains("cell E5: a new end moves nothing", Assert.Single(notes));
        Assert.Contains("cell E5", file.Locate(0, PlanChecker.Check(shop.Scenario, file.Plans[0]).Findings.Single()).Message);
    }

    [Fact]
    public void A_file_that_does_not_say_what_was_written_needs_its_two_starts_to_agree()
    {
        var csv = WithoutCodes(Written());

        Assert.Equal(shop.Plan().Operations, Read(csv).Plans[0]);
        Assert.Contains("cell H4: this is another time", Refusal(csv.Replace("B,cut,saw,1,", "B,cut,saw,4,")));
    }

    [Theory]
    [InlineData(true, @"$3/$2/$1 $4")]
    [InlineData(true, @"$2/$3/$1 $4")]
    [InlineData(false, @"$3/$2/$1 $4")]
    public void A_local_csv_without_seconds_keeps_the_exact_times(bool hasCodes, string dateFormat)
    {
        // 1.125 h is 1:07:30. With a comma it could be a thousand, and 02/03 could be in February.
        shop = Sawing("orders[A].steps[0].options[0].time=1.125");
        var csv = (hasCodes ? Written() : WithoutCodes(Written())).Replace(',', ';').Replace('.', ',');
        var local = Regex.Replace(csv, @"(\d{4})-(\d\d)-(\d\d)T(\d\d:\d\d):\d\d\+00:00", dateFormat);

        Assert.Equal(shop.Plan().Operations, Read(local).Plans[0]);
        Assert.Empty(notes);
    }

    [Fact]
    public void Four_columns_will_do_and_rounded_dates_pass_the_check()
    {
        shop = Sawing("orders[A].steps[0].options[0].time=1.01");
        var file = Read(
            """
            Plan for Monday
            Machine;Remark;Order;Step;Start
            saw;;C;cut;02.03.2026 11:00
            saw;first!;A;cut;02.03.2026 08:00
            ;call the customer;;;
            saw;;B;cut;02.03.2026 09:00
            bench;;A;pack;02.03.2026 09:00
            ;;Total;;
            """
        );

        Assert.Equal("A/cut saw 0, A/pack bench 1.01, B/cut saw 1.01, C/cut saw 3.01", Turns(file));
        Assert.Empty(PlanChecker.Check(shop.Scenario, file.Plans[0]).Findings);
        Assert.EndsWith("these columns are not read: Remark.", Assert.Single(notes));
        Assert.Contains("no column service or start", Refusal("order,step\nA,cut"));
    }

    [Theory]
    [InlineData("plan.csv", "min", -1440, -1380, -1260)]
    [InlineData("plans.json", "min", -1440, -1380, -1260)]
    [InlineData("released.csv", "h", -24, -23, -21)]
    public void Yesterdays_times_are_put_on_todays_clock(string name, string unit, double first, double second, double third)
    {
        workspace.Write("plan.csv", Written());
        workspace.Write("released.csv", WithoutCodes(Written()));
        PlanFile.Write([shop.Plan()], workspace.PathOf("plans.json"));
        var today = Sawing("start=2026-03-03T08:00", $"units.time={unit}").Scenario;

        var operations = PlanFile.Read(workspace.PathOf(name), today).Plans[0];

        Assert.Equal([first, second, third], operations.Where(each => each.Service == "saw").Select(each => each.Start));
    }

    [Theory]
    [InlineData("007", "7")]
    [InlineData("1.10", "1.1")]
    [InlineData("400012345678", "4.00012E+11")]
    [InlineData("1E5", "1.00E+05")]
    [InlineData("1-2", "02-Jan")]
    [InlineData("3/4", "04.03.2026")]
    [InlineData("MAR1", "Mar-01")]
    [InlineData("true", "TRUE")]
    [InlineData("=1+1", "'=1+1")]
    public void An_id_that_a_spreadsheet_has_changed_is_found_again(string id, string shown)
    {
        shop = Shop.Of($$"""{ services: [m], orders: [{ id: "{{id}}", steps: [{ id: s, on: "m 1" }] }] }""");

        Assert.Equal(id, Read($"order,step,service,start\n{shown},s,m,0").Plans[0].Single().Order);
    }

    [Fact]
    public void Ids_that_a_spreadsheet_has_made_alike_are_told_apart_by_what_was_written()
    {
        const string Order = """steps: [{ id: s, on: "m 1" }]""";
        shop = Shop.Of($$"""{ services: [m], orders: [{ id: "400012345678", {{Order}} }, { id: "400012345679", {{Order}} }] }""")
            .Planned("400012345679/s m", "400012345678/s m");
        var csv = Regex.Replace(Written(), "(?m)^40001234567.", "4.00012E+11");

        Assert.Equal(shop.Plan().Operations, Read(csv).Plans[0]);
        Assert.Contains("cell A2: \"4.00012E+11\" may be 400012345678 or 400012345679", Refusal(WithoutCodes(csv)));
    }

    [Fact]
    public void A_new_service_drops_the_unit_the_option_and_the_helpers_of_the_old()
    {
        shop = Shop.Of(
                """
                services: [{ id: pool, capacity: 2 }, lone, anna]
                orders:
                  - { id: A, steps: [{ id: s, on: "pool 5" }] }
                  - id: B
                    steps:
                      - id: s
                        options:
                          - { service: pool, time: 1, with: [anna] }
                          - { service: pool, time: 9 }
                          - { service: lone, time: 2 }
                """
            )
            .Planned("A/s pool 0 5", "B/s pool 0 1");
        Assert.Contains("B,s,pool,0,1,,2,,,anna,0,", Written());

        var plan = Read(Written().Replace("B,s,pool", "B,s,lone")).ToPlan(Problem.From(shop.Scenario), 0);

        Assert.Contains(new Operation("B", "s", "lone", 0) { End = 2 }, plan.Operations);
        Assert.Contains("cell C3: B/s cannot keep its helpers on lone", Assert.Single(notes));
    }

    [Fact]
    public void A_step_joins_a_batch_by_its_start_and_number_and_leaves_it_by_its_start()
    {
        shop = Shop.Of(
                """
                services: [{ id: oven, batch: 2 }]
                products: [{ id: p, steps: [{ id: s, on: "oven 4" }] }]
                orders: [{ id: A, product: p }, { id: B, product: p }, { id: C, product: p }]
                """
            )
            .Planned("A/s oven 0", "B/s oven 0", "C/s oven 4");
        var csv = Written().Replace("B,s,oven,0,", "B,s,oven,4,").Replace("C,s,oven,4,8,,,,,2,", "C,s,oven,0,8,,,,,1,");

        Assert.Equal("A/s oven 0, B/s oven 4, C/s oven 0", Turns(Read(csv)));
    }

    [Fact]
    public void A_code_that_was_changed_is_refused() =>
        Assert.Contains("cell J2: this code is the program's own", Refusal(Written().Replace(",v1_", ",v2_")));

    internal static Shop Sawing(params string[] settings) =>
        Shop.Of(Saws, settings).Planned("A/cut saw", "A/pack bench", "B/cut saw", "C/cut saw");

    private static string WithoutCodes(string csv) => Regex.Replace(csv, ",(as_written|v1_.*)", "");

    private static string Csv(Plan plan)
    {
        using var stream = new MemoryStream();
        CsvTable.Write(stream, ResultTables.EditablePlan(plan, plan.Problem.Scenario));
        return System.Text.Encoding.UTF8.GetString(stream.ToArray());
    }

    private string Written() => Csv(shop.Plan());

    private PlanFile Read(string csv) =>
        PlanFile.Read(workspace.Write("plan.csv", csv), shop.Scenario, new ReadOptions { Note = notes.Add });

    private string Refusal(string csv) => Assert.Throws<InputException>(() => Turns(Read(csv))).Message;

    private string Turns(PlanFile file)
    {
        var turns = file.ToPlan(Problem.From(shop.Scenario), 0)
            .Operations.Select(each => FormattableString.Invariant($"{each.Order}/{each.Step} {each.Service} {each.Start}"));
        return string.Join(", ", turns.Order(StringComparer.Ordinal));
    }
}
