using System.Text;
using System.Text.Json;

namespace CMfgTwin.Tests;

public class FormatProperties
{
    public static TheoryData<int> Seeds => RandomScenario.Seeds(60);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_scenario_that_is_written_and_read_again_has_the_same_futures(int seed)
    {
        var scenario = new RandomScenario(seed).Create();
        static string Future(Scenario scenario) =>
            JsonSerializer.Serialize(
                Replication.Run(new Shop(scenario).Solve(200).Plans[0], Policy.Reschedule(new MemeticSolver()), 1)
            );
        using var yaml = new MemoryStream();

        ScenarioFile.WriteYaml(scenario, yaml, "");

        Assert.Equal(Future(scenario), Future(ScenarioFile.Parse(Encoding.UTF8.GetString(yaml.ToArray()))));
    }
}
