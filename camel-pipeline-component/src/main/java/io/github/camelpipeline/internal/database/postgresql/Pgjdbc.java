package io.github.camelpipeline.internal.database.postgresql;

/** Another driver may serve PostgreSQL, or this one may live in a class loader that ours cannot see. */
final class Pgjdbc {
    static final boolean PRESENT = present();

    private Pgjdbc() {}

    private static boolean present() {
        try {
            Class.forName("org.postgresql.PGConnection", false, Pgjdbc.class.getClassLoader());
            return true;
        } catch (ClassNotFoundException e) {
            return false;
        }
    }
}
