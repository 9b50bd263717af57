using System.Text.Json;

namespace CMfgTwin.Formats;

/// <summary>Materials in a file.</summary>
internal static class MaterialFormat
{
    public static Material Read(Fields keys, TimeReader times) =>
        new(keys.Id())
        {
            Stock = keys["stock"].Number() ?? 0,
            Receipts = keys["receipts"].Maps(receipt => ReadReceipt(receipt, times)),
            LeadTime = EstimateFormat.Read(keys["lead_time"]),
        };

    public static void WriteMaterial(this Utf8JsonWriter json, Material material, TimeWriter times)
    {
        json.WriteString("id", material.Id);
        json.WriteIfGiven("stock", material.Stock, assumed: 0);
        json.WriteAny("receipts", material.Receipts, receipt =>
        {
            times.WriteEstimate("at", receipt.At);
            json.WriteNumber("quantity", receipt.Quantity);
        });
        json.WriteEstimate("lead_time", material.LeadTime);
    }

    private static Receipt ReadReceipt(Fields keys, TimeReader times) =>
        new(
            EstimateFormat.ReadInstant(keys["at"].Required("20"), times.Instant) ?? 0,
            keys["quantity"].Required("100").Number() ?? 0
        );
}
