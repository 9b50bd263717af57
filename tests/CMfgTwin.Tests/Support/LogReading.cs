using System.IO.Compression;
using System.Text;

namespace CMfgTwin.Tests;

/// <summary>Reads logs, and the files that go with them, and shows their rows as text.</summary>
internal sealed class LogReading : IDisposable
{
    public LogReading() => Options = new LogOptions(new ReadOptions { Note = Notes.Add }, new Units());

    public Workspace Workspace { get; } = new();

    public List<string> Notes { get; } = [];

    public LogOptions Options { get; set; }

    public void Dispose() => Workspace.Dispose();

    public static byte[] Gzip(string text)
    {
        using var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionMode.Compress))
            packer.Write(Encoding.UTF8.GetBytes(text));
        return packed.ToArray();
    }

    /// <summary>As in "W1 turn lathe 02 06:00-02 08:00", by the local clock and with the day of the month.</summary>
    public static string[] Show(ProductionLog log, IEnumerable<WorkReport> rows) =>
        [
            .. rows.OrderBy(row => (row.Start, row.End))
                .Select(row =>
                    (row.Order < 0 ? "down" : $"{log.Orders[row.Order]} {log.Steps[row.Step]}")
                    + $" {log.Services[row.Service]} {log.Clock.DateOf(row.Start):dd HH:mm}-{log.Clock.DateOf(row.End):dd HH:mm}"
                ),
        ];

    public static double Utc(string date) => DateTimeOffset.Parse(date + "Z").ToUnixTimeSeconds();

    public string Write(string name, byte[] content)
    {
        File.WriteAllBytes(Workspace.PathOf(name), content);
        return Workspace.PathOf(name);
    }

    public string Write(string name, string text) => Write(name, Encoding.UTF8.GetBytes(text));

    public (LogFile File, ProductionLog Log) Open(string path)
    {
        var file = new LogFile(path, Options);
        return (file, file.Read(CancellationToken.None));
    }

    public ProductionLog Read(string text) => Open(Write("log", text)).Log;

    public string[] Rows(string text)
    {
        var log = Read(text);
        return Show(log, log.Reports);
    }

    public string Refusal(string text) => Assert.Throws<InputException>(() => Read(text)).Message;
}
