namespace OptCluster.Operators.Migration;

/// <summary>An algorithm whose islands swap members by a matrix, which its report draws.</summary>
internal interface IMigratesByMatrix
{
    MigrationMatrix Migration { get; }
}
