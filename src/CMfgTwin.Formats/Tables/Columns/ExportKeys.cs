using static CMfgTwin.Formats.Shapes;

namespace CMfgTwin.Formats;

/// <summary>Columns that are no keys of a scenario. They say how the other columns of an export are to be read.</summary>
internal static class ExportKeys
{
    private static readonly Key Status = New("status", Text, "Rows that are closed, finished or cancelled are left out.");

    public static readonly Key[] OfRoutes =
    [
        New("sequence", Text, "A number that orders the steps. Steps with the same one may run side by side."),
        New("per", Number, "The number of pieces that time is for. By default 1."),
        New("lot_time", Time, "In place of time: that of all the order's pieces."),
        New("role", Text, "With person or tool, the row's service is needed beside the step's machine, not in its place."),
        Status,
    ];

    private static readonly Key[] OfServices =
    [
        New("speed", Rate, "Pieces per time unit, for its rows of routes that have no time."),
        New("speed_factor", Number, "Its times for each piece are divided by this."),
    ];

    public static readonly Key ShiftDate = New("date", Date, "In place of days: the one day on which the shift holds.");

    public static Key[] OfList(string name) =>
        name switch
        {
            "orders" => [Status],
            "services" => OfServices,
            _ => [],
        };

    private static Key New(string name, Shape shape, string meaning) =>
        new(name, shape, meaning) { NewHeading = name, IsOfExports = true };
}
