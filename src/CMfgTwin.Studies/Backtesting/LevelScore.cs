namespace CMfgTwin.Studies;

/// <summary>How the promises of one stated chance fared.</summary>
internal sealed record LevelScore(int Percent, int Held, int Missed, int Undecided)
{
    /// <summary>
    /// The share that held, of the promises whose date has come. Null where none has.
    /// It leaves out a later date even if that is met already: such a promise can hold early, but cannot be missed early.
    /// <see cref="PromiseScore.WithUndecided"/> has an estimate for all promises in its place.
    /// </summary>
    public Chance? Coverage { get; init; }

    /// <summary>How many independent promises the coverage rests on.</summary>
    public double Independent { get; init; }

    /// <summary>The share of all promises that held, if the undecided ones are missed.</summary>
    public double? HeldOfAll => Held + Missed + Undecided is > 0 and var all ? (double)Held / all : null;

    /// <summary>Whether the promises held less often than stated, beyond what chance explains.</summary>
    public bool IsTooBold => Coverage?.CiHigh < Percent / 100.0;

    /// <summary>Whether they held more often than stated, beyond what chance explains.</summary>
    public bool IsTooCautious => Coverage?.CiLow > Percent / 100.0;
}
