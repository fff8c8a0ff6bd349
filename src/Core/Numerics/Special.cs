using System.Numerics;

namespace OptCluster.Numerics;

/// <summary>
/// The error and gamma functions. As in <see cref="Elementary"/>, every processor gives the same bits, a lane's result
/// never depends on its neighbours, and the scalar forms are one lane of the vector forms.
/// Each is within 1.5 ulp over all doubles, except where <see cref="LogGamma(Vector{double})"/> says otherwise.
/// Every polynomial here interpolates the function named beside it at the Chebyshev nodes of the range named there,
/// one node for each coefficient. The equations were solved to 80 digits, and each coefficient was then rounded.
/// </summary>
internal static partial class Special
{
    public static double Erf(double x) => Erf(Vector.Create(x)).ToScalar();

    public static double Erfc(double x) => Erfc(Vector.Create(x)).ToScalar();

    public static double Gamma(double x) => Gamma(Vector.Create(x)).ToScalar();

    public static double LogGamma(double x) => LogGamma(Vector.Create(x)).ToScalar();
}
