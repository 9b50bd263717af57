using System.Net;
using System.Reflection;
using System.Text;
using System.Text.Json;

namespace CMfgTwin.Reports;

/// <summary>
/// One HTML file that needs nothing else.
/// All text is escaped, and the charts' data go in as JSON that no script reads as code.
/// </summary>
internal sealed class HtmlPage(string title, string subtitle)
{
    private const string Policy =
        "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:; connect-src 'self'";

    private static readonly string[] Scripts =
    [
        "charts.js",
        "clock.js",
        "gantt-bars.js",
        "gantt-names.js",
        "gantt-closed.js",
        "gantt-layers.js",
        "gantt-marks.js",
        "gantt-route.js",
        "gantt-view.js",
        "gantt-ruler.js",
        "gantt-controls.js",
        "gantt-chart.js",
        "gantt.js",
        "study.js",
        "comparison.js",
        "sweep.js",
        "advice.js",
        "backtest.js",
    ];

    private readonly StringBuilder body = new();
    private bool hasCharts;

    /// <summary>Whether the page asks its server for new content by itself.</summary>
    public bool IsLive { get; init; }

    /// <summary>The name of a style sheet that adds to the usual one.</summary>
    public string? Style { get; init; }

    /// <summary>What stands within its main element.</summary>
    public string Content => $"<h1>{Escape(title)}</h1>\n<p class=\"subtitle\">{Escape(subtitle)}</p>\n{body}";

    public void Heading(string text) => Element("h2", text);

    public void Paragraph(string text) => Element("p", text);

    public void Note(string text) => Element("p", text, "note");

    /// <summary>Text to be copied as it is, with all its spaces.</summary>
    public void Code(string text) => Element("pre", text);

    /// <summary>The few sentences that a reader must not miss.</summary>
    public void Answer(IEnumerable<(string Lead, string Text)> sentences)
    {
        body.Append("<section class=\"answer\">\n");
        foreach (var (lead, text) in sentences)
            body.Append("<p><strong>").Append(Escape(lead)).Append("</strong> ").Append(Escape(text)).Append("</p>\n");
        body.Append("</section>\n");
    }

    /// <summary>A place for the chart that the scripts know by this name.</summary>
    public void Chart(string name, Action<Utf8JsonWriter> writeData)
    {
        hasCharts = true;
        body.Append("<figure data-chart=\"")
            .Append(name)
            .Append("\"><script type=\"application/json\">")
            .Append(Encoding.UTF8.GetString(Json.ToBytes(writeData)))
            .Append("</script></figure>\n");
    }

    /// <summary>An element around what the action adds. Its tag and attributes must never hold a user's text.</summary>
    public void Within(string tag, string? attributes, Action addContent)
    {
        body.Append('<').Append(tag).Append(attributes is null ? "" : " ").Append(attributes).Append('>');
        addContent();
        body.Append("</").Append(tag).Append(">\n");
    }

    public void Element(string tag, string text, string? style = null) =>
        Within(tag, style is null ? null : $"class=\"{style}\"", () => body.Append(Escape(text)));

    /// <summary>The first columns hold words, and the others figures.</summary>
    public void Table(IEnumerable<string> header, IEnumerable<IEnumerable<string>> rows, int wordColumns = 1)
    {
        void Row(string cell, IEnumerable<string> texts) =>
            body.Append("<tr>")
                .AppendJoin(
                    "",
                    texts.Select(
                        (text, column) => $"<{cell}{(column < wordColumns ? " class=\"word\"" : "")}>{Escape(text)}</{cell}>"
                    )
                )
                .Append("</tr>\n");
        body.Append("<div class=\"table\"><table>\n<thead>");
        Row("th", header);
        body.Append("</thead>\n<tbody>\n");
        foreach (var row in rows)
            Row("td", row);
        body.Append("</tbody></table></div>\n");
    }

    /// <summary>A table under its title, if it has any rows.</summary>
    public void Section(Table? table)
    {
        if (table is not { Rows.Count: > 0 })
            return;
        Heading(table.Title);
        Table(
            table.Columns.Select(TableFormat.Heading),
            table.Rows.Select(row => row.Select(TableFormat.Readable)),
            table.WordColumns
        );
        if (table.Note is not null)
            Note(table.Note);
    }

    public void WriteTo(Stream stream)
    {
        void Write(string text) => stream.Write(Encoding.UTF8.GetBytes(text));
        Write(
            $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{Policy}">
            <link rel="icon" href="data:,">
            <title>{Escape(title)} · CMfgTwin</title>
            <style>

            """
        );
        Copy(typeof(HtmlPage).Assembly, "report.css", stream);
        if (Style is not null)
            Copy(typeof(HtmlPage).Assembly, Style, stream);
        Write($"</style>\n</head>\n<body>\n<main>\n{Content}</main>\n");
        if (hasCharts || IsLive)
            WriteScripts(stream);
        Write("</body>\n</html>\n");
    }

    private void WriteScripts(Stream stream)
    {
        stream.Write("<script>"u8);
        var plotly = Assembly.Load("Plotly.NET");
        Copy(plotly, plotly.GetManifestResourceNames().First(name => name.EndsWith(".min.js", StringComparison.Ordinal)), stream);
        stream.Write("</script>\n<script>\n"u8);
        foreach (var script in IsLive ? [.. Scripts, "live.js"] : Scripts)
            Copy(typeof(HtmlPage).Assembly, script, stream);
        stream.Write("drawAll();\n</script>\n"u8);
    }

    private static string Escape(string text) => WebUtility.HtmlEncode(text);

    private static void Copy(Assembly assembly, string name, Stream target)
    {
        using var resource = assembly.GetManifestResourceStream(name)
            ?? throw new InvalidOperationException($"{name} is missing from the program.");
        resource.CopyTo(target);
    }
}
