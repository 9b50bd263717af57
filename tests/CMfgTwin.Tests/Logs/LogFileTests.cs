namespace CMfgTwin.Tests;

public sealed class LogFileTests : IDisposable
{
    private const string Header = "order,step,machine,start,end\n";
    private const string OneRow = "W1,turn,L1,2026-03-02 06:00,2026-03-02 08:00\n";

    private readonly LogReading reading = new();

    public void Dispose() => reading.Dispose();

    [Theory]
    [InlineData("work log,work log,work log,work log,work log\n工单编号,工序名称,设备机台,报工开始时间,报工结束时间")]
    [InlineData("生产报工明细\n工单:,全部\n\n生产订单号,工序,工作中心编码,实际开工时间,实际完工时间")]
    [InlineData("Auftragsnummer,Vorgang,Arbeitsplatz,Ist-Beginn,Ist-Ende")]
    [InlineData("ProdOrderNo,OperationDescription,WorkCenterId,ActualStartDate,ActualFinishDate")]
    [InlineData("case:concept:name,concept:name,org:resource,start_timestamp,time:timestamp")]
    [InlineData("MO,Process,Line,time_start,time_end")]
    public void Usual_headings_are_found_below_titles(string top) =>
        Assert.Equal(["W1 turn L1 02 06:00-02 08:00"], reading.Rows($"{top}\n{OneRow}"));

    [Fact]
    public void What_happened_goes_before_what_was_planned_and_a_steps_name_before_its_number() =>
        Assert.Equal(
            ["W1 turn L1 02 06:00-02 08:00"],
            reading.Rows(
                """
                Order date,Order,Operation no,Operation name,Machine name,Machine no,Planned start,Start date,Actual start,End
                2026-01-01,W1,10,turn,Big lathe,L1,2026-03-01 06:00,2026-03-01 07:00,2026-03-02 06:00,2026-03-02 08:00
                """
            )
        );

    [Fact]
    public void Unknown_headings_are_listed_and_not_the_title() =>
        Assert.Contains("out of: a, b, c, d, e", reading.Refusal($"report,report,report,report,report\na,b,c,d,e\n{OneRow}"));

    [Theory]
    [InlineData("Start date,Start time,End date,End time", "2026-03-02,22:00,2026-03-03,01:30")]
    [InlineData("Date,From,To", "02.03.2026,22:00,01:30")]
    [InlineData("报工日期,开始时间,结束时间", "2026-03-02 00:00:00,22:00:00,1:30:00")]
    public void Days_and_times_may_have_columns_of_their_own(string headings, string cells) =>
        Assert.Equal(["W1 turn L1 02 22:00-03 01:30"], reading.Rows($"order,step,machine,{headings}\nW1,turn,L1,{cells}"));

    [Theory]
    [InlineData("换模", "故障")]
    [InlineData("RÜSTEN", "Störung")]
    public void Set_ups_and_breakdowns_are_marked_in_Chinese_and_German(string setup, string breakdown) =>
        Assert.Equal(
            [ReportKind.Setup, ReportKind.Breakdown],
            reading
                .Read($"order,step,machine,start,end,type\n1,a,M,0,1,{setup}\n,,M,1,2,{breakdown}")
                .Reports.Select(row => row.Kind)
        );

    [Fact]
    public void Quantity_and_pieces_are_both_read()
    {
        var rows = reading.Read("order,step,machine,start,end,qty,pcs\n1,a,M,0,1,10,4\n1,a,M,1,2,10,\n1,a,M,2,3,10,?").Reports;

        Assert.Equal([(10, 4), (10, 0), (10f, float.NaN)], rows.Select(row => (row.Quantity, row.Pieces)));
    }

    [Fact]
    public void A_row_that_lasts_no_time_or_has_only_its_end_is_a_scan()
    {
        var log = reading.Read($"{Header}{OneRow}W1,check,Q,2026-03-02 09:00,2026-03-02 09:00\nW1,pack,,,2026-03-02 10:00");

        Assert.Single(log.Reports);
        Assert.Equal(["W1 check Q 02 09:00-02 09:00", "W1 pack pack 02 10:00-02 10:00"], LogReading.Show(log, log.Scans));
        Assert.Equal([3], log.Remarks["set aside: it lasts no time"].Lines);
    }

    [Fact]
    public void Work_without_a_quantity_counts_and_work_without_a_service_still_shows_its_end()
    {
        var log = reading.Read(
            "order,step,machine,start,end,qty\n1,a,M,0,1,0\n1,a,M,1,2,\n1,b,M,2,3,n/a\n1,c,,3,4,5\n1,d,M,6,5,5"
        );

        Assert.Equal([2, 3], log.Reports.Select(row => row.Line));
        Assert.Equal([(3, 3), (4.0, 4.0)], log.Scans.Select(row => (row.Start / 3600, row.End / 3600)));
    }

    [Fact]
    public void Without_services_each_step_has_its_own()
    {
        reading.Options = reading.Options with { Columns = new Dictionary<LogRole, string> { [LogRole.Service] = "" } };

        Assert.Equal(["W1 turn turn 02 06:00-02 08:00"], reading.Rows(Header + OneRow));
    }

    [Fact]
    public void A_name_is_spelt_as_in_the_earliest_row() =>
        Assert.Equal(
            ["W1 turn L1 02 06:00-02 08:00", "W2 turn L1 09 06:00-09 08:00"],
            reading.Rows($"{Header}W2,TURN,l1,2026-03-09 06:00,2026-03-09 08:00\n{OneRow}")
        );

    [Fact]
    public async Task A_packed_log_is_named_without_both_extensions()
    {
        var path = reading.Write("march.csv.gz", LogReading.Gzip(Header + OneRow));
        var run = await reading.Workspace.Run("fit", path, "--out", reading.Workspace.PathOf("fitted.yaml"));

        Assert.True(run.Code == 0, run.Error);
        Assert.Equal("march", ScenarioFile.Read(reading.Workspace.PathOf("fitted.yaml")).Name);
    }

    [Fact]
    public void Gzip_is_known_by_its_content_and_may_have_several_parts() =>
        Assert.Single(
            reading.Open(reading.Write("log.csv", [.. LogReading.Gzip(Header), .. LogReading.Gzip(OneRow)])).Log.Reports
        );

    [Fact]
    public void Gzip_that_is_cut_anywhere_or_has_a_wrong_sum_is_refused()
    {
        var whole = LogReading.Gzip(Header + OneRow + OneRow.Replace("W1", "W2"));
        byte[] wrongSum = [.. whole[..^8], (byte)~whole[^8], .. whole[^7..]];

        Assert.All(Enumerable.Range(2, whole.Length - 2).Select(length => whole[..length]).Append(wrongSum), bytes =>
            Assert.Contains(
                "cut short or damaged",
                Assert.Throws<InputException>(() => reading.Open(reading.Write("log.gz", bytes))).Message
            )
        );
    }

    [Fact]
    public void Gzip_that_unpacks_beyond_the_limit_is_refused()
    {
        var path = reading.Write("log.gz", LogReading.Gzip(new string('\n', (1 << 20) + 1)));

        Assert.Contains("larger than 1 MB", Assert.Throws<InputException>(() => new FileContent(path, 1)).Message);
    }

    [Fact]
    public void A_character_across_two_blocks_is_no_fault_but_a_bad_byte_behind_them_is_found()
    {
        // 1,200 lines of 1,000 bytes pass the first block of a megabyte.
        var text = Header + string.Concat(Enumerable.Repeat(new string('车', 333) + "\n", 1200));
        var path = reading.Write("log.csv", [.. System.Text.Encoding.UTF8.GetBytes(text), 0xFF]);

        Assert.Contains("log.csv:1202:1", Assert.Throws<InputException>(() => reading.Open(path)).Message);
    }
}
