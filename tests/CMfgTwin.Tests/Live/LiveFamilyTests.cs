namespace CMfgTwin.Tests;

public class LiveFamilyTests
{
    [Fact]
    public async Task Orders_bring_their_families_to_a_shop_whose_scenario_names_none()
    {
        var shop = Shop.Of(
            """
            services: [{ id: m, setups: [{ time: 5 }] }, n]
            orders: [{ id: A, steps: [{ id: s, on: "n 1" }] }]
            """
        );
        static string Arrival(string family) =>
            $"'type':'order_arrived','order':{{'id':'{family}','steps':[{{'id':'s','family':'{family}',"
            + "'options':[{'service':'m','time':2}]}]}";

        // Red runs until 2, and the change to blue takes 5.
        var live = new FollowedShop(shop).Hear(
            Arrival("red"),
            "'type':'step_started','order':'red','step':'s','service':'m'",
            Arrival("blue")
        );

        Assert.Contains("blue/s m 7", live.Plan());
        Assert.Equal(9, (await live.CompletionOf("blue")).Mean);
    }
}
