using OptCluster.Numerics;
using OptCluster.Search;

namespace OptCluster.Algorithms.Memetic;

/// <summary>
/// Steers the temperature so that a wanted share of the moves that raise the cost is acceptable, whatever the cost's scale.
/// </summary>
internal sealed class TemperatureControl(AlgorithmContext context)
{
    private const double Gain = 0.02;
    private const double LargestCorrection = 0.1;
    private const double Coldest = 1e-300;

    // A rise of more than this many temperatures is taken to have no chance of being accepted.
    private const double LargestAcceptableRise = 30;

    private readonly State state = context.State(() => new State());

    /// <summary>Zero until a rise has been seen.</summary>
    public double Temperature => state.Temperature;

    public void Reset() => state.Temperature = 0;

    public void Cool(double factor) => state.Temperature *= factor;

    /// <summary>Takes note of a move that raised the cost.</summary>
    /// <param name="leastCooling">
    /// A floor on the controller's gain, as the share by which the temperature falls in a move that is accepted twice as
    /// often as wanted. It lets a short run cross orders of magnitude.
    /// </param>
    public void Observe(double rise, double wantedShare, double leastCooling)
    {
        if (state.Temperature == 0)
        {
            state.Temperature = Math.Max(Coldest, rise * Math.Sqrt(wantedShare));
            return;
        }

        var chance = rise < LargestAcceptableRise * state.Temperature ? Elementary.Exp(-rise / state.Temperature) : 0;
        var gain = Math.Max(Gain, leastCooling / wantedShare);
        var correction = Math.Clamp(gain * (wantedShare - chance), -LargestCorrection, LargestCorrection);
        state.Temperature = Math.Max(Coldest, state.Temperature * (1 + correction));
    }

    [GenerateSerializer, Alias("memetic.thermostat")]
    internal sealed class State : AlgorithmState
    {
        [Id(0)]
        public double Temperature { get; set; }
    }
}
