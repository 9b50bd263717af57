using System.Collections.Concurrent;

namespace CMfgTwin.Formats;

/// <summary>One of the tables that a scenario is made of, and its columns.</summary>
/// <param name="name">That of its sheet or file.</param>
/// <param name="meaning">What a row is.</param>
/// <param name="columns">An estimate may have two more, for its low and its high end.</param>
internal sealed class TableKind(string name, string meaning, Key[] columns)
{
    /// <summary>Products have no table, so their attributes are a column of the routes.</summary>
    public const string ProductAttributes = "product_setup_attributes";

    /// <summary>What is kept of headings stays below a few megabytes.</summary>
    private const int MostHeadingsKept = 5000,
        LongestHeadingKept = 200;

    private static readonly Key Owner = ("service", Shapes.Text, "The service's id.");

    /// <summary>Other headings for a column. They count only in a table that has the column, and none of that very name.</summary>
    private static readonly Dictionary<string, string> Aliases = new()
    {
        ["qty"] = "quantity",
        ["pieces"] = "quantity",
        ["due_date"] = "due",
        ["release_date"] = "release",
        ["machine"] = "service",
        ["resource"] = "service",
        ["operation"] = "step",
        ["duration"] = "time",
        ["run"] = "time",
        ["run_time"] = "time",
        ["cycle_time"] = "time",
        ["setup"] = "fixed_time",
        ["setup_time"] = "fixed_time",
        ["on_hand"] = "stock",
        ["price"] = "cost",
        ["part"] = "product",
        ["article"] = "product",
        ["site"] = "provider",
        ["count"] = "capacity",
        ["shift"] = "calendar",
        ["start"] = "from",
        ["end"] = "to",
    };

    private static readonly Dictionary<string, string> OtherNames = new()
    {
        ["machine"] = "services",
        ["resource"] = "services",
        ["routing"] = "routes",
        ["shift"] = "calendars",
    };

    public static TableKind Settings { get; } =
        new(
            "settings",
            "A key of the scenario that has no table, such as units.time or study.replications.",
            [("key", Shapes.Text, "Its path."), ("value", Shapes.Text, "Its value.")]
        );

    public static TableKind Routes { get; } =
        new(
            "routes",
            "One way to do a step. Steps follow each other in the order of their rows.",
            [
                ("product", Shapes.Text, "Whose step it is."),
                ("order", Shapes.Text, "In place of product, for an order with steps of its own."),
                ("step", Shapes.Text, "The step's name. Repeat it for each service that can do it."),
                .. OrderShapes.Option.Keys,
                .. OrderShapes.Step.Keys.Skip(1).Where(key => !key.Shape.IsTable),
                new(ProductAttributes, Shapes.Text.Lookup(), "For the set-ups of all the product's steps. One row will do.")
                {
                    NewHeading = ProductAttributes,
                },
                ("within", Shapes.Text, "The step that is a loop or a choice, and holds this one."),
                ("branch", Shapes.Text, "The branch of that choice; #1, #2 and so on for those without a name."),
                ("chance", Shapes.Number, "How likely the branch is."),
                .. ExportKeys.OfRoutes,
            ]
        )
        {
            Usual = ["product", "step", "service", "time", "cost"],
        };

    /// <summary>In place of orders and routes. It is read, and never written.</summary>
    public static TableKind Operations { get; } =
        new(
            "operations",
            "One way to do a step of an order.",
            [
                .. Routes.Columns.Where(key => !FlatSheet.IsOfOrder(key.Name)),
                .. OrderShapes.Order.Keys.Where(key => FlatSheet.IsOfOrder(key.Name)),
            ]
        );

    public static TableKind Calendars { get; } =
        new(
            "calendars",
            "A weekly shift of a calendar, a day on which it is closed, or extra hours.",
            [
                ServiceShapes.Calendar.Keys[0],
                .. ServiceShapes.Shift.Keys,
                .. ServiceShapes.Calendar.Keys.Skip(1).Where(key => key.Shape.FitsCell),
                .. from key in ServiceShapes.Calendar["extra"]?.Item?.Keys ?? []
                select key with { Name = $"extra_{key.Name}", NewHeading = $"extra_{key.Name}" },
                ExportKeys.ShiftDate,
            ]
        )
        {
            Usual = ["id", "days", "from", "to", "closed"],
        };

    public static TableKind Disruptions { get; } =
        new(
            "disruptions",
            "Something that may go wrong.",
            [
                (
                    "type",
                    Shapes.Text,
                    $"One of {string.Join(", ", EventShapes.Disruptions.Keys.Select(key => key.Shape.Item?.Name))}."
                ),
                .. EventShapes.Disruptions.Keys.SelectMany(key => key.Shape.Item?.Keys ?? []).GroupBy(key => key.Name, Shared),
            ]
        )
        {
            Usual = ["type", "service", "at", "every", "duration"],
        };

    /// <summary>Those whose rows are the items of a list, each with the list's path.</summary>
    public static (TableKind Kind, string[] Path)[] Lists { get; } =
    [
        Listed("services", "A machine, a team or a supplier.", ["services"], "id", "provider", "capacity", "calendar"),
        Listed("orders", "What a customer asked for.", ["orders"], "id", "product", "quantity", "release", "due"),
        Listed("logistics", "A trip between two providers or places.", ["logistics", "routes"], "from", "to", "time", "cost"),
        Listed("providers", "A site.", ["providers"]),
        Listed("materials", "Something that steps use up.", ["materials"]),
        Listed("pins", "A step that is tied to a service or a start.", ["pins"]),
        Listed("finished", "A step that is done.", ["state", "finished"]),
        Listed("running", "A step that has begun.", ["state", "running"]),
        Listed("setting_up", "A set-up that has begun for a step that has not.", ["state", "setting_up"]),
        Listed("down", "A service that is down.", ["state", "down"]),
    ];

    /// <summary>Those whose rows belong to a service, under the key of the table's name.</summary>
    public static TableKind[] OfServices { get; } =
    [
        new(
            "offers",
            "A service's terms for a kind of work. Without any, it can only help with that work.",
            [Owner, ("kind", Shapes.Text, "What steps name under needs."), .. ServiceShapes.Offer.Keys]
        ),
        new("setups", "A change of family or attribute on a service.", OwnedByService("setups")),
        new("maintenance", "A planned stop of a service.", OwnedByService("maintenance")),
    ];

    public static TableKind Receipts { get; } =
        new(
            "receipts",
            "A delivery of a material that is still to come.",
            [("material", Shapes.Text, "The material's id."), .. OrderShapes.Receipt.Keys]
        );

    public static TableKind Services => Lists[0].Kind;

    public static TableKind Orders => Lists[1].Kind;

    public static TableKind Setups => OfServices[1];

    public static TableKind[] All { get; } =
    [
        Settings,
        Services,
        Routes,
        Orders,
        Lists[2].Kind,
        Calendars,
        Disruptions,
        .. OfServices,
        .. Lists[3..5].Select(list => list.Kind),
        Receipts,
        .. Lists[5..].Select(list => list.Kind),
    ];

    /// <summary>The search for a delimiter and a header asks about each cell of a file's top rows many times.</summary>
    private readonly ConcurrentDictionary<string, string?> namesOfHeadings = [];

    public string Name { get; } = name;

    public string Meaning { get; } = meaning;

    public Key[] Columns { get; } = columns;

    /// <summary>The columns that are written even if they are empty. A table that has some is always written.</summary>
    public string[] Usual { get; init; } = [];

    /// <summary>These are newer than the first release, which passed over a sheet of such a name.</summary>
    public bool IsOfMaterials => Name is "materials" or "receipts";

    public Key[] AllColumns { get; } = [.. columns.SelectMany(WithEnds)];

    public Vocabulary Vocabulary => field ??= new Vocabulary(this);

    /// <summary>For each of its columns. Every cell of a table's top rows is compared with them.</summary>
    private string[] BareHeadings => field ??= Array.ConvertAll(AllColumns, column => WithoutGaps(column.Heading));

    /// <summary>Null for a name that is no table's. The singular will do.</summary>
    public static TableKind? Named(string name)
    {
        var plain = Heading.Of(name).Name;
        return Array.Find(All, kind => kind.Name == plain || kind.Name == plain + "s");
    }

    /// <summary>The table that a sheet with one of the other usual names, such as machines, stands for.</summary>
    public static TableKind? AlsoNamed(string name) =>
        OtherNames.TryGetValue(Heading.Of(name).Name.TrimEnd('s'), out var own) ? Named(own) : null;

    public Key? KeyNamed(string name) => Array.Find(AllColumns, key => key.Name == name);

    /// <summary>
    /// The key that a heading is likeliest to stand for, by our own names or the usual words.
    /// It finds a header.
    /// </summary>
    public string? NameOf(string heading)
    {
        if (!heading.Any(char.IsLetter))
            return null;
        if (namesOfHeadings.TryGetValue(heading, out var known))
            return known;

        var usual = Vocabulary.KeysFor(HeadingWords.Of(heading)).OrderBy(match => match.Rank);
        var key = ColumnOf(heading) ?? usual.Select(match => match.Key.Name).FirstOrDefault();
        if (heading.Length <= LongestHeadingKept && namesOfHeadings.Count < MostHeadingsKept)
            namesOfHeadings[heading] = key;
        return key;
    }

    /// <summary>The key that a heading stands for by our own names, if any.</summary>
    public string? ColumnOf(string heading)
    {
        var (name, thing) = (Heading.Of(heading).Name, Name.TrimEnd('s'));
        var bare =
            name.EndsWith("_id", StringComparison.Ordinal) || name.EndsWith("_no", StringComparison.Ordinal) ? name[..^3] : name;
        string[] meanings =
        [
            name,
            bare,
            Aliases.GetValueOrDefault(bare, bare),
            Aliases.GetValueOrDefault(bare, bare) == thing || bare == "name" ? "id" : name,
        ];
        var ownName = WithoutGaps(name);
        foreach (var meaning in meanings.Distinct().Select(WithoutGaps))
        {
            for (var index = 0; index < AllColumns.Length; index++)
            {
                // A newer key has no other names: batch_no and release_date were passed over, and stay so.
                var column = AllColumns[index];
                var isAlike = BareHeadings[index] == (column.NewHeading is null ? meaning : ownName);
                if (isAlike || (column.ReadAs is not null && column.Name == name))
                    return column.Name;
            }
        }

        return null;
    }

    private static string WithoutGaps(string heading) => heading.Replace("_", "", StringComparison.Ordinal);

    /// <summary>A column that several types of row share holds an estimate if one of them may have one.</summary>
    private static Key Shared(string name, IEnumerable<Key> keys) =>
        keys.FirstOrDefault(key => key.Shape.IsEstimate) ?? keys.First();

    private static Key[] WithEnds(Key key) =>
        key.Shape.IsEstimate
            ?
            [
                key,
                EndOf(key, "_low", $"The least that {key.Name} can be."),
                EndOf(key, "_high", $"The most. With both ends, {key.Name} is the likeliest value, or is left empty."),
            ]
            : [key];

    /// <summary>In the first release a fixed time was a number, so its ends are new columns too.</summary>
    private static Key EndOf(Key estimate, string suffix, string meaning) =>
        new(estimate.Name + suffix, estimate.Shape, meaning)
        {
            NewHeading = estimate is { NewHeading: not null } or { Name: "fixed_time" } ? estimate.Heading + suffix : null,
        };

    private static Key[] OwnedByService(string list) => [Owner, .. ServiceShapes.Service[list]?.Item?.Keys ?? []];

    private static (TableKind, string[]) Listed(string name, string meaning, string[] path, params string[] usual) =>
        (
            new TableKind(
                name,
                meaning,
                [
                    .. path.Aggregate((Shape?)ScenarioShapes.Scenario, (shape, key) => shape?[key])?.Item?.Keys ?? [],
                    .. ExportKeys.OfList(name),
                ]
            )
            {
                Usual = usual,
            },
            path
        );
}
