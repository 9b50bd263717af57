using System.Collections.Frozen;

namespace CMfgTwin.Formats;

/// <summary>Reads orders and their steps.</summary>
internal sealed class OrderReader(OfferReader offers, TimeReader times)
{
    public static IReadOnlyDictionary<string, string> ReadAttributes(Field map) =>
        map.Entries() is { Count: > 0 } entries
            ? entries.ToDictionary(entry => entry.Value.Path.Key ?? "", entry => entry.Value.Required("red").Text() ?? "")
            : AttributeValues.None;

    /// <summary>Names, each with a number.</summary>
    public static IReadOnlyDictionary<string, double> ReadAmounts(Field map) =>
        map.Entries() is { Count: > 0 } entries
            ? entries.ToDictionary(entry => entry.Value.Path.Key ?? "", entry => entry.Value.Required("1").Number() ?? 0)
            : FrozenDictionary<string, double>.Empty;

    public List<Step> ReadSteps(Field list) => list.List(item => item.Map(ReadStep));

    public Product ReadProduct(Fields keys) =>
        new(keys.Id(), ReadSteps(keys["steps"])) { Attributes = ReadAttributes(keys["attributes"]) };

    public Order ReadOrder(Fields keys) =>
        ReadWithoutDates(keys) with
        {
            Release = times.Instant(keys["release"]) ?? 0,
            Due = times.Due(keys["due"]),
            Deadline = times.Due(keys["deadline"]),
            DeclineCost = ReadDeclineCost(keys["optional"], keys["decline_cost"]),
        };

    public Order ReadWithoutDates(Fields keys) =>
        new(keys.Id())
        {
            Product = keys.InsteadOf("steps", "product").Text(),
            Steps = ReadSteps(keys["steps"]),
            Quantity = keys["quantity"].Number() ?? 1,
            After = keys["after"].OneOrMore(id => id.Text() ?? ""),
            Weight = keys["weight"].Number() ?? 1,
            Attributes = ReadAttributes(keys["attributes"]),
            LateCost = keys["late_cost"].Number() ?? 0,
            Budget = keys["budget"].Number(),
            MinQuality = keys["min_quality"].Number(),
            MinReliability = keys["min_reliability"].Number(),
        };

    private static double? ReadDeclineCost(Field optional, Field cost)
    {
        if (optional.Flag() == true)
            return cost.Required("500").Number() ?? 0;
        if (cost.IsGiven && !optional.IsGiven)
            cost.Reject("only an optional order can be declined. Add optional: true.");
        return null;
    }

    private Step ReadStep(Fields keys) =>
        new(keys.Id())
        {
            Needs = keys.InsteadOf("options", "needs").Text(),
            Options = keys["options"]
                .List(option =>
                    option.Map(terms => new Option(terms["service"].Required("mill-1").Text() ?? "", offers.Read(terms)))
                ),
            After = keys["after"] is { IsGiven: true } after ? after.OneOrMore(id => id.Text() ?? "") : null,
            Steps = ReadSteps(keys["steps"]),
            OneOf = keys["one_of"]
                .List(item =>
                    item.Map(route => new Alternative(ReadSteps(route["steps"]))
                    {
                        Id = route["id"].Text(),
                        Chance = route["chance"].Number(),
                    })
                ),
            Repeat = keys["repeat"].Count() ?? 1,
            Family = keys["family"].Text(),
            Attributes = ReadAttributes(keys["attributes"]),
            Split = keys["split"].Flag() ?? true,
            Rework = keys["rework"].Flag(),
            Yield = keys["yield"].Number() ?? 1,
            Pieces = keys["pieces"].Number() ?? 1,
            Wait = EstimateFormat.Read(keys["wait"]),
            MaxWait = keys["max_wait"].Number(),
            Overlap = keys["overlap"].Number(),
            Release = times.Instant(keys["release"]) ?? 0,
            Size = keys["size"].Number() ?? 1,
            Uses = ReadAmounts(keys["uses"]),
        };
}
