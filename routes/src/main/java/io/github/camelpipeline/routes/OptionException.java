package io.github.camelpipeline.routes;

/** The call itself is wrong, whatever the databases hold: an unknown option, say, or two that contradict each other. */
public final class OptionException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    public OptionException(String message) {
        super(message);
    }
}
