using System.Text.Json;

namespace CMfgTwin.Formats;

/// <summary>Writes products, orders and their steps.</summary>
internal sealed class OrderWriter(Utf8JsonWriter json, TimeWriter times)
{
    public void WriteProduct(Product product)
    {
        json.WriteString("id", product.Id);
        json.WriteAttributes(product.Attributes);
        json.WriteObjects("steps", product.Steps, WriteStep);
    }

    public void WriteOrder(Order order)
    {
        json.WriteString("id", order.Id);
        json.WriteIfGiven("product", order.Product);
        json.WriteIfGiven("quantity", order.Quantity, assumed: 1);
        json.WriteAttributes(order.Attributes);
        times.Write("release", order.Release, assumed: 0);
        json.WriteAny("after", order.After);
        times.Write("due", order.Due);
        json.WriteIfGiven("weight", order.Weight, assumed: 1);
        json.WriteIfGiven("late_cost", order.LateCost, assumed: 0);
        times.Write("deadline", order.Deadline);
        json.WriteIfGiven("budget", order.Budget);
        json.WriteIfGiven("min_quality", order.MinQuality);
        json.WriteIfGiven("min_reliability", order.MinReliability);
        if (order.DeclineCost is not null)
            json.WriteBoolean("optional", true);
        json.WriteIfGiven("decline_cost", order.DeclineCost);
        if (order.Steps.Count > 0)
            json.WriteObjects("steps", order.Steps, WriteStep);
    }

    private void WriteStep(Step step)
    {
        json.WriteString("id", step.Id);
        if (step.After is { } after)
            json.WriteValues("after", after, json.WriteStringValue);
        json.WriteIfGiven("needs", step.Needs);
        json.WriteIfGiven("family", step.Family);
        json.WriteAttributes(step.Attributes);
        json.WriteIfGiven("repeat", step.Repeat, assumed: 1);
        if (!step.Split)
            json.WriteBoolean("split", false);
        if (step.Rework is { } rework)
            json.WriteBoolean("rework", rework);
        json.WriteIfGiven("yield", step.Yield, assumed: 1);
        json.WriteIfGiven("pieces", step.Pieces, assumed: 1);
        json.WriteEstimate("wait", step.Wait);
        json.WriteIfGiven("max_wait", step.MaxWait);
        json.WriteIfGiven("overlap", step.Overlap);
        times.Write("release", step.Release, assumed: 0);
        json.WriteIfGiven("size", step.Size, assumed: 1);
        if (step.Uses.Count > 0)
            json.WriteMap("uses", step.Uses.Select(use => (use.Key, use.Value)), json.WriteNumber);
        json.WriteAny("steps", step.Steps, WriteStep);
        json.WriteAny("one_of", step.OneOf, route =>
        {
            json.WriteIfGiven("id", route.Id);
            json.WriteIfGiven("chance", route.Chance);
            json.WriteObjects("steps", route.Steps, WriteStep);
        });
        json.WriteAny("options", step.Options, option =>
        {
            json.WriteString("service", option.Service);
            json.WriteOffer(option.Offer);
        });
    }
}
