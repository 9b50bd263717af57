namespace CMfgTwin.Core;

/// <summary>Matches the people and tools that a state or a report names with those of an option.</summary>
internal static class NamedHelpers
{
    /// <summary>Those that stay for the work, after the set-up.</summary>
    public static Helper[] WorkHelpers(this RecipeOption option) => Array.FindAll(option.Helpers, helper => !helper.IsForSetup);

    /// <summary>Whether there is a unit among the helpers for each id. Not all helpers need be named.</summary>
    public static bool Include(this Helper[] helpers, IReadOnlyList<string> ids, Network network) =>
        ids.CountBy(id => id).All(named => helpers.Count(helper => IdOf(helper, network) == named.Key) >= named.Value);

    /// <summary>Why none of these choices of helpers includes the ids.</summary>
    public static string Mismatch(IReadOnlyList<string> ids, IEnumerable<Helper[]> choices, string work, Network network)
    {
        var eligible = choices.SelectMany(helpers => helpers, (_, helper) => IdOf(helper, network)).Distinct().ToList();
        if (eligible.Count == 0)
            return $"{work} holds no other service. Remove \"with\".";
        return ids.Except(eligible).FirstOrDefault() is { } stranger
            ? $"\"{stranger}\" cannot help with {work}. {Suggestion.For(stranger, eligible)}"
            : $"{work} does not hold {string.Join(" and ", ids)} together. Name one service for each entry of its \"with\".";
    }

    private static string IdOf(Helper helper, Network network) => network.Services[helper.Service].Id;
}
