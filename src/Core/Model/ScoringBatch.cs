using System.Runtime.CompilerServices;

namespace OptCluster.Model;

/// <summary>
/// Decoded points for a scorer, and the place for their scores. One instance serves all of an island's batches.
/// </summary>
internal sealed class ScoringBatch(SearchSpace space, ScoreLayout layout)
{
    private double[] decoded = [];
    private bool[] skipped = [];

    public int Count { get; private set; }

    public bool HasSkips { get; private set; }

    public ScoreLayout Layout => layout;

    /// <summary>The points' values, a row each.</summary>
    public ReadOnlyMemory<double> Values { get; private set; }

    /// <summary>The points' scores, a row each.</summary>
    public Memory<double> Scores { get; private set; }

    /// <summary>How many evaluations the island had made before this batch. A replay repeats the same numbers.</summary>
    public long FirstSequence { get; private set; }

    /// <summary>Signals the job's time limit. The scorer should <see cref="Skip"/> the unfinished points, and return.</summary>
    public CancellationToken TimeUp { get; set; }

    /// <summary>Signals that the epoch will be replayed later. The scorer should throw.</summary>
    public CancellationToken Abandoned { get; set; }

    public ReadOnlySpan<double> ValuesOf(int point) => Values.Span.Slice(point * space.Dimensions, space.Dimensions);

    public Score ScoreOf(int point) => new(Scores.Span.Slice(point * layout.Width, layout.Width), layout);

    /// <summary>Leaves a point unscored, so that it counts neither as an evaluation nor as a failure.</summary>
    public void Skip(int point)
    {
        HasSkips = true;
        skipped[point] = true;
    }

    public bool WasSkipped(int point) => skipped[point];

    /// <summary>Loads a population whose rows hold values already, as a journal's do, and not genes.</summary>
    public void LoadValues(Population population)
    {
        Count = population.Count;
        FirstSequence = 0;
        Scores = population.Scores.AsMemory(0, Count * layout.Width);
        Values = population.Genes.AsMemory(0, Count * space.Dimensions);
        skipped = new bool[Count];
        decoded = new double[space.NeedsDecoding ? Values.Length : 0];
        HasSkips = false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(Population population, int start, int count, long firstSequence)
    {
        Count = count;
        FirstSequence = firstSequence;
        Scores = population.Scores.AsMemory(start * layout.Width, count * layout.Width);
        Values = population.Genes.AsMemory(start * space.Dimensions, count * space.Dimensions);
        if (skipped.Length < count)
        {
            // Room for the whole population at once, since many algorithms vary the size of their batches.
            skipped = new bool[Math.Max(population.Count, 2 * skipped.Length)];
            decoded = new double[space.NeedsDecoding ? skipped.Length * space.Dimensions : 0];
        }

        if (HasSkips)
        {
            Array.Clear(skipped);
            HasSkips = false;
        }

        if (space.NeedsDecoding)
        {
            space.Decode(Values.Span, decoded);
            Values = decoded.AsMemory(0, Values.Length);
        }
    }
}
