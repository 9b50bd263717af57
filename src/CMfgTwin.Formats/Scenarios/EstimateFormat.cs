using System.Text.Json;

namespace CMfgTwin.Formats;

/// <summary>An estimate in a file: a number, a list of two or three, or a distribution's name with its parameters.</summary>
internal static class EstimateFormat
{
    private const string Forms = "Write 5, [4, 7], [4, 5, 7], or a distribution such as { exponential: { mean: 5 } }.";

    /// <summary>Reads one number of an estimate, given its name if it has one.</summary>
    private delegate double? NumberReading(Field number, string? name);

    public static Estimate? Read(Field field) => Read(field, (number, _) => number.Number());

    /// <summary>An uncertain instant. Where a number of it is an instant too, and no spread or shape, it may be a date.</summary>
    /// <remarks>A certain instant may lie before the start. Of a range, only what lies after it can still come.</remarks>
    public static Estimate? ReadInstant(Field field, Func<Field, double?> readInstant)
    {
        if (field is { IsGiven: true, Node: ScalarNode })
            return readInstant(field) is { } time ? new CertainEstimate(time) : null;

        double? Ahead(Field instant)
        {
            var time = readInstant(TimeReader.Dated(instant, "Give a range both its ends, or leave it out."));
            return time < 0 && TimeReader.IsDate(instant) ? 0 : time;
        }

        return Read(field, (number, name) => name is "sd" or "shape" or "scale" ? number.Number() : Ahead(number));
    }

    public static void WriteEstimate(this Utf8JsonWriter json, string key, Estimate? estimate)
    {
        if (estimate is null)
            return;
        var (form, parameters) = (estimate.Form, estimate.Parameters);
        if (form == EstimateForm.Certain)
            json.WriteNumber(key, parameters[0]);
        else if (!EstimateForm.Named.Contains(form))
            json.WriteValues(key, parameters, json.WriteNumberValue);
        else if (form.ParameterNames.Length == 0)
            json.WriteObject(key, () => json.WriteValues(form.Name, parameters, json.WriteNumberValue));
        else
            json.WriteObject(key, () => json.WriteMap(form.Name, form.ParameterNames.Zip(parameters), json.WriteNumber));
    }

    private static Estimate? Read(Field field, NumberReading read)
    {
        switch (field.Node)
        {
            case var _ when !field.IsGiven:
                return null;
            case ScalarNode:
                return Create(field, EstimateForm.Certain, [read(field, null)]);
            case ListNode { Items.Count: 2 or 3 } list:
                var form = list.Items.Count == 2 ? EstimateForm.Uniform : EstimateForm.Triangular;
                return Create(field, form, Numbers(field, read));
            case MapNode { Entries.Count: 1 }:
                var (name, parameters) = field.Entries()[0];
                return ReadNamed(name, parameters, read);
            default:
                field.Reject($"this is not an estimate. {Forms}");
                return null;
        }
    }

    private static Estimate? ReadNamed(Field name, Field parameters, NumberReading read)
    {
        if (EstimateForm.Named.FirstOrDefault(form => form.Name == name.Text()) is not { } form)
        {
            name.Reject(
                $"no distribution \"{name.Text()}\". {Suggestion.For(name.Text() ?? "", EstimateForm.Named.Select(known => known.Name))} {Forms}"
            );
            return null;
        }

        return Create(
            parameters,
            form,
            form.ParameterNames.Length == 0
                ? Numbers(parameters, read)
                : parameters.Map(keys => form.ParameterNames.Select(key => read(keys[key].Required("5"), key)).ToList())
        );
    }

    private static List<double?> Numbers(Field list, NumberReading read) =>
        list.List(item =>
        {
            if (!item.IsGiven)
                item.Reject("this is empty. Give a number.");
            return read(item, null);
        });

    private static Estimate? Create(Field field, EstimateForm form, List<double?> parameters)
    {
        try
        {
            return parameters.Contains(null) ? null : form.Create([.. parameters.OfType<double>()]);
        }
        catch (ArgumentException exception)
        {
            field.Reject(exception.Message);
            return null;
        }
    }
}
