using System.Globalization;
using OptCluster.Bench;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;

Suite[] suites =
[
    new("formulas", "the cost of compiling and scoring formulas", OptCluster.Bench.Formulas.FormulaSuite.Run),
];

if (suites.FirstOrDefault(suite => suite.Name == args.FirstOrDefault()) is not { } chosen)
{
    Console.Error.WriteLine("Usage: dotnet run --project bench -c Release -- SUITE [ARGUMENTS]");
    foreach (var suite in suites)
    {
        Console.Error.WriteLine($"  {suite.Name,-12} {suite.Summary}");
    }

    return 2;
}

await chosen.Run(args[1..]);
return 0;
