using System.Globalization;
using CMfgTwin.Solvers;

namespace CMfgTwin.Studies;

/// <summary>Invents scenarios in the manner of the papers. The same name, size and seed always give the same one.</summary>
internal static class Generator
{
    /// <summary>A file of more would be larger than the readers take.</summary>
    private const long MostOptions = 2_000_000;

    private static readonly (string Name, string[] Sizes, Func<CaseSize, RandomStream, Scenario> Create)[] Families =
    [
        ("intervals", ["orders", "steps", "providers", "services", "kinds", "urgent", "fluctuation"], (size, random) =>
            IntervalCases.Create(2, 0, size, random)
        ),
        ("same-type", ["orders", "steps", "services"], (size, random) => SameTypeOrders.Create(size, isScarce: false, random)),
        ("same-type-scarce", ["orders", "steps", "services"], (size, random) =>
            SameTypeOrders.Create(size, isScarce: true, random)
        ),
        ("providers", ["orders", "steps", "providers", "services", "kinds", "urgent", "outages"], ProviderNetworks.Create),
        ("suppliers", ["steps", "services"], SupplierSelections.Create),
    ];

    public static IEnumerable<string> Names => Families.Select(family => family.Name).Concat(IntervalCases.Names);

    /// <summary>The sizes that bear on a family or case, by the names of their options.</summary>
    public static string[] SizesOf(string name) => IntervalCases.Names.Contains(name) ? Families[0].Sizes : FamilyOf(name).Sizes;

    public static Scenario Create(string name, long seed, CaseSize? size = null)
    {
        // The three cases of a group share their shop and their ordinary orders, and a scarce shop is part of the ample one.
        var random = new RandomStream(Hashing.Combine((ulong)seed, Hashing.Of(name.Split('_', '-')[0])));
        var scenario = IntervalCases.Names.Contains(name)
            ? IntervalCases.Create(name[0] - '0', name[2] - '0', size ?? new CaseSize(), random)
            : FamilyOf(name).Create(size ?? new CaseSize(), random);
        return scenario with { Name = name };
    }

    public static void RequireRoom(double options)
    {
        if (options > MostOptions)
        {
            throw new InputException(
                "generate",
                FormattableString.Invariant(
                    $"this size has about {options:N0} options, and at most {MostOptions:N0} can be written. Make it smaller."
                )
            );
        }
    }

    public static string Id(string prefix, int index) => prefix + (index + 1).ToString(CultureInfo.InvariantCulture);

    public static T[] Many<T>(int count, Func<int, T> create) => [.. Enumerable.Range(0, count).Select(create)];

    /// <summary>For each holder, so many different kinds. Every kind goes to somebody, if there are places enough.</summary>
    public static int[][] DealKinds(int holders, int each, int kinds, RandomStream random) => Many(holders, holder =>
        {
            var shuffled = Many(kinds, kind => kind);
            random.Shuffle(shuffled);
            var dealt = Enumerable.Range(0, kinds).Where(kind => kind % holders == holder);
            return dealt.Union(shuffled).Take(each).Order().ToArray();
        });

    private static (string Name, string[] Sizes, Func<CaseSize, RandomStream, Scenario> Create) FamilyOf(string name) =>
        Array.FindIndex(Families, family => family.Name == name) is >= 0 and var index
            ? Families[index]
            : throw new InputException("generate", $"no family or case \"{name}\". {Suggestion.WithChoices(name, Names)}");
}
