package io.github.camelpipeline.testing;

import java.sql.Connection;
import java.util.Arrays;

/** Triggers that refuse a row whose {@code v} is "veto", in each engine's words. */
public final class RefusingTrigger implements org.h2.api.Trigger {
    public static void create(TestDatabase database, String table) {
        String head = "CREATE TRIGGER veto BEFORE INSERT ON " + table;
        database.execute(
                switch (database.engine()) {
                    case POSTGRESQL ->
                        "CREATE FUNCTION veto() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN IF NEW.v = 'veto' THEN RAISE 'refused %', NEW.v; END IF; RETURN NEW; END $$; "
                                + head + " FOR EACH ROW EXECUTE FUNCTION veto()";
                    case MARIADB ->
                        head
                                + " FOR EACH ROW IF NEW.v = 'veto' THEN SIGNAL SQLSTATE '45000' SET MESSAGE_TEXT = 'refused veto'; END IF";
                    case SQLITE -> head + " WHEN NEW.v = 'veto' BEGIN SELECT RAISE(ABORT, 'refused veto'); END";
                    case HSQLDB ->
                        head
                                + " REFERENCING NEW ROW AS r FOR EACH ROW BEGIN ATOMIC IF r.v = 'veto' THEN SIGNAL SQLSTATE '45000' SET MESSAGE_TEXT = 'refused veto'; END IF; END";
                    case SQLSERVER ->
                        "CREATE TRIGGER veto ON " + table
                                + " AFTER INSERT AS IF EXISTS (SELECT 1 FROM inserted WHERE v = 'veto') THROW 50001, 'refused veto', 1";
                    case H2 -> head + " FOR EACH ROW CALL '" + RefusingTrigger.class.getName() + "'";
                });
    }

    @Override
    public void fire(Connection connection, Object[] before, Object[] after) {
        if (Arrays.asList(after).contains("veto")) {
            throw new IllegalArgumentException("refused veto");
        }
    }
}
