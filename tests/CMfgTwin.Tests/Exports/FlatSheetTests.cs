namespace CMfgTwin.Tests;

/// <summary>One sheet for everything, and sheets under other names than ours.</summary>
public sealed class FlatSheetTests : IDisposable
{
    private const string Flat = "order,part,qty,operation,machine,time,due";

    private readonly Export export = new();

    public void Dispose() => export.Dispose();

    [Theory]
    [InlineData("orders", "", "W1,shaft,5,turn,L1,1,20|W1,shaft,5,grind,G1,1,20")]
    [InlineData("routes", "", "W1,shaft,5,turn,L1,1,20|,,,grind,G1,1,")]
    [InlineData("Sheet1", "Sheet1.csv", "W1,shaft,5,turn,L1,1,20|W1,shaft,5,grind,G1,1,20|Total,,10,,,2,")]
    public void One_sheet_holds_the_orders_and_their_steps(string name, string path, string rows)
    {
        var order = export.With(name, $"{Flat}|{rows}").Read(path).Orders.Single();

        Assert.Equal(("W1", "shaft", 5, 20), (order.Id, order.Product, order.Quantity, order.Due));
        Assert.Equal(10, export.Makespan(path));
        Assert.Empty(export.Warnings);
    }

    [Fact]
    public void Orders_of_one_product_keep_their_own_steps() =>
        Assert.Equal(5 + 15, export.With("orders", Flat + "|W1,shaft,5,turn,L1,1,|W2,shaft,5,turn,L1,3,").Makespan());

    [Fact]
    public void Each_step_may_have_a_quantity_and_a_date_of_its_own()
    {
        export.With("orders", Flat + "|W1,shaft,6,turn,L1,1,10|W1,shaft,5,grind,G1,2,20");

        Assert.Equal((6 + 10, 20), (export.Makespan(), export.Read().Orders[0].Due));
        Assert.Equal([6, 5], export.Read().Products[0].Steps.Select(step => step.Pieces));
        export.AssertWarned("cell G3", "of its last step");
    }

    [Fact]
    public void A_steps_own_pieces_count_for_it_alone_in_the_plan_the_checker_and_the_twin()
    {
        // Packing loses half, so 20 frames are welded, in 20 h. Their 80 legs take 40 h, and packing 20 h.
        var shop = Shop.Of(
            """
            services: [A]
            orders:
              - id: o
                quantity: 10
                steps:
                  - { id: weld, on: "A 1" }
                  - { id: legs, pieces: 4, on: "A 0.5" }
                  - { id: pack, yield: 0.5, on: "A 1" }
            """
        );
        var plan = shop.Solve().Plans[0];

        Assert.Equal([20, 60, 80], plan.Operations.Select(operation => operation.End));
        Assert.True(PlanChecker.Check(shop.Scenario, plan.Operations).IsValid);
        Assert.Equal(80, shop.Keep().Makespan());
    }

    [Fact]
    public void A_lot_that_is_split_between_machines_is_refused() =>
        Assert.Contains("cell C3", export.With("orders", Flat + "|W1,shaft,60,turn,L1,1,|W1,shaft,40,turn,L2,1,").Errors());

    [Fact]
    public void Only_the_operations_that_are_open_are_planned()
    {
        export.With("orders", Flat + ",status|W1,shaft,5,turn,L1,1,,done|W1,shaft,5,grind,G1,2,,open|W2,pin,9,grind,G1,9,,done");

        Assert.Equal(("W1", 10), (export.Read().Orders.Single().Id, export.Makespan()));
    }

    [Theory]
    [InlineData("订单", "工艺路线")]
    [InlineData("Work Orders 2026-03-02", "Operations")]
    [InlineData("Sheet1", "Sheet2")]
    public void Tables_are_found_under_other_names(string orders, string routes)
    {
        export.With(orders, "订单号,产品,数量,交期|W1,轴,5,20").With(routes, "产品,工序,设备,工时|轴,车,L1,1");

        Assert.Equal(5, export.Makespan());
        export.AssertNoted($"\"{routes}\" is read as routes");
    }

    [Fact]
    public void A_table_with_our_name_goes_before_one_with_a_usual_name()
    {
        export
            .With("orders", "id,product,qty|W1,p,5")
            .With("jobs", "id,product,qty|W9,p,99")
            .With("routes", "product,step,machine,time|p,s,A,1");

        Assert.Equal(5, export.With("equipment", "equipment,bought|B,2019").Makespan());
    }

    [Fact]
    public void A_log_is_no_flat_sheet() =>
        Assert.Contains("cmfgtwin fit", export.With("log", "order,step,machine,start,end|W1,turn,L1,1,2").Errors("log.csv"));
}
