using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using OptCluster.Numerics;

namespace OptCluster.Tests.Formulas;

public sealed class VectorWidthTests
{
    private const string DigestVariable = "OPTCLUSTER_TEST_DIGEST";

    private const string Job = """
        problem:
          variables: {x: {size: 7, min: -1e150, max: 1e150}}
          let: {y: 'x[::-1]'}
          minimize: sum(x^2 + 10 - 10*cos(2*pi*x))
          constraints:
            - sin(x) <= tan(y) <= asin(x) <= acos(y) <= atan2(x, y) <= sinh(x) <= cosh(y)
              <= tanh(x) <= exp(y) <= log(x) <= log2(y) <= log10(x)
            - x^y <= x % y <= round(x) <= sign(y) <= min(x, log(y)) <= max(x) <= where(x < y, x, 1) <= cumsum(x) <= cos(sqrt(x))
            - erf(x) <= erfc(y) <= gamma(x) <= lgamma(y) <= log1p(x) <= expm1(y) <= cbrt(x) <= hypot(x, y) <= asinh(x)
              <= acosh(y) <= atanh(x) <= clip(x, -1, y) <= trunc(x) <= ROUND(y, 2)
            - x @ outer(x, y) <= sort(log(x)) <= median(x) <= argmax(y) <= interp(x, sort(y), x) <= std([x, y], axis=0)
        """;

    [Theory]
    [InlineData("DOTNET_EnableAVX2")]
    [InlineData("DOTNET_EnableHWIntrinsic")]
    public async Task Formulas_and_draws_have_the_same_bits_without(string feature)
    {
        string[] arguments =
        [
            typeof(VectorWidthTests).Assembly.Location, "-explicit", "only", "-method",
            $"*{nameof(This_process_has_its_parents_digest)}",
        ];
        var start = new ProcessStartInfo("dotnet", arguments)
        {
            RedirectStandardOutput = true,
            Environment = { [feature] = "0", [DigestVariable] = Digest() },
        };
        using var child = Process.Start(start);
        var output = await child.StandardOutput.ReadToEndAsync();
        await child.WaitForExitAsync();
        Assert.True(child.ExitCode == 0 && output.Contains("Total: 1,") && output.Contains("Not Run: 0"), output);
    }

    [Fact(Explicit = true)]
    public void This_process_has_its_parents_digest() =>
        Assert.Equal(Environment.GetEnvironmentVariable(DigestVariable), Digest());

    private static string Digest()
    {
        var (random, draws) = (new Rng(1), new double[7 * 301]);
        random.FillGaussian(draws);
        double[][] points =
            [.. draws.Select(draw => Math.ScaleB(draw, random.Chance(0.1) ? random.Next(1_550) - 1_070 : 0)).Chunk(7)];

        // Which NaN an operation yields varies, and never reaches an answer.
        double[] numbers =
        [
            .. draws,
            .. Scoring.Read(Job).At(points).SelectMany(score => score).Select(value => double.IsNaN(value) ? double.NaN : value),
        ];
        return Convert.ToHexString(SHA256.HashData(MemoryMarshal.AsBytes(numbers.AsSpan())));
    }
}
