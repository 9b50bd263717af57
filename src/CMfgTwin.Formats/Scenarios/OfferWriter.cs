using System.Text.Json;

namespace CMfgTwin.Formats;

/// <summary>Writes the terms and the attributes that services and steps both have.</summary>
internal static class OfferWriter
{
    public static void WriteOffer(this Utf8JsonWriter json, Offer offer)
    {
        if (offer.IsSkill)
            return;
        json.WriteEstimate(offer.Rate is null ? "time" : "rate", offer.Rate ?? offer.Time);
        json.WriteIfGiven("lot_exponent", offer.LotExponent, assumed: 1);
        json.WriteUnlessZero("cost", offer.Cost);
        json.WriteUnlessZero("fixed_time", offer.FixedTimeEstimate);
        json.WriteIfGiven("fixed_cost", offer.FixedCost, assumed: 0);
        json.WriteIfGiven("quality", offer.Quality, assumed: 1);
        json.WriteIfGiven("reliability", offer.Reliability, assumed: 1);
        json.WriteIfGiven("flexibility", offer.Flexibility, assumed: 1);
        if (offer.With.Count > 0)
            json.WriteValues("with", offer.With, json.WriteDemand);
    }

    public static void WriteTimeAndCost(this Utf8JsonWriter json, Estimate time, Estimate cost)
    {
        json.WriteEstimate("time", time);
        json.WriteUnlessZero("cost", cost);
    }

    public static void WriteAttributes(this Utf8JsonWriter json, IReadOnlyDictionary<string, string> attributes)
    {
        if (attributes.Count > 0)
            json.WriteMap("attributes", attributes.Select(pair => (pair.Key, pair.Value)), json.WriteString);
    }

    private static void WriteDemand(this Utf8JsonWriter json, Demand demand)
    {
        if (demand is { Service: { } id, Needs: null, IsForSetup: false })
        {
            json.WriteStringValue(id);
            return;
        }

        json.WriteStartObject();
        json.WriteIfGiven("service", demand.Service);
        json.WriteIfGiven("needs", demand.Needs);
        json.WriteIfGiven("during", demand.IsForSetup ? During.Setup.Name() : null);
        json.WriteEndObject();
    }

    private static void WriteUnlessZero(this Utf8JsonWriter json, string key, Estimate estimate)
    {
        if (estimate.Maximum != 0)
            json.WriteEstimate(key, estimate);
    }
}
