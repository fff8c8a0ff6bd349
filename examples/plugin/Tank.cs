using OptCluster;

namespace Examples;

/// <summary>A steel gas tank: a cylinder with a half sphere at each end, its walls as thick as 2 MPa requires.</summary>
public sealed class Tank : IObjective
{
    private const double Pressure = 2e6;
    private const double AllowedStress = 140e6;
    private const double Density = 7850;

    public void Evaluate(Evaluation evaluation)
    {
        var radius = evaluation.Number("radius");
        var length = evaluation.Number("length");
        var wall = Pressure * radius / AllowedStress;
        var cylinderSteel = 2 * Math.PI * radius * length * wall;

        // A sphere holds the same pressure with half the wall of a cylinder.
        var endSteel = 4 * Math.PI * radius * radius * wall / 2;

        evaluation.Report("mass", Density * (cylinderSteel + endSteel));
        evaluation.Report("volume", Math.PI * radius * radius * (length + (4 * radius / 3)));
    }
}
