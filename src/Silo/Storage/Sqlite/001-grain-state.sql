CREATE TABLE grain_state (
    state_name TEXT    NOT NULL,
    key_text   TEXT    NOT NULL,
    key_n0     INTEGER NOT NULL,
    key_n1     INTEGER NOT NULL,
    version    INTEGER NOT NULL,
    payload    BLOB,
    PRIMARY KEY (state_name, key_text, key_n0, key_n1)
);

-- Orleans' ADO.NET provider reads its statements from this table, and binds their parameters and columns by name.
-- A write or a deletion returns the next version, or the version that it was given if another writer came first.
CREATE TABLE OrleansQuery (QueryKey TEXT PRIMARY KEY, QueryText TEXT NOT NULL);

INSERT INTO OrleansQuery VALUES ('ReadFromStorageKey', '
    SELECT payload AS PayloadBinary, version AS Version FROM grain_state
    WHERE (state_name, key_text, key_n0, key_n1) = (@GrainTypeString, coalesce(@GrainIdExtensionString, ''''), @GrainIdN0, @GrainIdN1)');

INSERT INTO OrleansQuery VALUES ('WriteToStorageKey', '
    INSERT INTO grain_state
    SELECT @GrainTypeString, coalesce(@GrainIdExtensionString, ''''), @GrainIdN0, @GrainIdN1, 1, @PayloadBinary
    WHERE @GrainStateVersion IS NULL OR EXISTS (
        SELECT 1 FROM grain_state
        WHERE (state_name, key_text, key_n0, key_n1) = (@GrainTypeString, coalesce(@GrainIdExtensionString, ''''), @GrainIdN0, @GrainIdN1))
    ON CONFLICT DO UPDATE SET payload = excluded.payload, version = version + 1 WHERE version = @GrainStateVersion;
    SELECT iif(changes() = 1, coalesce(@GrainStateVersion, 0) + 1, @GrainStateVersion) AS NewGrainStateVersion');

INSERT INTO OrleansQuery VALUES ('DeleteStorageKey', '
    DELETE FROM grain_state
    WHERE (state_name, key_text, key_n0, key_n1) = (@GrainTypeString, coalesce(@GrainIdExtensionString, ''''), @GrainIdN0, @GrainIdN1)
        AND version = @GrainStateVersion;
    SELECT @GrainStateVersion + changes() AS NewGrainStateVersion');

-- The provider asks for this one too, although it is set to delete what a grain clears.
INSERT INTO OrleansQuery SELECT 'ClearStorageKey', QueryText FROM OrleansQuery WHERE QueryKey = 'DeleteStorageKey';
