namespace CMfgTwin.Tests;

public sealed class TermColumnTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task Columns_that_show_another_meaning_than_the_term_stay_unused_and_are_named()
    {
        var scenario = Read(
            "id,product,Weight (kg),height\no,p,250,3",
            "product,step,service,time,rate,yield,field\np,s,A,2,80 €,good,x"
        );
        var notes = (await workspace.Run("check", workspace.Folder)).Error;

        var step = scenario.Products[0].Steps[0];
        Assert.Equal((1, 1, 2), (scenario.Orders[0].Weight, step.Yield, step.Options[0].Offer.Time.Nominal));
        Assert.Contains("Weight (kg) does not count as the key weight, since the key is not counted in kg", notes);
        Assert.Contains("yield does not count as the key yield, since it holds no figures", notes);
        Assert.Contains("leave the time of its row empty", notes);
    }

    [Fact]
    public async Task Terms_are_read_under_their_own_names_with_a_note()
    {
        var scenario = Read("id,product,Weight\no,p,3", "product,step,service,time,yield (%)\np,s,A,2,80");
        var notes = (await workspace.Run("check", workspace.Folder)).Error;

        Assert.Equal((3, 0.8), (scenario.Orders[0].Weight, scenario.Products[0].Steps[0].Yield));
        Assert.Contains("orders.csv: read weight as how many times an order's lateness counts", notes);
        Assert.Contains("routes.csv: read yield as the share of good pieces", notes);
    }

    [Fact]
    public void Terms_are_read_beside_columns_of_the_same_name()
    {
        var scenario = Read(
            "id,product,weight,weight_factor\no,p,250,3",
            "product,step,service,time,rate (pcs/h),yield_share,lot_exponent,fixed_time_low,fixed_time_high\n"
                + "p,s,A,,4,80%,0.5,1,3\np,s,B,2"
        );

        var step = scenario.Products[0].Steps[0];
        var offer = step.Options[0].Offer;
        Assert.Equal((3, 0.8), (scenario.Orders[0].Weight, step.Yield));
        Assert.Equal((4, 0.5, 3), (offer.Rate.Nominal, offer.LotExponent, offer.FixedTimeEstimate.High));
        Assert.Null(step.Options[1].Offer.Rate);
    }

    [Theory]
    [InlineData("product,step,service,rate (pcs/shift)\np,s,A,4", "the unit \"pcs/shift\" cannot be used here")]
    [InlineData("product,step,service,rate (EUR/h)\np,s,A,4", "the unit \"eur/h\" cannot be used here")]
    [InlineData("product,step,service,time,rate\np,s,A,,4\np,s,B,1,4", "both a time and a rate")]
    public void A_rate_that_could_be_misread_is_refused(string routes, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read("id,product\no,p", routes)).Message);

    private Scenario Read(string orders, string routes)
    {
        workspace.Write("orders.csv", orders);
        workspace.Write("routes.csv", routes);
        return ScenarioFile.Read(workspace.Folder);
    }
}
