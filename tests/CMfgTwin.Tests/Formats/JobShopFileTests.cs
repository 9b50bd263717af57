namespace CMfgTwin.Tests;

public class JobShopFileTests
{
    [Theory]
    [InlineData("2 2 1.5\n2 2 1 3 2 5 1 2 4\n1 1 1 6\n")]
    [InlineData("2\t2\n2  2 1 3 2 5\n   1 2 4\n\n1 1 1 6")]
    [InlineData("# machines from zero\n2 2\n2 2 0 3 1 5 1 1 4\n1 1 0 6\n")]
    public void Jobs_steps_and_machines_get_their_standard_names(string text)
    {
        var scenario = ScenarioFile.Parse(text, "tiny.fjs");

        Assert.Equal(["M1", "M2"], scenario.Services.Select(service => service.Id));
        Assert.Equal(
            ["J1/1 M1 3", "J1/1 M2 5", "J1/2 M2 4", "J2/1 M1 6"],
            scenario.Orders.SelectMany(order =>
                order.Steps.SelectMany(step =>
                    step.Options.Select(option => $"{order.Id}/{step.Id} {option.Service} {option.Offer.Time.Nominal}")
                )
            )
        );
    }

    [Theory]
    [InlineData("2 2\n1 1 1 3\n1 1 2", "tiny.fjs:3:6: expected a time for job 2, operation 1, but the file ends")]
    [InlineData("1 2\n1 1 3 3", "tiny.fjs:2:5: expected a machine for job 1, operation 1, at most 2")]
    [InlineData("1 2\n1 1 1 x", "tiny.fjs:2:7: expected a time")]
    [InlineData("1 2\n1 1 1 -3", "tiny.fjs:2:7: orders[J1].steps[1].options[0].time: -3 is negative")]
    [InlineData("1 2\n1 0", "tiny.fjs:2:3: expected the number of machines for job 1, operation 1, at least 1")]
    [InlineData("1 2\n1 1 1 3\n7", "tiny.fjs:3:1: there is more here")]
    [InlineData("1 2\n1 2 0 3 2 3", "Count them from 0 or from 1 throughout")]
    [InlineData("2000000000 2\n1 1 1 3", "the file ends")]
    public void A_damaged_file_is_refused_with_its_place(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => ScenarioFile.Parse(text, "tiny.fjs")).Message);

    [Fact]
    public void Every_public_instance_has_the_size_that_its_table_states()
    {
        foreach (var row in File.ReadLines(Repository.Benchmark("fjsp/bounds.csv")).Skip(1).Select(line => line.Split(',')))
        {
            var scenario = ScenarioFile.Read(Repository.Benchmark("fjsp/" + row[0]));

            Assert.Equal(
                string.Join(',', row[1..4]),
                $"{scenario.Orders.Count},{scenario.Services.Count},{scenario.Orders.Sum(order => order.Steps.Count)}"
            );
        }
    }

    [Theory]
    [InlineData("fjsp/dialects/zero-based_mk01.txt", "fjsp/brandimarte/Mk01.fjs")]
    [InlineData("fjsp/dialects/zero-based-three-header_mfjs01.txt", "fjsp/fattahi/MFJS01.fjs")]
    [InlineData("fjsp/dialects/two-header_mk08.data", "fjsp/brandimarte/Mk08.fjs")]
    [InlineData("fjsp/dialects/crlf-tabs-int_Mk01.fjs", "fjsp/brandimarte/Mk01.fjs")]
    [InlineData("fjsp/dialects/crlf-tabs-float_Mk02.fjs", "fjsp/brandimarte/Mk02.fjs")]
    [InlineData("fjsp/dialects/wrapped_Mk01.txt", "fjsp/brandimarte/Mk01.fjs")]
    [InlineData("fjsp/dialects/unused-machines_Mk06.fjs", "fjsp/brandimarte/Mk06.fjs")]
    [InlineData("fjsp/dialects/operation-graph_mk01.txt", "fjsp/brandimarte/Mk01.fjs")]
    [InlineData("jsp/taillard/ft06.txt", "jsp/standard/ft06.txt")]
    [InlineData("jsp/taillard/ta71.txt", "jsp/standard/ta71.txt")]
    [InlineData("jsp/taillard/tai15_15_ten-instances.txt", "jsp/standard/ta01.txt", 1)]
    public void A_dialect_reads_as_its_clean_twin(string dialect, string twin, int? instance = null) =>
        Assert.Equal(
            Choices(ScenarioFile.Read(Repository.Benchmark(twin))),
            Choices(ScenarioFile.Read(Repository.Benchmark(dialect), new ReadOptions { Instance = instance }))
        );

    [Theory]
    [InlineData("fjsp/dialects/damaged-trailing_edata-orb7.fjs", ".fjs:11:")]
    [InlineData("jsp/taillard/tai15_15_ten-instances.txt", "holds 10 instances. Pick one with --instance")]
    public void A_public_file_is_never_half_read(string file, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => ScenarioFile.Read(Repository.Benchmark(file))).Message);

    [Fact]
    public async Task Real_doubt_is_settled_by_an_option()
    {
        // One operation of 3 h; or one of 1 h and then one of 3 h.
        using var workspace = new Workspace();
        var path = workspace.Write("tiny.txt", "1 2\n1 1 0 3\n");

        Assert.Contains("as fjs or as or_library", (await workspace.Run("plan", path)).Error);
        Assert.Contains("makespan: 3 h", (await workspace.Run("plan", path, "--format", "fjs")).Output);
        Assert.Contains("makespan: 4 h", (await workspace.Run("plan", path, "--format", "or-library")).Output);
    }

    [Fact]
    public void A_fuzzy_shop_takes_its_late_orders_and_its_layout()
    {
        using var workspace = new Workspace();
        var options = new ReadOptions
        {
            LateOrders = workspace.Write("new.txt", "1 2 3\r1 [8, 30]\r1 1,1,1 2,2,2\r"),
            LateAt = 12,
            Layout = workspace.Write("layout.txt", "0 1 2\n3 0 4\n5 6 0\n"),
        };

        var scenario = ScenarioFile.Read(workspace.Write("shop.txt", "1 2 3\n1 [8, 9]\n1 5,8,11 4,7,9\n[1.5, 2]\n"), options);

        var (order, late) = (scenario.Orders[0], scenario.Disruptions.UrgentOrders[0]);
        Assert.Equal((9, 4, 9), (order.Due, order.Steps[0].Options[1].Offer.Time.Low, order.Steps[0].Options[1].Offer.Time.High));
        Assert.Equal(("J2", 12, 18), (late.Order.Id, late.Timing.At, late.DueIn));
        Assert.Equal(6, scenario.Logistics.Routes.Single(route => route is { From: "M2", To: "M1" }).Trip.Time.Nominal);
    }

    private static string[] Choices(Scenario scenario) =>
        [
            .. scenario
                .Orders.SelectMany(order =>
                    order.Steps.SelectMany(step =>
                        step.Options.Select(option =>
                            $"{order.Id}/{step.Id} {step.After} {option.Service} {option.Offer.Time.Nominal}"
                        )
                    )
                )
                .Order(),
        ];

    [Fact]
    public void Reading_allocates_in_proportion_to_the_file()
    {
        static long BytesFor(int jobs)
        {
            var text = $"{jobs} 2\n" + string.Concat(Enumerable.Repeat("2 2 1 3 2 5 1 2 4\n", jobs));
            var before = GC.GetAllocatedBytesForCurrentThread();
            ScenarioFile.Parse(text, "many.fjs");
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.InRange(BytesFor(1000), 0, 15 * BytesFor(100));
    }
}
