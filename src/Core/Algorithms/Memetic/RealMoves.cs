using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Search;

namespace OptCluster.Algorithms.Memetic;

/// <summary>
/// Moves on reals: one of them by a Cauchy step, all of them by a Gaussian one, or all of them along the way that the search has come,
/// which follows valleys and the edges of constraints. Steps grow when they are acceptable and shrink when they are not.
/// </summary>
internal sealed class RealMoves : Neighbourhood
{
    // These balance where about a quarter of the steps are acceptable.
    private const double Growth = 1.2;
    private const double Shrinkage = 0.94;
    private const double LongestStep = 0.3;
    private const double ShortestStep = 1e-16;
    private const int TrailLength = 32;

    private readonly int[] reals;
    private readonly int[] movedIn;
    private readonly SearchSpace space;
    private readonly Rng random;
    private readonly Memory memory;

    public RealMoves(int[] reals, int width, AlgorithmContext context)
        : base(Enum.GetValues<Kind>().Length, width, context)
    {
        (this.reals, movedIn, space, random) = (reals, new int[width], context.Problem.Space, context.Random);
        memory = context.State(() => new Memory { Steps = new double[reals.Length], Trail = new double[TrailLength * reals.Length] });
    }

    private enum Kind
    {
        One,
        All,
        AlongTrail,
    }

    public override int Genes => reals.Length;

    public override bool IsDiscrete => false;

    public override void BeginRun()
    {
        base.BeginRun();
        Array.Fill(memory.Steps, LongestStep);
        (memory.JointStep, memory.Visits) = (1, 0);
    }

    public override void Follow(ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        var visit = Visit((int)(memory.Visits++ % TrailLength));
        for (var i = 0; i < reals.Length; i++)
        {
            visit[i] = from[reals[i]];
        }
    }

    protected override void Move(int kind, int candidate, Span<double> genes)
    {
        if ((Kind)kind == Kind.One)
        {
            var i = movedIn[candidate] = random.Next(reals.Length);
            Shift(i, StepOf(i) * random.NextCauchy(), genes);
        }
        else if ((Kind)kind == Kind.AlongTrail && memory.Visits > 1)
        {
            MoveAlongTrail(genes);
        }
        else
        {
            for (var i = 0; i < reals.Length; i++)
            {
                Shift(i, memory.JointStep * StepOf(i) * random.NextGaussian(), genes);
            }
        }
    }

    protected override void Tune(int kind, int candidate, bool isAcceptable)
    {
        var factor = isAcceptable ? Growth : Shrinkage;
        if ((Kind)kind == Kind.One)
        {
            ref var step = ref memory.Steps[movedIn[candidate]];
            step = Math.Clamp(step * factor, ShortestStep, LongestStep);
        }
        else if ((Kind)kind == Kind.All)
        {
            memory.JointStep = Math.Clamp(memory.JointStep * factor, 0.01, 100);
        }
    }

    private void MoveAlongTrail(Span<double> genes)
    {
        var known = (int)Math.Min(memory.Visits, TrailLength);
        var first = random.Next(known);
        var one = Visit(first);
        var other = Visit(random.NextExcept(known, first));
        var scale = 0.7 * random.NextCauchy();
        for (var i = 0; i < reals.Length; i++)
        {
            Shift(i, scale * (one[i] - other[i]), genes);
        }
    }

    private Span<double> Visit(int slot) => memory.Trail.AsSpan(slot * reals.Length, reals.Length);

    private double StepOf(int i) => memory.Steps[i] * space.RangeOf(reals[i]);

    private void Shift(int i, double step, Span<double> genes) => genes[reals[i]] = space.Clamp(reals[i], genes[reals[i]] + step);

    [GenerateSerializer, Alias("memetic.real-moves")]
    internal sealed class Memory : AlgorithmState
    {
        /// <summary>Each real's step, as a share of its range.</summary>
        [Id(0)]
        public required double[] Steps { get; init; }

        /// <summary>What the steps are multiplied by when all are taken at once.</summary>
        [Id(1)]
        public double JointStep { get; set; }

        /// <summary>The reals of the last points visited, in a ring.</summary>
        [Id(2)]
        public required double[] Trail { get; init; }

        [Id(3)]
        public long Visits { get; set; }
    }
}
