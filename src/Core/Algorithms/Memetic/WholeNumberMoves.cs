using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Search;

namespace OptCluster.Algorithms.Memetic;

/// <summary>
/// Moves on integers and choices: a step of one, a leap of any order of magnitude, or a step in each of two genes,
/// which can slide along a constraint.
/// </summary>
internal sealed class WholeNumberMoves(int[] wholes, int width, AlgorithmContext context)
    : Neighbourhood(Enum.GetValues<Kind>().Length, width, context)
{
    private readonly SearchSpace space = context.Problem.Space;
    private readonly Rng random = context.Random;

    private enum Kind
    {
        Step,
        Leap,
        TwoSteps,
    }

    public override int Genes => wholes.Length;

    protected override void Move(int kind, int candidate, Span<double> genes)
    {
        var first = random.Next(wholes.Length);
        Shift(wholes[first], (Kind)kind == Kind.Leap, genes);
        if ((Kind)kind == Kind.TwoSteps && wholes.Length > 1)
        {
            Shift(wholes[random.NextExcept(wholes.Length, first)], leaps: false, genes);
        }
    }

    private void Shift(int gene, bool leaps, Span<double> genes)
    {
        // The bounds of a whole-number gene lie half a unit outside its least and greatest values.
        var (least, greatest) = (space.Lower[gene] + 0.5, space.Upper[gene] - 0.5);
        var value = space.Round(gene, genes[gene]);
        if (space.Kinds[gene] == VariableKind.Choice)
        {
            genes[gene] = random.NextExcept((int)greatest + 1, (int)value);
            return;
        }

        var size = leaps ? Math.Floor(Elementary.Pow(greatest - least + 1, random.NextDouble())) : 1;
        var rises = value == space.Round(gene, least) || (value < space.Round(gene, greatest) && random.Chance(0.5));
        genes[gene] = space.Move(gene, value, rises ? size : -size);
    }
}
