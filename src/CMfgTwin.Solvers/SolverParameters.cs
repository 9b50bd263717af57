using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Reflection;
using System.Text.Json;

namespace CMfgTwin.Solvers;

/// <summary>Sets a solver's parameters, which are its settable properties, by their names in snake case.</summary>
internal static class SolverParameters
{
    public static Dictionary<string, PropertyInfo> Of(ISolver solver) =>
        solver
            .GetType()
            .GetProperties()
            .Where(property => property.CanWrite)
            .OrderBy(property => property.Name, StringComparer.Ordinal)
            .ToDictionary(property => JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name));

    public static void Set(ISolver solver, string setting)
    {
        var parameters = Of(solver);
        var parts = setting.Split('=', 2, StringSplitOptions.TrimEntries);
        InputException Error(string message) => new($"--solver {solver.Name}", message);
        if (!parameters.TryGetValue(parts[0].Replace('-', '_'), out var property))
        {
            throw Error(
                $"no parameter \"{parts[0]}\". {(parameters.Count == 0 ? "This solver has none." : Suggestion.WithChoices(parts[0], parameters.Keys))}"
            );
        }

        var text = parts.ElementAtOrDefault(1) ?? "";
        var range = property.GetCustomAttribute<RangeAttribute>();
        object? value =
            property.PropertyType == typeof(bool)
                ? bool.TryParse(text, out var flag)
                    ? flag
                    : null
                : property.PropertyType == typeof(int)
                    ? int.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var whole)
                        ? whole
                        : null
                    : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                        ? number
                        : null;
        if (value is null || range?.IsValid(value) == false)
        {
            var wanted = range is null
                ? "true or false"
                : string.Create(
                    CultureInfo.InvariantCulture,
                    $"a {(range.Minimum is int ? "whole " : "")}number from {range.Minimum} to {range.Maximum}"
                );
            throw Error($"{parts[0]} takes {wanted}, not \"{text}\".");
        }

        property.SetValue(solver, value);
    }
}
