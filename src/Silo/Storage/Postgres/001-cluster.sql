-- One database holds one cluster, so no table has a column for Orleans' cluster or service id.

CREATE TABLE grain_state (
    state_name text    NOT NULL,
    key_text   text    NOT NULL,
    key_n0     bigint  NOT NULL,
    key_n1     bigint  NOT NULL,
    version    integer NOT NULL,
    payload    bytea,
    PRIMARY KEY (state_name, key_text, key_n0, key_n1)
);

-- A population is nearly random bits: compressing it costs time and saves nothing.
ALTER TABLE grain_state ALTER payload SET STORAGE EXTERNAL;

CREATE TABLE membership_version (
    single  boolean PRIMARY KEY DEFAULT true CHECK (single),
    version integer NOT NULL
);

CREATE TABLE membership (
    address       text        NOT NULL,
    port          integer     NOT NULL,
    generation    integer     NOT NULL,
    silo_name     text        NOT NULL,
    host_name     text        NOT NULL,
    status        integer     NOT NULL,
    gateway_port  integer,
    suspect_times text,
    started       timestamptz NOT NULL,
    last_alive    timestamptz NOT NULL,
    PRIMARY KEY (address, port, generation)
);

CREATE TABLE reminder (
    grain_id   text        NOT NULL,
    name       text        NOT NULL,
    first_due  timestamptz NOT NULL,
    period     bigint      NOT NULL,
    grain_hash integer     NOT NULL,
    version    integer     NOT NULL,
    PRIMARY KEY (grain_id, name)
);

-- Orleans' ADO.NET providers read their statements from this table, and bind their parameters and columns by name.
CREATE TABLE OrleansQuery (QueryKey text PRIMARY KEY, QueryText text NOT NULL);

-- Grain state. A write or a deletion returns the next version, or the version that it was given if another writer came first.

INSERT INTO OrleansQuery VALUES ('ReadFromStorageKey', $$
    SELECT payload AS PayloadBinary, version AS Version FROM grain_state
    WHERE (state_name, key_text, key_n0, key_n1) = (@GrainTypeString, coalesce(@GrainIdExtensionString, ''), @GrainIdN0, @GrainIdN1)
$$);

INSERT INTO OrleansQuery VALUES ('WriteToStorageKey', $$
    WITH created AS (
        INSERT INTO grain_state
        SELECT @GrainTypeString, coalesce(@GrainIdExtensionString, ''), @GrainIdN0, @GrainIdN1, 1, @PayloadBinary
        WHERE @GrainStateVersion IS NULL
        ON CONFLICT DO NOTHING
        RETURNING version
    ), replaced AS (
        UPDATE grain_state SET payload = @PayloadBinary, version = version + 1
        WHERE (state_name, key_text, key_n0, key_n1) = (@GrainTypeString, coalesce(@GrainIdExtensionString, ''), @GrainIdN0, @GrainIdN1)
            AND version = @GrainStateVersion
        RETURNING version
    )
    SELECT coalesce((TABLE created), (TABLE replaced), @GrainStateVersion) AS NewGrainStateVersion
$$);

INSERT INTO OrleansQuery VALUES ('DeleteStorageKey', $$
    WITH deleted AS (
        DELETE FROM grain_state
        WHERE (state_name, key_text, key_n0, key_n1) = (@GrainTypeString, coalesce(@GrainIdExtensionString, ''), @GrainIdN0, @GrainIdN1)
            AND version = @GrainStateVersion
        RETURNING version + 1
    )
    SELECT coalesce((TABLE deleted), @GrainStateVersion) AS NewGrainStateVersion
$$);

-- The provider asks for this one too, although it is set to delete what a grain clears.
INSERT INTO OrleansQuery SELECT 'ClearStorageKey', QueryText FROM OrleansQuery WHERE QueryKey = 'DeleteStorageKey';

-- Membership. A change locks the version row, so that of two changes made from the same version only one succeeds.

INSERT INTO OrleansQuery VALUES ('InsertMembershipVersionKey', $$
    WITH created AS (INSERT INTO membership_version (version) VALUES (0) ON CONFLICT DO NOTHING RETURNING 1)
    SELECT count(*)::integer FROM created
$$);

INSERT INTO OrleansQuery VALUES ('InsertMembershipKey', $$
    WITH unchanged AS (
        SELECT FROM membership_version WHERE version = @Version FOR UPDATE
    ), joined AS (
        INSERT INTO membership
        SELECT @Address, @Port, @Generation, @SiloName, @HostName, @Status, @ProxyPort, NULL, @StartTime, @IAmAliveTime FROM unchanged
        ON CONFLICT DO NOTHING
        RETURNING 1
    ), raised AS (
        UPDATE membership_version SET version = version + 1 FROM joined RETURNING 1
    )
    SELECT count(*)::integer FROM raised
$$);

INSERT INTO OrleansQuery VALUES ('UpdateMembershipKey', $$
    WITH unchanged AS (
        SELECT FROM membership_version WHERE version = @Version FOR UPDATE
    ), changed AS (
        UPDATE membership SET status = @Status, suspect_times = @SuspectTimes, last_alive = greatest(last_alive, @IAmAliveTime)
        FROM unchanged WHERE (address, port, generation) = (@Address, @Port, @Generation)
        RETURNING 1
    ), raised AS (
        UPDATE membership_version SET version = version + 1 FROM changed RETURNING 1
    )
    SELECT count(*)::integer FROM raised
$$);

INSERT INTO OrleansQuery VALUES ('UpdateIAmAlivetimeKey', $$
    UPDATE membership SET last_alive = greatest(last_alive, @IAmAliveTime) WHERE (address, port, generation) = (@Address, @Port, @Generation)
$$);

CREATE VIEW orleans_membership AS
    SELECT address, port, generation, silo_name AS SiloName, host_name AS HostName, status, gateway_port AS ProxyPort,
        suspect_times AS SuspectTimes, started AS StartTime, last_alive AS IAmAliveTime
    FROM membership;

INSERT INTO OrleansQuery VALUES ('MembershipReadAllKey', $$
    SELECT @DeploymentId AS DeploymentId, silo.*, version FROM membership_version LEFT JOIN orleans_membership silo ON true
$$);

INSERT INTO OrleansQuery VALUES ('MembershipReadRowKey', $$
    SELECT @DeploymentId AS DeploymentId, silo.*, version
    FROM membership_version LEFT JOIN orleans_membership silo ON (address, port, generation) = (@Address, @Port, @Generation)
$$);

INSERT INTO OrleansQuery VALUES ('GatewaysQueryKey', $$
    SELECT address, ProxyPort, generation FROM orleans_membership WHERE status = @Status AND ProxyPort > 0
$$);

INSERT INTO OrleansQuery VALUES ('DeleteMembershipTableEntriesKey', $$
    DELETE FROM membership;
    DELETE FROM membership_version
$$);

-- Status 3 is an active silo.
INSERT INTO OrleansQuery VALUES ('CleanupDefunctSiloEntriesKey', $$
    DELETE FROM membership WHERE last_alive < @IAmAliveTime AND status <> 3
$$);

-- Reminders. Each silo reads its own arc of the ring of hashes; the second range is the arc that wraps around.

CREATE VIEW orleans_reminder AS
    SELECT grain_id AS GrainId, name AS ReminderName, first_due AS StartTime, period, version, grain_hash FROM reminder;

INSERT INTO OrleansQuery VALUES ('UpsertReminderRowKey', $$
    INSERT INTO reminder VALUES (@GrainId, @ReminderName, @StartTime, @Period, @GrainHash, 0)
    ON CONFLICT (grain_id, name) DO UPDATE SET first_due = excluded.first_due, period = excluded.period, version = reminder.version + 1
    RETURNING version
$$);

INSERT INTO OrleansQuery VALUES
    ('ReadReminderRowKey', 'SELECT * FROM orleans_reminder WHERE GrainId = @GrainId AND ReminderName = @ReminderName'),
    ('ReadReminderRowsKey', 'SELECT * FROM orleans_reminder WHERE GrainId = @GrainId'),
    ('ReadRangeRows1Key', 'SELECT * FROM orleans_reminder WHERE grain_hash > @BeginHash AND grain_hash <= @EndHash'),
    ('ReadRangeRows2Key', 'SELECT * FROM orleans_reminder WHERE grain_hash > @BeginHash OR grain_hash <= @EndHash'),
    ('DeleteReminderRowsKey', 'DELETE FROM reminder');

INSERT INTO OrleansQuery VALUES ('DeleteReminderRowKey', $$
    WITH deleted AS (DELETE FROM reminder WHERE (grain_id, name, version) = (@GrainId, @ReminderName, @Version) RETURNING 1)
    SELECT count(*)::integer FROM deleted
$$);
