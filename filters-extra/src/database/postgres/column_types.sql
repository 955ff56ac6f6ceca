-- For each of the columns $2 of the table $1: its type without and with its modifier, such as
-- `timestamp with time zone` and `timestamp(0) with time zone`. A domain counts as its base type.
-- A column that does not exist gives no row.
WITH RECURSIVE found(position, type, modifier) AS (
    SELECT wanted.position, atttypid, atttypmod
    FROM unnest($2::text[]) WITH ORDINALITY AS wanted(name, position)
    JOIN pg_catalog.pg_attribute ON attrelid = $1::text::regclass AND attname = wanted.name::name
    UNION ALL
    SELECT position, typbasetype, typtypmod
    FROM found JOIN pg_catalog.pg_type ON pg_type.oid = found.type AND typtype = 'd'
)
SELECT format_type(type, -1), format_type(type, modifier)
FROM found JOIN pg_catalog.pg_type ON pg_type.oid = found.type AND typtype <> 'd'
ORDER BY position
