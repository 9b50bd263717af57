namespace CMfgTwin.Core;

/// <summary>
/// What is left of a running step whose pieces done are stated. It is timed like an operation of its own that starts at
/// the beginning, so the time that the step has taken until then says nothing about it.
/// </summary>
/// <param name="Option">The step's, with the terms of what is left.</param>
/// <param name="Pieces">What those terms count.</param>
/// <param name="WorkBefore">The ticks on its unit's clock that are no part of it.</param>
/// <param name="ShareDone">Of the step's pieces.</param>
internal sealed record Remainder(RecipeOption Option, double Pieces, double WorkBefore, double ShareDone)
{
    /// <summary>In ticks: all the work on the step, if the rest takes its nominal time.</summary>
    public double NominalLength => WorkBefore + Option.Offer.NominalTicks(Pieces);

    /// <param name="step">It is under way.</param>
    /// <param name="worked">The ticks that it has been so.</param>
    public static Remainder Of(StepState step, double worked)
    {
        var (option, offer) = (step.Planned, step.Planned.Offer);
        var (done, all) = (step.Step.Done, step.Step.Done + step.Pieces);
        var isAllFixed = offer.Time.Maximum == 0;

        // The fixed time comes before the first piece, so the time until now has gone into that.
        if (done == 0)
            return new(option, all, isAllFixed ? 0 : Ticks.Later(0, worked - Ticks.From(offer.FixedTime)), ShareDone: 0);

        // A time that is only given for the whole lot is spread over its pieces.
        var shareLeft = step.Pieces / all;
        if (isAllFixed)
            return new(option with { Offer = new Offer(offer.FixedTimeEstimate) }, shareLeft, worked, done / all);

        var pieces = offer.LotExponent == 1 ? step.Pieces : shareLeft * offer.LotFactor(all);
        return new(option with { Offer = new Offer(offer.Time) }, pieces, worked, done / all);
    }

    /// <summary>What it is expected to need still, after so many ticks of work on the step.</summary>
    public double MeanTicksLeft(double worked) => Option.Offer.MeanTicksLeft(worked - WorkBefore, Pieces);

    /// <summary>The work after which the first pieces are made, given all the work. Those that are done count.</summary>
    public double FirstWorkOf(Handover handover, double length)
    {
        var shareOfRest = Math.Max(0, handover.Overlap - ShareDone) / (1 - ShareDone);
        return WorkBefore + Math.Round(shareOfRest * (length - WorkBefore));
    }
}
