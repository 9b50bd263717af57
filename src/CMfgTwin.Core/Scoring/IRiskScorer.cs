namespace CMfgTwin.Core;

/// <summary>Replaces a plan's nominal objectives by what they come to in sampled futures. Each thread needs its own.</summary>
internal interface IRiskScorer
{
    void Rescore(int[] options, int[] sequence, Scorer nominal, ref Fitness fitness);
}
