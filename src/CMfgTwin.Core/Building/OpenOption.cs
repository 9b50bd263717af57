namespace CMfgTwin.Core;

/// <summary>One way to do an open step.</summary>
public sealed class OpenOption
{
    internal OpenOption(Problem problem, int step, int option)
    {
        var terms = problem.TermsOf(step, option);
        Service = problem.Model.Network.Services[terms.Service].Id;
        With = [.. terms.Helpers.Select(helper => problem.Model.Network.Services[helper.Service].Id)];
        JoinsBatch = problem.Joins(option);
        Offer = terms.Offer;
        Time = Ticks.ToUnits(problem.Nominal.Duration[option]);
        Cost = Offer.CostFor(Offer.Cost.Nominal, problem.Steps[step].Pieces);
    }

    public string Service { get; }

    /// <summary>The people and tools that it holds, be it for the set-up alone.</summary>
    public IReadOnlyList<string> With { get; }

    /// <summary>
    /// Whether the step joins its service's last batch, if it can.
    /// Otherwise it opens one, on a service with batches.
    /// </summary>
    public bool JoinsBatch { get; }

    /// <summary>Its estimates and ratings, for one piece.</summary>
    public Offer Offer { get; }

    /// <summary>The nominal time of the whole operation.</summary>
    public double Time { get; }

    /// <summary>The nominal cost of the whole operation, without trips and set-ups.</summary>
    public double Cost { get; }
}
