namespace CMfgTwin.Tests;

public sealed class EventLogTests : IDisposable
{
    private const string Header = "case,activity,resource,lifecycle,timestamp\n";

    private readonly LogReading reading = new();

    public void Dispose() => reading.Dispose();

    [Fact]
    public void Starts_and_ends_are_paired_and_a_pause_is_left_out()
    {
        var log = reading.Read(
            Xes(
                """<string key="Part" value="shaft"/><int key="Quantity" value="12"/>""",
                Event("turn", "schedule", "05:00"),
                Event("turn", "start", "06:00"),
                Event("turn", "suspend", "07:00"),
                Event("turn", "resume", "09:00"),
                Event("turn", "COMPLETE", "10:00"),
                Event("pack", "complete", "11:00")
            )
        );

        Assert.Equal(["W1 turn M 02 06:00-02 07:00", "W1 turn M 02 09:00-02 10:00"], LogReading.Show(log, log.Reports));
        Assert.Equal(["W1 pack M 02 11:00-02 11:00"], LogReading.Show(log, log.Scans));
        Assert.All(log.Reports, row => Assert.Equal(("shaft", 12), (log.Products[row.Product], row.Quantity)));
        Assert.Equal(LogReading.Utc("2026-03-02T05:00"), log.Reports[0].Start);
    }

    [Fact]
    public void Instances_tell_apart_two_runs_at_once()
    {
        static string Of(string instance) => $"""<string key="concept:instance" value="{instance}"/>""";

        Assert.Equal(
            ["W1 bake M 02 06:00-02 10:00", "W1 bake M 02 07:00-02 08:00"],
            reading.Rows(
                Xes(
                    "",
                    Event("bake", "start", "06:00", Of("a")),
                    Event("bake", "start", "07:00", Of("b")),
                    Event("bake", "complete", "08:00", Of("b")),
                    Event("bake", "complete", "10:00", Of("a"))
                )
            )
        );
    }

    [Fact]
    public void An_event_may_carry_both_its_times_and_be_packed()
    {
        const string Own = """
            <date key="Start Timestamp" value="2026-03-02T06:00:00.000+01:00"/>
            <date key="Complete Timestamp" value="2026-03-02T08:00:00.000+01:00"/>
            """;
        var log = reading
            .Open(reading.Write("log.xes.gz", LogReading.Gzip(Xes("", Event("turn", "complete", "06:00", Own)))))
            .Log;

        Assert.Equal(["W1 turn M 02 06:00-02 08:00"], LogReading.Show(log, log.Reports));
    }

    [Fact]
    public void Attributes_can_be_named_and_nested_ones_do_not_count()
    {
        const string Cell = """<string key="cell" value="C7"><string key="cell" value="nested"/></string>""";
        reading.Options = reading.Options with
        {
            Columns = new Dictionary<LogRole, string> { [LogRole.Service] = "cell", [LogRole.Quantity] = "size" },
        };
        var log = reading.Read(
            Xes(
                """<float key="size" value="1.250"/>""",
                Event("turn", "start", "06:00", Cell),
                Event("turn", "complete", "08:00")
            )
        );

        Assert.Equal(["W1 turn C7 02 06:00-02 08:00"], LogReading.Show(log, log.Reports));
        Assert.Equal(1.25, log.Reports[0].Quantity);
    }

    [Theory]
    [InlineData("UTF-8", "utf-16")]
    [InlineData("UTF-8", "iso-8859-1")]
    [InlineData("ISO-8859-1", "iso-8859-1")]
    public void Text_is_read_as_it_is_declared_or_as_an_editor_saved_it(string declared, string saved)
    {
        var text = Xes("", Event("Fräsen", "start", "06:00"), Event("Fräsen", "complete", "08:00")).Replace("UTF-8", declared);
        var encoding = System.Text.Encoding.GetEncoding(saved);

        Assert.Equal(
            "Fräsen",
            reading.Open(reading.Write("log.xes", [.. encoding.Preamble, .. encoding.GetBytes(text)])).Log.Steps[0]
        );
    }

    [Fact]
    public void Ends_alone_are_refused_with_the_cause() =>
        Assert.Contains(
            "not when they started",
            reading.Refusal(Xes("", Event("a", "complete", "06:00"), Event("b", "", "08:00")))
        );

    [Theory]
    [InlineData("<?xml version=\"1.0\"?>\n<table/>", "not an XES log")]
    [InlineData("<log>\n<trace>\n<event>", "log:3:.*cut short")]
    [InlineData("<log/>", "no events")]
    [InlineData("", "is empty")]
    [InlineData(
        "<!DOCTYPE log [<!ENTITY a \"b\">]><log><trace><event><string key=\"k\" value=\"&a;\"/></event></trace></log>",
        "'a'"
    )]
    [InlineData("case,activity,resource,timestamp\n1,a,M,2026-03-02 06:00", "one time in a row.*--column")]
    public void What_is_no_usable_event_log_is_refused(string text, string cause) => Assert.Matches(cause, reading.Refusal(text));

    [Fact]
    public void An_endless_element_is_refused() =>
        Assert.Contains("longer than 4 MB", reading.Refusal($"<log><string value=\"{new string('x', 5 << 20)}"));

    [Fact]
    public void Events_of_a_table_are_paired_by_service_in_whatever_order_they_stand() =>
        // At 08:00 one run on A ends and the next begins.
        Assert.Equal(
            ["1 cut A 02 06:00-02 08:00", "1 cut B 02 07:00-02 07:30", "1 cut A 02 08:00-02 09:00"],
            reading.Rows(
                $"""
                {Header}1,cut,A,complete,2026-03-02 09:00
                1,cut,A,start,2026-03-02 08:00
                1,cut,A,complete,2026-03-02 08:00
                1,cut,B,complete,2026-03-02 07:30
                1,cut,B,start,2026-03-02 07:00
                1,cut,A,start,2026-03-02 06:00
                """
            )
        );

    [Fact]
    public void Runs_that_overlap_on_one_service_cover_all_their_time() =>
        Assert.Equal(
            [(1, 8), (2, 4)],
            reading
                .Read($"{Header}1,cut,A,start,1\n1,cut,A,start,2\n1,cut,A,complete,4\n1,cut,A,complete,8")
                .Reports.Select(row => (row.Start / 3600, row.End / 3600))
                .Order()
        );

    [Fact]
    public void A_start_whose_end_is_missing_does_not_take_a_later_one()
    {
        var log = reading.Read(
            """
            order,step,machine,event,time
            1,cut,A,start,2026-03-02 06:00
            1,cut,A,start,2026-03-09 06:00
            1,cut,A,end,2026-03-09 07:00
            2,cut,A,start,2026-03-09 07:00
            2,cut,A,ate_abort,2026-03-09 08:00
            3,cut,A,start,2026-03-09 08:00
            """
        );

        Assert.Equal(["1 cut A 09 06:00-09 07:00"], LogReading.Show(log, log.Reports));
        Assert.Equal([2, 7], log.Remarks["set aside: it starts and never ends"].Lines);
        Assert.Equal([6], log.Remarks["set aside: it was aborted"].Lines);
    }

    private static string Xes(string traceAttributes, params string[] events) =>
        $"""
            <?xml version="1.0" encoding="UTF-8"?>
            <log xes.version="1.0" xmlns="http://www.xes-standard.org/">
            <global scope="event"><string key="concept:name" value="__INVALID__"/></global>
            <string key="concept:name" value="invented"/>
            <trace><string key="concept:name" value="W1"/>
            {string.Join('\n', events)}
            {traceAttributes}</trace>
            </log>
            """;

    private static string Event(string step, string transition, string time, string more = "") =>
        $"""
            <event><string key="concept:name" value="{step}"/><string key="org:resource" value="M"/>{more}
            <string key="lifecycle:transition" value="{transition}"/>
            <date key="time:timestamp" value="2026-03-02T{time}:00.000+01:00"/></event>
            """;
}
