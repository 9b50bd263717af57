using System.Text.Json;
using Microsoft.Data.Sqlite;

namespace CMfgTwin.Live;

/// <summary>An event, or a plan that had seen all entries up to its basis. Entries are numbered as they come, and happen in the order of their times.</summary>
internal sealed record LogEntry(long Number, double At, LiveEvent? Event, StoredPlan? Plan = null);

internal sealed record StoredPlan(long Basis, PlanOutline Outline);

/// <summary>The entries of one shop in SQLite. Only one process can have it open.</summary>
internal sealed class EventStore : IDisposable
{
    public const string FileName = "live.db";

    /// <summary>Version 2 added the table of promises.</summary>
    private const int Version = 2;
    private const int Busy = 5;

    private static readonly JsonSerializerOptions PlanFormat = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    private readonly Lock gate = new();
    private readonly SqliteConnection connection;
    private readonly SqliteCommand insert;
    private readonly Location place;

    /// <exception cref="InputException">The folder is in use, damaged, of a later version, or of another scenario.</exception>
    public EventStore(string folder, Scenario scenario)
    {
        place = new Location("--data " + folder);
        connection = new SqliteConnection(
            new SqliteConnectionStringBuilder
            {
                DataSource = Path.Combine(folder, FileName),
                Pooling = false,
                DefaultTimeout = 1,
            }.ToString()
        );
        insert = new SqliteCommand("INSERT INTO entries VALUES ($number, $at, $id, $json)", connection);
        foreach (var name in new[] { "$number", "$at", "$id", "$json" })
            insert.Parameters.AddWithValue(name, DBNull.Value);
        try
        {
            Directory.CreateDirectory(folder);
            connection.Open();
            Execute("PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL");
            Prepare(scenario);
        }
        catch (Exception exception)
            when (exception is SqliteException or IOException or UnauthorizedAccessException or InputException)
        {
            Dispose();
            throw exception as InputException
                ?? place.Exception(
                    exception is SqliteException { SqliteErrorCode: Busy }
                        ? "another service is using this folder."
                        : $"the store cannot be opened. {exception.Message}"
                );
        }
    }

    /// <summary>In the order in which they happened.</summary>
    public List<LogEntry> Read(EventReader events)
    {
        try
        {
            using var select = new SqliteCommand("SELECT number, at, id, json FROM entries ORDER BY at, number", connection);
            using var rows = select.ExecuteReader();
            var entries = new List<LogEntry>();
            while (rows.Read())
            {
                var number = rows.GetInt64(0);
                var at = rows.GetDouble(1);
                var json = rows.GetString(3);
                entries.Add(
                    rows.IsDBNull(2)
                        ? new LogEntry(number, at, null, JsonSerializer.Deserialize<StoredPlan>(json, PlanFormat))
                        : new LogEntry(number, at, events.ReadStored(json, at))
                );
            }

            return entries;
        }
        catch (Exception exception) when (exception is SqliteException or JsonException or RefusalException)
        {
            throw Damaged(exception);
        }
    }

    public InputException Damaged(Exception cause) => place.Exception($"the store is damaged. {cause.Message}");

    /// <summary>Lends the one connection, to one thread at a time.</summary>
    public void Use(Action<SqliteConnection> action)
    {
        lock (gate)
            action(connection);
    }

    /// <summary>They are on disk when it returns, all or none.</summary>
    public void Append(IEnumerable<LogEntry> entries)
    {
        using var turn = gate.EnterScope();
        using var transaction = insert.Transaction = connection.BeginTransaction();
        foreach (var entry in entries)
        {
            insert.Parameters[0].Value = entry.Number;
            insert.Parameters[1].Value = entry.At;
            insert.Parameters[2].Value = entry.Event?.Id ?? (object)DBNull.Value;
            insert.Parameters[3].Value = entry.Event?.Json ?? JsonSerializer.Serialize(entry.Plan, PlanFormat);
            insert.ExecuteNonQuery();
        }

        transaction.Commit();
    }

    public void Dispose()
    {
        insert.Dispose();
        connection.Dispose();
    }

    /// <summary>Its name and how it is studied may change.</summary>
    private static MapNode EssenceOf(Scenario scenario) =>
        ((MapNode)ScenarioFile.ToDocument(scenario)).With("name", null).With("study", null);

    private void Prepare(Scenario scenario)
    {
        var version = Execute("PRAGMA user_version") as long?;
        if (version > Version)
            throw place.Exception($"the store has version {version}, and this program reads up to {Version}. Use a later one.");
        if (version == 0)
        {
            using var create = new SqliteCommand(
                $"""
                BEGIN;
                CREATE TABLE scenario (json TEXT NOT NULL);
                INSERT INTO scenario VALUES ($json);
                CREATE TABLE entries (number INTEGER PRIMARY KEY, at REAL NOT NULL, id TEXT, json TEXT NOT NULL);
                {PromiseStore.Table};
                PRAGMA user_version = {Version};
                COMMIT
                """,
                connection
            );
            create.Parameters.AddWithValue("$json", ScenarioFile.ToJson(scenario));
            create.ExecuteNonQuery();
            return;
        }

        var stored = EssenceOf(ScenarioFile.Parse(Execute("SELECT json FROM scenario") as string ?? "", place.Source));
        var given = EssenceOf(scenario);
        var differing = stored
            .Entries.Concat(given.Entries)
            .Select(entry => entry.Key.Text)
            .Distinct()
            .Where(key =>
                stored[key] is not { } old || given[key] is not { } fresh || YamlWriter.InLine(old) != YamlWriter.InLine(fresh)
            )
            .ToList();
        if (differing.Count > 0)
        {
            throw place.Exception(
                $"the folder belongs to another scenario, which differs in {string.Join(", ", differing)}. Serve that one, or name another folder."
            );
        }

        if (version == 1)
            Execute($"BEGIN; {PromiseStore.Table}; PRAGMA user_version = {Version}; COMMIT");
    }

    private object? Execute(string statement)
    {
        using var command = new SqliteCommand(statement, connection);
        return command.ExecuteScalar();
    }
}
