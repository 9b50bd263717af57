namespace CMfgTwin.Formats;

/// <summary>The rows of all tables of set-ups. One that names no service holds for every service that does steps.</summary>
internal sealed class SetupRows(TableReader reader, IEnumerable<BoundTable> tables)
{
    /// <summary>Of more shared rows than this, a service gets only those between the families of its own steps.</summary>
    private const int MostSharedWhole = 2500;

    private readonly List<(BoundTable Table, List<MapNode> Rows)> read = [.. tables.Select(table => (table, reader.Rows(table)))];

    public List<MapNode> All => [.. read.SelectMany(each => each.Rows)];

    /// <summary>Turns a matrix round if the routes show that it was read the wrong way.</summary>
    public void Orient(List<MapNode> routes)
    {
        foreach (var (table, rows) in read.Where(each => each.Table.MayBeTransposed))
        {
            Location[] corner = [table.At(table.Header, 0)];
            if (!SetupLabels.SeemsTransposed(routes, rows))
            {
                reader.Note(
                    corner,
                    "each row of the matrix is read as what comes before a change, and each column as what comes after."
                );
                continue;
            }

            const string Cause = "since it would otherwise forbid the steps of an order to follow each other";
            reader.Warn(corner, $"each row of the matrix is read as what comes after a change, {Cause}.");
            for (var index = 0; index < rows.Count; index++)
                rows[index] = rows[index].With("from", rows[index]["to"]).With("to", rows[index]["from"]);
        }
    }

    /// <summary>Each with its service. A service's own row for a change prevails over a shared one.</summary>
    /// <param name="services">All of the scenario.</param>
    /// <param name="routes">Null where not all steps come from these rows, or where some go by what services offer.</param>
    public List<MapNode> ForServices(IEnumerable<MapNode> services, List<MapNode>? routes)
    {
        static string ChangeOf(MapNode row) =>
            $"{row.Text("attribute")}\n{row.Text("from")}\n{row.Text("to")}\n{row.Text("direction")}";

        // In a table that has the column, a row without a service is a slip, which is then named.
        var own = read.Where(each => each.Table.Has("service")).SelectMany(each => each.Rows).ToList();
        var shared = read.Where(each => !each.Table.Has("service")).SelectMany(each => each.Rows).ToList();
        if (shared.Count == 0)
            return own;

        var (stated, steps) = (own.ToLookup(row => row.Text("service"), ChangeOf), routes?.ToLookup(row => row.Text("service")));
        foreach (var service in services.Where(service => steps?.Contains(service.Text("id")) != false))
        {
            var id = service.Text("id");
            var families = steps?[id].Select(row => row.Text("family")).Append(service.Text("family")).Append(null).ToHashSet();
            bool CanOccur(MapNode row) =>
                families is null
                || shared.Count <= MostSharedWhole
                || row["attribute"] is not null
                || (families.Contains(row.Text("from")) && families.Contains(row.Text("to")));

            var changes = stated[id].ToHashSet();
            var taken = shared.Where(row => CanOccur(row) && !changes.Contains(ChangeOf(row)));
            own.AddRange(taken.Select(row => row.With("service", service["id"])));
        }

        return own;
    }
}
