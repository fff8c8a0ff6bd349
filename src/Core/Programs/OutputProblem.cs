using System.Text.Json.Nodes;
using OptCluster.Evaluations;
using OptCluster.Input.Documents;
using OptCluster.Input.Files;
using OptCluster.Model;
using OptCluster.Problems.Formulas;

namespace OptCluster.Programs;

/// <summary>A problem whose formulas read the outputs of the user's own code. The outputs are kept in each score.</summary>
internal abstract class OutputProblem : Problem
{
    protected OutputProblem(FormulaProblem formulas, OutputLayout outputs)
        : base(formulas.Space, formulas.Objectives, formulas.Constraints)
    {
        Formulas = formulas;
        Outputs = outputs;
    }

    public FormulaProblem Formulas { get; }

    public OutputLayout Outputs { get; }

    protected override int StoredOutputs => Outputs.Width;

    public static FormulaProblem ReadFormulas(Section problem, JobFiles files, OutputLayout outputs)
    {
        var space = VariableReader.Read(problem);
        var inputs = outputs.Outputs.Select(output => new ExternalInput(output.Name, output.Size, output.IsArray));
        return FormulaProblemReader.Read(problem, files, space, [.. inputs]);
    }

    public override IScorer CreateScorer(ScorerContext context) => new Scorer(this, context, Formulas.CreateScorer(context));

    public override IRepair? CreateRepair() => Formulas.CreateRepair();

    public override double[]? SensitivitiesAt(double[] values, double[] storedOutputs, double share) =>
        Formulas.SensitivitiesAt(values, storedOutputs, share);

    public override JsonObject DescribeOutputs(double[] values, double[] storedOutputs) =>
        Formulas.DescribeOutputs(values, storedOutputs);

    /// <summary>An outcome for each point, or null for one that the time limit cut off.</summary>
    protected abstract ValueTask<Outcome?[]> Obtain(ScoringBatch batch, ScorerContext context);

    private sealed class Scorer(OutputProblem problem, ScorerContext context, IScorer formulas) : IScorer
    {
        private Outcome?[] outcomes = [];

        public async ValueTask Score(ScoringBatch batch)
        {
            outcomes = await problem.Obtain(batch, context);
            for (var point = 0; point < batch.Count; point++)
            {
                batch.ScoreOf(point).Outputs.Fill(double.NaN);
                outcomes[point]?.Outputs.CopyTo(batch.ScoreOf(point).Outputs);
            }

            await formulas.Score(batch);
            for (var point = 0; point < batch.Count; point++)
            {
                if (outcomes[point] is null)
                {
                    batch.Skip(point);
                }
                else if (outcomes[point] is { Error: not null })
                {
                    batch.ScoreOf(point).Fail();
                }
            }
        }

        public string? ExplainFailure(int point) => outcomes[point]?.Error ?? formulas.ExplainFailure(point);
    }
}
