using Microsoft.Data.Sqlite;

namespace CMfgTwin.Live;

/// <summary>The promises of one shop, in a table beside its events.</summary>
internal sealed class PromiseStore(EventStore store)
{
    /// <summary>Instants are in the scenario's unit. A date is infinite where none was that sure.</summary>
    public const string Table = """
        CREATE TABLE promises (
            stamp INTEGER PRIMARY KEY, id TEXT NOT NULL, made REAL NOT NULL,
            p50 REAL NOT NULL, p80 REAL NOT NULL, p95 REAL NOT NULL,
            corrected_p50 REAL, corrected_p80 REAL, corrected_p95 REAL
        )
        """;

    private const int FirstDate = 3;
    private const int FirstCorrectedDate = 6;

    private static readonly string[] Parameters = ["$stamp", "$id", "$made", "$p50", "$p80", "$p95", "$c50", "$c80", "$c95"];

    /// <summary>Those made at this instant or later, the oldest first.</summary>
    /// <exception cref="InputException">The store is damaged.</exception>
    public List<RecordedPromise> Read(double from)
    {
        var promises = new List<RecordedPromise>();
        try
        {
            store.Use(connection =>
            {
                using var select = new SqliteCommand("SELECT * FROM promises WHERE made >= $from ORDER BY stamp", connection);
                select.Parameters.AddWithValue("$from", from);
                using var rows = select.ExecuteReader();
                while (rows.Read())
                    promises.Add(PromiseIn(rows));
            });
        }
        catch (SqliteException exception)
        {
            throw store.Damaged(exception);
        }

        return promises;
    }

    /// <summary>They are on disk when it returns, all or none.</summary>
    public void Append(IEnumerable<RecordedPromise> promises) => store.Use(connection =>
        {
            using var transaction = connection.BeginTransaction();
            var statement = $"INSERT INTO promises VALUES ({string.Join(", ", Parameters)})";
            using var insert = new SqliteCommand(statement, connection, transaction);
            foreach (var promise in promises)
            {
                insert.Parameters.Clear();
                foreach (var (name, value) in Parameters.Zip(RowOf(promise)))
                    insert.Parameters.AddWithValue(name, value ?? DBNull.Value);
                insert.ExecuteNonQuery();
            }

            transaction.Commit();
        });

    private static object?[] RowOf(RecordedPromise promise) =>
        [
            promise.Stamp,
            promise.Simulated.Order,
            promise.Simulated.Made,
            .. Promise.Levels.Select(percent => promise.Simulated.Dates[percent]),
            .. Promise.Levels.Select(percent => promise.Corrected?[percent]),
        ];

    private static RecordedPromise PromiseIn(SqliteDataReader row)
    {
        Dictionary<int, double> DatesFrom(int column) =>
            Promise.Levels.Index().ToDictionary(level => level.Item, level => row.GetDouble(column + level.Index));
        return new RecordedPromise(
            row.GetInt64(0),
            new Promise(row.GetString(1), row.GetDouble(2), DatesFrom(FirstDate)),
            row.IsDBNull(FirstCorrectedDate) ? null : DatesFrom(FirstCorrectedDate)
        );
    }
}
