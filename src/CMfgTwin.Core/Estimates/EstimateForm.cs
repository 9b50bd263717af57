namespace CMfgTwin.Core;

/// <summary>A way to write an estimate in a scenario. A form without parameter names takes a plain list of numbers.</summary>
internal sealed record EstimateForm(string Name, string[] ParameterNames, Func<double[], Estimate> Create)
{
    public static readonly EstimateForm Certain = new("certain", [], p => Estimate.Certain(p[0]));
    public static readonly EstimateForm Uniform = new("uniform", [], p => Estimate.Uniform(p[0], p[1]));
    public static readonly EstimateForm Triangular = new("triangular", [], p => Estimate.Triangular(p[0], p[1], p[2]));
    public static readonly EstimateForm Exponential = new("exponential", ["mean"], p => Estimate.Exponential(p[0]));
    public static readonly EstimateForm Lognormal = new("lognormal", ["mean", "sd"], p => Estimate.Lognormal(p[0], p[1]));
    public static readonly EstimateForm Normal = new("normal", ["mean", "sd"], p => Estimate.Normal(p[0], p[1]));
    public static readonly EstimateForm Gamma = new("gamma", ["mean", "sd"], p => Estimate.Gamma(p[0], p[1]));
    public static readonly EstimateForm Weibull = new("weibull", ["shape", "scale"], p => Estimate.Weibull(p[0], p[1]));
    public static readonly EstimateForm Pert = new("pert", ["low", "mode", "high"], p => Estimate.Pert(p[0], p[1], p[2]));
    public static readonly EstimateForm Empirical = new("empirical", [], Estimate.Empirical);

    /// <summary>The forms that are written under their name; the others are a bare number or list.</summary>
    public static readonly EstimateForm[] Named = [Exponential, Lognormal, Normal, Gamma, Weibull, Pert, Empirical];
}
