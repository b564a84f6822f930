package io.github.camelpipeline.cli;

import io.github.camelpipeline.routes.OptionException;
import java.util.List;
import java.util.function.BiConsumer;

/** Repeated OPTION=VALUE arguments. A map would silently keep only the last of an option. */
final class Settings {
    private Settings() {}

    static void forEach(List<String> settings, BiConsumer<String, String> taker) {
        for (String setting : settings) {
            int equals = setting.indexOf('=');
            if (equals < 1) {
                throw new OptionException("--read and --write take OPTION=VALUE, not " + setting);
            }
            taker.accept(setting.substring(0, equals), setting.substring(equals + 1));
        }
    }
}
