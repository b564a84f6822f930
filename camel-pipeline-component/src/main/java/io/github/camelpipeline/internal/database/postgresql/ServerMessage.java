package io.github.camelpipeline.internal.database.postgresql;

import java.sql.SQLException;
import java.util.Objects;
import org.postgresql.util.PSQLException;
import org.postgresql.util.ServerErrorMessage;

/** The fields of an error that only pgjdbc tells. This class loads only if {@link Pgjdbc#PRESENT}. */
final class ServerMessage {
    private ServerMessage() {}

    /** The function in the server's source that reported the error; empty if none did. */
    static String routine(SQLException error) {
        ServerErrorMessage message = error instanceof PSQLException own ? own.getServerErrorMessage() : null;
        return message == null ? "" : Objects.toString(message.getRoutine(), "");
    }
}
