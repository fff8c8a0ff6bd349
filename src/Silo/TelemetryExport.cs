using System.Runtime.CompilerServices;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using OptCluster.Grains;
using OptCluster.Jobs.Results;

namespace OptCluster.Silo;

/// <summary>
/// Exports traces, metrics and logs over OTLP, each only if the standard <c>OTEL_*</c> variables give it an endpoint.
/// </summary>
internal static class TelemetryExport
{
    public static bool Traces => Exports("TRACES");

    public static void AddTelemetry(this HostApplicationBuilder builder, string service)
    {
        if (Traces || Exports("METRICS") || Exports("LOGS"))
        {
            AddExporters(builder, service);
        }
    }

    private static bool Exports(string signal) =>
        !IsSetTo("OTEL_SDK_DISABLED", "true")
        && !IsSetTo($"OTEL_{signal}_EXPORTER", "none")
        && (IsSet("OTEL_EXPORTER_OTLP_ENDPOINT") || IsSet($"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT"));

    private static bool IsSet(string variable) => !string.IsNullOrWhiteSpace(Environment.GetEnvironmentVariable(variable));

    private static bool IsSetTo(string variable, string value) =>
        value.Equals(Environment.GetEnvironmentVariable(variable), StringComparison.OrdinalIgnoreCase);

    // Kept apart, so that a run without telemetry never loads the exporters.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void AddExporters(HostApplicationBuilder builder, string service)
    {
        builder.Configuration.AddEnvironmentVariables();
        var telemetry = builder.Services.AddOpenTelemetry().ConfigureResource(resource => resource
            .AddService(service, serviceVersion: ResultBuilder.Version)
            .AddEnvironmentVariableDetector());
        if (Traces)
        {
            telemetry.WithTracing(traces => traces
                .AddSource(Telemetry.Name, "Microsoft.Orleans.Application", "Microsoft.Orleans.Storage")
                .SetSampler(new ParentBasedSampler(new JobSampler()))
                .AddOtlpExporter());
        }

        if (Exports("METRICS"))
        {
            telemetry.WithMetrics(metrics => metrics.AddMeter(Telemetry.Name, "System.Runtime").AddOtlpExporter());
        }

        if (Exports("LOGS"))
        {
            telemetry.WithLogging(logs => logs.AddOtlpExporter(), options => options.IncludeFormattedMessage = true);
        }
    }

    private sealed class JobSampler : Sampler
    {
        public override SamplingResult ShouldSample(in SamplingParameters samplingParameters) =>
            new(Telemetry.MayStartTrace(samplingParameters.Name));
    }
}
