using System.Text.Json.Nodes;
using CMfgTwin.Live;

namespace CMfgTwin.Tests;

public class LiveArrivalTests
{
    [Fact]
    public void A_simulated_shop_reports_its_ordinary_arrivals_with_their_terms()
    {
        var shop = Shop.Of(
            """
            services: [m]
            products: [{ id: p, steps: [{ id: s, on: "m 1" }] }]
            disruptions: { arrivals: [{ id: new, every: 10, until: 25, products: { p: 1 }, quantity: 3, due_in: 5 }] }
            """
        );
        var batches = new List<string>();
        Replication.Run(shop.Plan(), Policy.Keep, seed: 1, 0, [new EventSender("e", batches.Add)], default);
        var events = batches.SelectMany(batch => JsonNode.Parse(batch).AsArray()).Select(report => report.AsObject()).ToList();
        events.ForEach(report => report.Remove("id"));

        var live = new FollowedShop(shop).Hear([.. events.Select(report => report.ToJsonString()[1..^1])]);

        // They come at 10 and 20, are due 5 later, and take 3 × 1.
        Assert.Equal(
            ["new#1 15 13", "new#2 25 23"],
            live.State()["orders"].AsArray().Select(order => $"{order["id"]} {order["due"]} {order["completion"]}")
        );
        Assert.False((bool)events[0]["order"]["urgent"]);
    }
}
