namespace CMfgTwin.Studies;

/// <summary>Hears of each chunk, one at a time and in order, with the summary of its candidate so far.</summary>
internal interface IStudyListener
{
    bool WantsRows { get; }

    void Hear(Chunk chunk, ChunkResult result, Summary soFar);

    /// <summary>Called once, at the end.</summary>
    void Hear(StudyResult result);
}
