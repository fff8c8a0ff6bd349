-- The finished evaluations of programs and plugins. Rows are added, never changed, and deleted with their job.
CREATE TABLE journal (
    job text NOT NULL,
    island integer NOT NULL,
    sequence bigint NOT NULL,
    -- A hash of the inputs. It is in the key because a sequence number that a time limit cut off is used again for another point.
    point bigint NOT NULL,
    -- 0: a call that serves every equal point; 1: a repeat that was served by one; 2: a call of a noisy program.
    kind integer NOT NULL,
    -- Little-endian doubles.
    inputs blob NOT NULL,
    outputs blob NOT NULL,
    -- Empty for a success.
    error text NOT NULL,
    seconds real NOT NULL,
    PRIMARY KEY (job, island, sequence, point)
);

-- Hashes scatter over the whole index, so it is kept narrow: each group of writes then touches fewer pages.
CREATE INDEX journal_by_point ON journal (point) WHERE kind = 0;
