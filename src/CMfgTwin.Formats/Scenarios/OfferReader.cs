namespace CMfgTwin.Formats;

/// <summary>Reads the terms of a service. A rating may be given in parts, which the scenario's rating weights add up.</summary>
internal sealed class OfferReader(Field ratingWeights)
{
    private static readonly string[] Ratings = ["quality", "reliability", "flexibility"];

    private readonly Dictionary<string, Dictionary<string, double>> weights = ratingWeights.Map(keys =>
        Ratings.ToDictionary(rating => rating, rating => ReadWeights(keys[rating]))
    );

    /// <summary>A service's offer may be empty: it then names a skill.</summary>
    public Offer ReadOffered(Field terms) => terms.Node is MapNode { Entries.Count: 0 } ? Offer.Skill : terms.Map(Read);

    public Offer Read(Fields keys) =>
        ReadTimeOrRate(keys) with
        {
            LotExponent = keys["lot_exponent"].Number() ?? 1,
            Cost = EstimateFormat.Read(keys["cost"]) ?? 0,
            FixedTimeEstimate = EstimateFormat.Read(keys["fixed_time"]) ?? 0,
            FixedCost = keys["fixed_cost"].Number() ?? 0,
            Quality = ReadRating(keys, "quality"),
            Reliability = ReadRating(keys, "reliability"),
            Flexibility = ReadRating(keys, "flexibility"),
            With = ReadDemands(keys["with"]),
        };

    /// <summary>A single entry may stand without its list.</summary>
    private static List<Demand> ReadDemands(Field list) =>
        list.Node is MapNode ? [ReadDemand(list with { Path = list.Path.At(0) })] : list.OneOrMore(ReadDemand);

    private static Demand ReadDemand(Field item) =>
        item is { IsGiven: true, Node: ScalarNode }
            ? new Demand { Service = item.Text() }
            : item.Map(keys => new Demand
            {
                Service = keys["service"].Text(),
                Needs = keys.InsteadOf("service", "needs").Text(),
                IsForSetup = keys["during"].Word<During>("time to hold it") == During.Setup,
            });

    private static Offer ReadTimeOrRate(Fields keys)
    {
        var (time, rate) = (keys["time"], keys.InsteadOf("time", "rate"));
        if (!rate.IsGiven)
            return new Offer(EstimateFormat.Read(time.Required("4")) ?? 0);
        if (time.IsGiven)
            rate.Reject("there are both a time and a rate. Keep one of the two.");
        return EstimateFormat.Read(rate) is { } pieces ? Offer.AtRate(pieces) : new Offer(0);
    }

    private static Dictionary<string, double> ReadWeights(Field map)
    {
        var parts = map.Entries().ToDictionary(part => part.Value.Path.Key ?? "", part => Share(part.Value));
        if (parts.Count > 0 && Math.Abs(parts.Values.Sum() - 1) > 1e-6)
        {
            map.Reject(
                FormattableString.Invariant($"the weights add up to {Rounding.Tidy(parts.Values.Sum())}. Make them add up to 1.")
            );
        }

        return parts;
    }

    private static double Share(Field field)
    {
        var share = field.Required("0.5").Number() ?? 0;
        if (share is < 0 or > 1)
            field.Reject(FormattableString.Invariant($"{share} is not between 0 and 1."));
        return Math.Clamp(share, 0, 1);
    }

    /// <summary>Parts without stated weights count equally.</summary>
    private double ReadRating(Fields keys, string rating)
    {
        var field = keys[rating];
        if (field.Node is not MapNode { Entries.Count: > 0 })
            return field.Number() ?? 1;
        return Math.Min(
            1,
            Rounding.Tidy(
                weights[rating].Count == 0
                    ? field.Entries().Average(part => Share(part.Value))
                    : field.Map(parts => weights[rating].Sum(weight => weight.Value * Share(parts[weight.Key])))
            )
        );
    }
}
