-- Replaces by null each entry of the setting `reqsieve.texts` that the type `reqsieve.type` cannot
-- hold. If that type has no equality, it changes the type to `text` instead.
DO $$
DECLARE
    type_name text := current_setting('reqsieve.type');
    texts text[] := current_setting('reqsieve.texts')::text[];
BEGIN
    BEGIN
        EXECUTE format('SELECT DISTINCT NULL::%s', type_name);
    EXCEPTION WHEN undefined_function THEN
        PERFORM set_config('reqsieve.type', 'text', true);
        RETURN;
    END;
    FOR i IN 1..cardinality(texts) LOOP
        BEGIN
            EXECUTE format('SELECT $1::%s', type_name) USING texts[i];
        EXCEPTION
            -- These say nothing about the value, and must not pass for "not found".
            WHEN insufficient_resources OR insufficient_privilege OR operator_intervention OR system_error THEN
                RAISE;
            -- Types differ in the class of error that they raise for bad input.
            WHEN OTHERS THEN
                texts[i] := NULL;
        END;
    END LOOP;
    PERFORM set_config('reqsieve.texts', texts::text, true);
END
$$
