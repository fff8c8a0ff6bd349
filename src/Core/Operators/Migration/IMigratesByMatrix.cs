namespace OptCluster.Operators.Migration;

/// <summary>An algorithm whose islands swap members by a matrix. The job's report draws that matrix.</summary>
internal interface IMigratesByMatrix
{
    MigrationMatrix Migration { get; }
}
