using System.ComponentModel.DataAnnotations;

namespace CMfgTwin.Solvers;

/// <summary>A method that crosses and mutates, each with a chance.</summary>
internal abstract class GeneticSolver(string name) : PaperSolver(name)
{
    [Range(0.0, 1.0)]
    public double Crossover { get; set; }

    [Range(0.0, 1.0)]
    public double Mutation { get; set; }
}
