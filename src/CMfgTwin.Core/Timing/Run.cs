namespace CMfgTwin.Core;

/// <summary>All that decides when a step or a batch runs. Times are in ticks.</summary>
/// <param name="Unit">That does it.</param>
/// <param name="Ready">It starts no earlier.</param>
/// <param name="EndsFrom">It ends no earlier.</param>
/// <param name="Work">At the timetable's level.</param>
/// <param name="NominalWork">By which it must fit a shift, if it is not split.</param>
internal readonly record struct Run(int Unit, double Ready, double EndsFrom, double Work, double NominalWork)
{
    public Run From(double time) => this with { Ready = Ticks.Later(Ready, time) };

    /// <summary>As one batch with another step, on this unit.</summary>
    public Run With(in Run other) =>
        new(
            Unit,
            Ticks.Later(Ready, other.Ready),
            Ticks.Later(EndsFrom, other.EndsFrom),
            Math.Max(Work, other.Work),
            Math.Max(NominalWork, other.NominalWork)
        );
}
