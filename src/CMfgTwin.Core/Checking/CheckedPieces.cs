namespace CMfgTwin.Core;

/// <summary>How many pieces each step of an order works on, so that the order's quantity comes out good on any route.</summary>
internal sealed class CheckedPieces
{
    private readonly Dictionary<(string Step, int Pass), double> pieces = [];
    private readonly double quantity;

    public CheckedPieces(IReadOnlyList<Step> steps, double quantity)
    {
        this.quantity = quantity;
        if (Step.WorkIn(steps).Any(step => step.Yield < 1))
            InputOf(steps, quantity, outerPass: 1);
    }

    public double Of(Step step, int pass) => pieces.GetValueOrDefault((step.Id, pass), quantity) * step.Pieces;

    /// <summary>The pieces that must go into a list of steps for so many to come out.</summary>
    private double InputOf(IReadOnlyList<Step> steps, double output, int outerPass)
    {
        var graph = new StepGraph(steps);
        var inputs = new double[steps.Count];
        foreach (var position in Enumerable.Reverse(graph.Sorted))
        {
            var step = steps[position];
            var needed = graph.Successors[position].Select(next => inputs[next]).Append(output).Max();
            for (var pass = step.Repeat; pass >= 1; pass--)
                needed = InputOf(step, needed, (outerPass - 1) * step.Repeat + pass);
            inputs[position] = needed;
        }

        return inputs.Append(output).Max();
    }

    private double InputOf(Step step, double output, int pass)
    {
        if (step.OneOf.Count > 0)
            return step.OneOf.Max(route => InputOf(route.Steps, output, pass));
        if (step.Steps.Count > 0)
            return InputOf(step.Steps, output, pass);
        return pieces[(step.Id, pass)] = output / step.Yield;
    }
}
