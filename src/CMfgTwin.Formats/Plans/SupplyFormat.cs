using System.Text.Json;

namespace CMfgTwin.Formats;

/// <summary>Which supply feeds which step, in JSON.</summary>
internal static class SupplyFormat
{
    /// <summary>A scenario without materials has no such key.</summary>
    public static void WriteSupplies(this Utf8JsonWriter json, IReadOnlyList<Supply> supplies, Dates? dates) =>
        json.WriteAny("supplies", supplies, supply =>
        {
            json.WriteString("order", supply.Order);
            json.WriteString("step", supply.Step);
            json.WriteIfGiven("pass", supply.Pass);
            json.WriteString("material", supply.Material);
            json.WriteNumber("quantity", supply.Quantity);
            json.WriteString("source", supply.Source.Name());
            json.WriteIfGiven("receipt", supply.Receipt);
            json.WriteIfGiven("made_by", supply.MadeBy);
            json.WriteInstant("at", supply.At, dates);
        });

    public static Supply Read(Fields keys) =>
        new(
            keys["order"].Required("A1").Text() ?? "",
            keys["step"].Required("turn").Text() ?? "",
            keys["material"].Required("bar").Text() ?? "",
            keys["quantity"].Required("10").Number() ?? 0,
            keys["source"].Required("stock").Word<SupplySource>("source") ?? SupplySource.Stock
        )
        {
            Pass = keys["pass"].Count(),
            Receipt = keys["receipt"].Count(),
            MadeBy = keys["made_by"].Text(),
            At = keys["at"].Number(),
        };
}
