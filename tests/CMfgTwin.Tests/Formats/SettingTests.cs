namespace CMfgTwin.Tests;

public class SettingTests
{
    private const string Yaml = """
        services: [A, "B[1]", '"C"', " D "]
        orders: [{ id: o, steps: [{ id: s, on: "A 1" }] }]
        """;

    [Theory]
    [InlineData("""services["B[1]"].capacity=2""", "B[1]")]
    [InlineData("""services["\u0041"].capacity=2""", "A")]
    [InlineData("""services["\"C\""].capacity=2""", "\"C\"")]
    [InlineData("""services["C"].capacity=2""", "\"C\"")]
    [InlineData("services[D].capacity=2", "D")]
    [InlineData("services[+]={ id: E, capacity: 2 }", "E")]
    public void Any_item_can_be_named_and_one_can_be_added(string setting, string id) =>
        Assert.Equal(id, Shop.Of(Yaml, setting).Scenario.Services.Single(service => service.Capacity == 2).Id);
}
