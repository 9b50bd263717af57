using System.Text;

namespace CMfgTwin.Formats;

/// <summary>Reads and writes scenarios.</summary>
public static class ScenarioFile
{
    internal const int Version = 1;

    /// <summary>Reads YAML, JSON, a workbook, CSV files, a job shop file, or the scenario of a results folder.</summary>
    /// <param name="path">The file or folder.</param>
    /// <param name="settings">Changes to make to it, each written KEY.PATH=VALUE.</param>
    /// <exception cref="InputException">Lists all that is wrong with the file.</exception>
    public static Scenario Read(string path, params IEnumerable<string> settings) =>
        Read(path, new ReadOptions { Settings = [.. settings] });

    /// <inheritdoc cref="Read(string, IEnumerable{string})"/>
    public static Scenario Read(string path, ReadOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        var saved = Path.Combine(path, ResultFiles.Scenario);
        if (File.Exists(saved))
            return FromDocument(Document.Parse(TextFile.Read(saved), saved), saved, options.Settings);
        if (Directory.Exists(path) || FileKinds.Of(path) is FileKind.Workbook or FileKind.Csv)
        {
            var name = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
            return FromDocument(ScenarioTables.Read(path, options), name, options.Settings);
        }

        return FileKinds.Of(path) == FileKind.OtherSpreadsheet
            ? throw new Location(path).Exception("save the workbook as .xlsx.")
            : Parse(TextFile.Read(path, options), path, options, Path.GetDirectoryName(path));
    }

    /// <summary>The same from text. The name stands for the file in errors. It opens no file, and so cannot point at tables.</summary>
    public static Scenario Parse(string text, string name = "scenario", params IEnumerable<string> settings)
    {
        ArgumentNullException.ThrowIfNull(text);
        return Parse(text, name, new ReadOptions { Settings = [.. settings] });
    }

    /// <summary>Writes JSON that reads back as the same scenario.</summary>
    public static void Write(Scenario scenario, Stream stream) =>
        Json.Write(stream, json => ScenarioWriter.Write(json, scenario));

    /// <summary>The same as a .yaml, .json or .xlsx file, or without an extension as a folder of CSV files. It replaces what is there.</summary>
    /// <exception cref="InputException">It cannot be written there.</exception>
    public static void Write(Scenario scenario, string path) => ScenarioOutput.Write(scenario, path, force: true);

    /// <summary>The same in YAML, under a comment.</summary>
    internal static void WriteYaml(Scenario scenario, Stream stream, string comment)
    {
        using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        foreach (var line in comment.Split('\n', StringSplitOptions.RemoveEmptyEntries))
            writer.WriteLine("# " + line);
        new YamlWriter(writer).Write(ToDocument(scenario));
    }

    /// <summary>One of the scenarios that the library carries.</summary>
    internal static Scenario Shipped(string name) => Parse(TextOfShipped(name), name + ".yaml");

    internal static string TextOfShipped(string name)
    {
        using var reader = new StreamReader(
            typeof(ScenarioFile).Assembly.GetManifestResourceStream(name + ".yaml")
                ?? throw new ArgumentException("No such scenario.", nameof(name))
        );
        return reader.ReadToEnd();
    }

    /// <summary>A copy with changes, each written KEY.PATH=VALUE.</summary>
    internal static Scenario Change(Scenario scenario, IReadOnlyList<string> settings) =>
        settings.Count == 0 ? scenario : FromDocument(ToDocument(scenario), scenario.Name, settings);

    private static Scenario Parse(string text, string name, ReadOptions options, string? folder = null)
    {
        if (JobShopFile.Recognises(text, name, options.Format))
            return FromDocument(JobShopFile.Parse(text, name, options), name, options.Settings);
        if ((options.Layout ?? options.LateOrders ?? (object?)options.Instance) is not null)
            throw new InputException(name, "--layout, --late-orders and --instance are for job shop files, and this is none.");
        if (folder is null)
            return FromDocument(Document.Parse(text, name), name, options.Settings);

        // A setting such as tables.orders.file=today.csv must hold before the tables are read.
        var document = Document.Parse(text, name, Node.MostValues);
        var later = options.Settings.Where(setting => !EarlySettings.IsUnder(setting, "tables"));
        var mapped = (document as MapNode)?.With(options.Settings, "tables") ?? document;
        return FromDocument(mapped, name, later, root => new LinkedTables(options, folder).Resolve(root));
    }

    internal static Scenario FromDocument(
        Node root,
        string name,
        IEnumerable<string> settings,
        Func<Node, Node>? addTables = null
    )
    {
        addTables ??= node => node;
        if (root is not MapNode)
            throw root.At.Exception($"a scenario has keys such as services and orders, but this is {root.Kind}.");
        var errors = new ErrorList(
            settings
                .Select(setting => new Setting(setting))
                .Aggregate(addTables(root), (node, setting) => addTables(setting.ApplyTo(node)))
        );
        var scenario = NominalValues.SetIn(ScenarioReader.Read(errors.Root, Path.GetFileNameWithoutExtension(name)));
        foreach (var (path, message) in ScenarioValidator.FindFaults(scenario))
            errors.AddSenseless(path, message);
        errors.ThrowIfAny();
        return scenario;
    }

    internal static string ToJson(Scenario scenario) =>
        Encoding.UTF8.GetString(Json.ToBytes(json => ScenarioWriter.Write(json, scenario)));

    internal static Node ToDocument(Scenario scenario) => JsonTree.Parse(ToJson(scenario), scenario.Name);
}
