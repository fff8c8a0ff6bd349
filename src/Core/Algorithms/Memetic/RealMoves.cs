using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Search;

namespace OptCluster.Algorithms.Memetic;

/// <summary>
/// Moves on reals: a Cauchy step in one of them, a Gaussian step in all, or a step along the difference of two recently
/// visited points, which follows valleys and the edges of constraints. Steps grow when they are acceptable and shrink
/// otherwise.
/// </summary>
internal sealed class RealMoves : Neighbourhood
{
    // Growth and shrinkage cancel out when about a quarter of the steps are acceptable.
    private const double Growth = 1.2;
    private const double Shrinkage = 0.94;
    private const double LongestStep = 0.3;
    private const double ShortestStep = 1e-16;
    private const int TrailLength = 32;

    private readonly int[] reals;
    private readonly int[] realMovedBy;
    private readonly SearchSpace space;
    private readonly Rng random;
    private readonly Memory memory;

    public RealMoves(int[] reals, int width, AlgorithmContext context)
        : base(Enum.GetValues<Kind>().Length, width, context)
    {
        this.reals = reals;
        realMovedBy = new int[width];
        space = context.Problem.Space;
        random = context.Random;
        memory = context.State(() => new Memory
        {
            Steps = new double[reals.Length],
            Trail = new double[TrailLength * reals.Length],
        });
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
        memory.JointStep = 1;
        memory.Visits = 0;
    }

    public override void Follow(ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        var point = TrailPoint((int)(memory.Visits % TrailLength));
        memory.Visits++;
        for (var i = 0; i < reals.Length; i++)
        {
            point[i] = from[reals[i]];
        }
    }

    protected override void Move(int kind, int candidate, Span<double> genes)
    {
        if ((Kind)kind == Kind.One)
        {
            var i = random.Next(reals.Length);
            realMovedBy[candidate] = i;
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
            ref var step = ref memory.Steps[realMovedBy[candidate]];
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
        var one = TrailPoint(first);
        var other = TrailPoint(random.NextExcept(known, first));
        var scale = 0.7 * random.NextCauchy();
        for (var i = 0; i < reals.Length; i++)
        {
            Shift(i, scale * (one[i] - other[i]), genes);
        }
    }

    private Span<double> TrailPoint(int slot) => memory.Trail.AsSpan(slot * reals.Length, reals.Length);

    private double StepOf(int i) => memory.Steps[i] * space.RangeOf(reals[i]);

    private void Shift(int i, double step, Span<double> genes)
    {
        var gene = reals[i];
        genes[gene] = space.Clamp(gene, genes[gene] + step);
    }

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
