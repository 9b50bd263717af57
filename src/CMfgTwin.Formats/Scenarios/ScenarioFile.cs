using System.Text;

namespace CMfgTwin.Formats;

/// <summary>Reads and writes scenarios.</summary>
public static class ScenarioFile
{
    internal const int Version = 1;

    /// <summary>Reads YAML, JSON or a job shop file.</summary>
    /// <param name="path">The file.</param>
    /// <param name="settings">Changes to make to it, each written KEY.PATH=VALUE.</param>
    /// <exception cref="InputException">Lists all that is wrong with the file.</exception>
    public static Scenario Read(string path, params IEnumerable<string> settings) => Read(path, new ReadOptions { Settings = [.. settings] });

    /// <inheritdoc cref="Read(string, IEnumerable{string})"/>
    public static Scenario Read(string path, ReadOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        return Parse(TextFile.Read(path), path, options);
    }

    /// <summary>The same from text. The name stands for the file in errors.</summary>
    public static Scenario Parse(string text, string name = "scenario", params IEnumerable<string> settings)
    {
        ArgumentNullException.ThrowIfNull(text);
        return Parse(text, name, new ReadOptions { Settings = [.. settings] });
    }

    /// <summary>Writes JSON that reads back as the same scenario.</summary>
    public static void Write(Scenario scenario, Stream stream) => Json.Write(stream, json => ScenarioWriter.Write(json, scenario));

    /// <summary>The same in YAML, under a comment.</summary>
    internal static void WriteYaml(Scenario scenario, Stream stream, string comment)
    {
        using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        foreach (var line in comment.Split('\n', StringSplitOptions.RemoveEmptyEntries)) writer.WriteLine("# " + line);
        new YamlWriter(writer).Write(ToDocument(scenario));
    }

    /// <summary>One of the papers' cases, which the library carries.</summary>
    internal static Scenario Shipped(string name)
    {
        using var reader = new StreamReader(typeof(ScenarioFile).Assembly.GetManifestResourceStream(name + ".yaml") ?? throw new ArgumentException("No such scenario.", nameof(name)));
        return Parse(reader.ReadToEnd(), name + ".yaml");
    }

    /// <summary>A copy with changes, each written KEY.PATH=VALUE.</summary>
    internal static Scenario Change(Scenario scenario, IReadOnlyList<string> settings) => settings.Count == 0 ? scenario : FromDocument(ToDocument(scenario), scenario.Name, settings);

    private static Scenario Parse(string text, string name, ReadOptions options)
    {
        if (JobShopFile.Recognises(text, name, options.Format)) return FromDocument(JobShopFile.Parse(text, name, options), name, options.Settings);
        return (options.Layout ?? options.LateOrders ?? (object?)options.Instance) is null
            ? FromDocument(Document.Parse(text, name), name, options.Settings)
            : throw new InputException(name, "--layout, --late-orders and --instance are for job shop files, and this is none.");
    }

    internal static Scenario FromDocument(Node root, string name, IEnumerable<string> settings)
    {
        if (root is not MapNode) throw root.At.Exception($"a scenario has keys such as services and orders, but this is {root.Kind}.");
        var errors = new ErrorList(settings.Select(setting => new Setting(setting)).Aggregate(root, (node, setting) => setting.ApplyTo(node)));
        var scenario = ScenarioReader.Read(errors.Root, Path.GetFileNameWithoutExtension(name));
        foreach (var (path, message) in ScenarioValidator.FindFaults(scenario)) errors.AddSenseless(path, message);
        errors.ThrowIfAny();
        return scenario;
    }

    internal static string ToJson(Scenario scenario) => Encoding.UTF8.GetString(Json.ToBytes(json => ScenarioWriter.Write(json, scenario)));

    internal static Node ToDocument(Scenario scenario) => JsonTree.Parse(ToJson(scenario), scenario.Name);
}
