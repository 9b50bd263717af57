namespace CMfgTwin.Studies;

/// <summary>
/// Shrinks the levels of some groups, such as the services of a step, toward their common level. How much groups truly
/// differ is unknown, so each possible spread between them counts by its likelihood (a normal model of random effects).
/// </summary>
internal sealed class Levels
{
    /// <summary>Groups clearly differ if the chance that they do not is below this.</summary>
    private const double Unlikely = 0.002;

    /// <summary>Standard deviations of logarithms, from no difference to a factor of 25.</summary>
    public static readonly double[] OfTimes = [0, 0.05, 0.1, 0.2, 0.4, 0.8, 1.6, 3.2];

    private readonly (double Between, Measured Common, double Chance)[] cases;

    /// <param name="groups">At least one.</param>
    /// <param name="spreads">The standard deviations between groups that are equally likely beforehand, the least first.</param>
    public Levels(IReadOnlyCollection<Measured> groups, double[] spreads)
    {
        // A single group says nothing of how groups differ, and the wide spreads would swamp all others.
        var possible = groups.Count > 1 ? spreads : spreads.Where(spread => spread < 1);
        var judged = possible.Select(spread => Judge(groups, spread * spread)).ToList();
        var best = judged.Max(one => one.Likelihood);
        var total = judged.Sum(one => Math.Exp(one.Likelihood - best));
        cases = [.. judged.Select(one => (one.Between, one.Common, Math.Exp(one.Likelihood - best) / total))];
    }

    public bool DifferClearly => cases[0].Chance < Unlikely;

    /// <summary>For a group that was not seen.</summary>
    public Measured OfAnother => Mixed((between, common) => common with { Variance = common.Variance + between });

    /// <summary>For one of the groups.</summary>
    public Measured Of(Measured own) =>
        Mixed((between, common) =>
        {
            var trust = between / (between + own.Variance);
            var variance = trust * own.Variance + (1 - trust) * (1 - trust) * common.Variance;
            return new Measured(common.Value + trust * (own.Value - common.Value), variance);
        });

    /// <summary>The restricted log-likelihood of a variance between the groups.</summary>
    private static (double Between, Measured Common, double Likelihood) Judge(
        IReadOnlyCollection<Measured> groups,
        double between
    )
    {
        var weight = groups.Sum(group => 1 / (group.Variance + between));
        var mean = groups.Sum(group => group.Value / (group.Variance + between)) / weight;
        var misfit = groups.Sum(group =>
            Math.Log(group.Variance + between) + Math.Pow(group.Value - mean, 2) / (group.Variance + between)
        );
        return (between, new Measured(mean, 1 / weight), -(misfit + Math.Log(weight)) / 2);
    }

    private Measured Mixed(Func<double, Measured, Measured> given)
    {
        var parts = Array.ConvertAll(cases, one => (one.Chance, Level: given(one.Between, one.Common)));
        var mean = parts.Sum(part => part.Chance * part.Level.Value);
        return new Measured(mean, parts.Sum(part => part.Chance * (part.Level.Variance + Math.Pow(part.Level.Value - mean, 2))));
    }
}
