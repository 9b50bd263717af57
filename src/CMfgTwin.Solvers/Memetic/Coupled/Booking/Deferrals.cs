namespace CMfgTwin.Solvers;

/// <summary>What later steps ask of an earlier one: the members of its batch, and the steps within its longest waits.</summary>
internal struct Deferral
{
    public double StartsFrom;
    public double EndsFrom;

    /// <inheritdoc cref="Request.BeginsFrom"/>
    public double BeginsFrom;
    public double Work;

    /// <summary>What held up the step that asked last, or none.</summary>
    public int Cause;

    /// <summary>How often the step itself has asked for others to be put off.</summary>
    public int Requests;

    /// <summary>Whether anything has been asked of it.</summary>
    public bool IsAsked;
}

/// <summary>A deferral for each step. All of them can be forgotten at once.</summary>
internal sealed class Deferrals(int stepCount)
{
    private readonly Deferral[] deferrals = new Deferral[stepCount];
    private readonly long[] roundOf = new long[stepCount];
    private long round = 1;

    public ref Deferral this[int step]
    {
        get
        {
            if (roundOf[step] != round)
                (deferrals[step], roundOf[step]) = (default, round);
            return ref deferrals[step];
        }
    }

    public bool Has(int step) => roundOf[step] == round && deferrals[step].IsAsked;

    public void Forget() => round++;
}
