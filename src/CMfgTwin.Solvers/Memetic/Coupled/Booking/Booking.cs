namespace CMfgTwin.Solvers;

/// <summary>When a step holds its units. Times are in ticks, by the clock.</summary>
internal struct Booking
{
    public int Option;

    /// <summary>The step that it waited for last, or none.</summary>
    public int Cause;

    /// <summary>The first member of its batch, which may be itself. None on a service without batches.</summary>
    public int Opener;

    /// <summary>Whether a later step has had it put off.</summary>
    public bool IsPutOff;

    /// <summary>When it takes all its units: the start of a set-up that helpers attend, or else of its work.</summary>
    public double Begin;

    /// <summary>Of a set-up that helpers attend. Otherwise its beginning.</summary>
    public double SetupEnd;
    public double Start;
    public double End;

    /// <summary>In open time. In a batch, that of the longest member.</summary>
    public double Work;

    /// <summary>By how much its unit's set-ups get longer.</summary>
    public double AddedSetup;

    /// <summary>The tariff's price of its option and its trips.</summary>
    public double Price;

    /// <summary>The same for what it adds to its unit's set-ups, forbidden ones included.</summary>
    public double SetupPrice;

    /// <summary>The penalty for the longest waits that it misses.</summary>
    public double Fine;

    public readonly double WholePrice => Price + SetupPrice + Fine;

    /// <summary>Whether its step is in a batch that another one opened.</summary>
    public readonly bool HasJoined(int step) => Opener != Problem.None && Opener != step;

    public readonly bool IsSameAs(in Booking other) =>
        End == other.End && Begin == other.Begin && Option == other.Option && Opener == other.Opener;
}

/// <summary>What a step asks of its units, under one option.</summary>
internal struct Request
{
    public int Step;
    public int Option;

    /// <summary>The step that makes it ready so late, or none.</summary>
    public int Cause;

    /// <summary>Its work starts no earlier.</summary>
    public double Ready;

    /// <summary>
    /// Helpers come to its set-up no earlier. A plan has one sequence for all services,
    /// so they cannot set up for a step before they do for its predecessors.
    /// </summary>
    public double BeginsFrom;
    public double Work;
}
