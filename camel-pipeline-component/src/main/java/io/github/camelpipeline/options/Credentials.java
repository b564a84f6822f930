package io.github.camelpipeline.options;

/** A database user and password. */
public record Credentials(String username, String password) {
    @Override
    public String toString() {
        return "Credentials of " + username;
    }
}
