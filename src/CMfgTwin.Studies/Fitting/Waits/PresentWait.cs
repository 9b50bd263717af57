namespace CMfgTwin.Studies;

/// <summary>
/// The wait that an open order is in. It may be over: the order may be in a queue, or at work in a row that has not ended.
/// </summary>
/// <param name="since">When it began.</param>
/// <param name="now">When the log ends.</param>
/// <param name="next">The likely next steps.</param>
internal sealed class PresentWait(double since, double now, List<NextStep> next)
{
    /// <summary>So many values of a curve are weighed against what the log shows.</summary>
    private const int Weighed = 400;

    public IReadOnlyList<NextStep> Next => next;

    public WaitPlace Place { get; init; }

    /// <summary>The seconds that it has surely lasted.</summary>
    public double Least { get; } =
        Math.Max(0, (next.SelectMany(step => step.Services).Min(service => (double?)service.LastSurelyFree) ?? now) - since);

    /// <summary>So many equally likely instants at which it ends, given that the log shows nothing of the next step.</summary>
    public double[] Ends(WaitCurve curve, int count)
    {
        var waits = curve.ValuesBeyond(Least, Weighed);
        var weights = Array.ConvertAll(waits, wait => ChanceOfNoRow(since + wait));
        var total = weights.Sum();
        if (total <= 0)
            return [.. curve.ValuesBeyond(now - since, count).Select(wait => since + wait)];

        var ends = new List<double>();
        var passed = 0.0;
        foreach (var (wait, weight) in waits.Zip(weights))
        {
            passed += weight / total;
            while (ends.Count < count && (ends.Count + 0.5) / count <= passed)
                ends.Add(since + wait);
        }

        return [.. ends];
    }

    /// <summary>The order may have gone to any usual service, so the busiest explains its silence.</summary>
    private double ChanceOfNoRow(double ready)
    {
        if (ready >= now)
            return 1;
        var chance = next.Sum(step =>
            step.Chance * step.Services.Select(service => service.ChanceOfNoRow(ready)).Append(0).Max()
        );
        return chance == 0 ? 0 : chance / next.Sum(step => step.Chance);
    }
}
