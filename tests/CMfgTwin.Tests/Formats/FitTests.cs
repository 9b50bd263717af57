using MathNet.Numerics.Distributions;

namespace CMfgTwin.Tests;

public sealed class FitTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task Rows_are_merged_or_set_aside_with_their_reasons()
    {
        var (run, scenario) = await Fit(
            """
            Job No;Operation;Machine;Start Time;End Time;Qty;Type
            1;cut - M1;M1;2026-03-02 07:00;2026-03-02 08:00;4;S
            1;cut - M1;M1;2026-03-02 08:00;2026-03-02 09:00;4;D
            1;cut - M1;M1;2026-03-02 08:00;2026-03-02 09:00;4;D
            ;;M1;2026-03-02 09:00;2026-03-02 09:30;;B
            1;CUT - M1;m1;2026-03-02 10:00;2026-03-02 11:00;4;D
            1;pack;P;2026-03-02 12:00;2026-03-02 13:00;4;D
            1;pack;P;2026-03-02 15:00;2026-03-02 14:00;4;D
            2;pack;P;2026-03-02 15:00;;4;D
            """
        );
        var cut = scenario.Services[0].Offers["cut"];
        var outage = scenario.Disruptions.Outages.Single();

        Assert.Equal((0.5, 1, 3, 0.5), (cut.Time.Nominal, cut.FixedTime, outage.EveryBusy.Nominal, outage.Duration.Nominal));
        Assert.Equal(["cut", "pack"], scenario.Products.Single().Steps.Select(step => step.Needs));
        Assert.All([@"duplicate.*\b4\b", @"ends before it starts\s+8", @"no start or no end\s+9", @"one more row.*3, 6"], line =>
            Assert.Matches(line, run.Output)
        );
    }

    [Theory]
    [InlineData("lognormal", 3.0802)]
    [InlineData("weibull", 4.4649)]
    [InlineData("normal", 10)]
    public async Task A_distribution_is_found_again_and_its_interval_holds_later(string form, double mean)
    {
        var random = new Random(1);
        IContinuousDistribution law = form switch
        {
            "lognormal" => new LogNormal(1, 0.5, random),
            "weibull" => new Weibull(3, 5, random),
            _ => new Normal(10, 1, random),
        };
        var (run, scenario) = await Fit(
            string.Join(
                '\n',
                Enumerable
                    .Range(0, 8000)
                    .Select(row =>
                        FormattableString.Invariant(
                            $"{row},s,A,{100 * row},{100 * row + (1 + row % 3) * law.Sample()},{1 + row % 3}"
                        )
                    )
                    .Prepend("order,step,service,start,end,quantity")
            ),
            "--until",
            "400000",
            "--json"
        );
        var time = scenario.Services[0].Offers["s"].Time;

        Assert.Equal(form, time.Form.Name);
        Assert.Equal(mean, time.Nominal, tolerance: 0.1);
        Assert.Equal(
            0.9,
            double.Parse(System.Text.RegularExpressions.Regex.Matches(run.Output, @"0\.[89]\d*")[^1].Value),
            tolerance: 0.025
        );
    }

    [Theory]
    [InlineData("order,step,service,start,end\n1,s,A,03/04/2026 08:00,03/04/2026 09:00", "cell D2.*--dates")]
    [InlineData("order,step,who,start,end\n1,s,A,1,2", "--column service=NAME, out of: order, step, who")]
    [InlineData("order,step,service,start,end\n1,s,A,2,2", "no row gives a time.*lasts no time")]
    public async Task A_log_that_cannot_be_used_is_refused(string log, string cause)
    {
        var run = await workspace.Run("fit", workspace.Write("log.csv", log));

        Assert.Equal(2, run.Code);
        Assert.Matches(cause, run.Error);
    }

    [Fact]
    public async Task The_real_log_gives_a_scenario_that_runs()
    {
        var (run, scenario) = await Fit(File.ReadAllText(Repository.Benchmark("logs/Production_Data.csv")));

        Assert.Matches(@"lasts no time.* 9\s", run.Output);
        Assert.Equal(
            (31, 1),
            (scenario.Services.Count, scenario.Services.Single(service => service.Id == "Packing").Offers["Packing"].FixedTime)
        );
        Assert.Equal(
            0,
            (
                await workspace.Run(
                    "run",
                    workspace.PathOf("fitted.yaml"),
                    "--evaluations",
                    "200",
                    "--replications",
                    "5",
                    "--policy",
                    "keep"
                )
            ).Code
        );
    }

    private async Task<(Outcome, Scenario)> Fit(string log, params string[] options)
    {
        var run = await workspace.Run([
            "fit",
            workspace.Write("log.csv", log),
            "--out",
            workspace.PathOf("fitted.yaml"),
            .. options,
        ]);
        Assert.True(run.Code == 0, run.Error);
        return (run, ScenarioFile.Read(workspace.PathOf("fitted.yaml")));
    }
}
