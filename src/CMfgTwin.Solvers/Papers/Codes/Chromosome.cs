namespace CMfgTwin.Solvers;

internal class Chromosome(Genes genes, Solution solution) : Candidate(solution)
{
    public Genes Genes => genes;
}

internal sealed record Genes(int[] Turns, int[] Picks)
{
    public Genes Copy() => new([.. Turns], [.. Picks]);
}
