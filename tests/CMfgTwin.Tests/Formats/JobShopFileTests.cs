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
            scenario.Orders.SelectMany(order => order.Steps.SelectMany(step => step.Options.Select(option => $"{order.Id}/{step.Id} {option.Service} {option.Offer.Time.Nominal}"))));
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

            Assert.Equal(string.Join(',', row[1..4]), $"{scenario.Orders.Count},{scenario.Services.Count},{scenario.Orders.Sum(order => order.Steps.Count)}");
        }
    }
}
