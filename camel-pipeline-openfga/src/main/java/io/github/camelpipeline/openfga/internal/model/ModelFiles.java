package io.github.camelpipeline.openfga.internal.model;

import com.fasterxml.jackson.databind.JsonNode;
import dev.openfga.language.DslToJsonTransformer;
import dev.openfga.language.errors.DslErrorsException;
import dev.openfga.language.validation.ModelValidator;
import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.value.Json;
import java.io.IOException;
import java.util.regex.Pattern;

/** Reads a model from DSL, JSON or an {@code fga.mod} with its modules, and checks it as a server would. */
public final class ModelFiles {
    /** Gives the text at a path or resource. */
    @FunctionalInterface
    public interface Texts {
        String read(String location) throws IOException;
    }

    static final Pattern MODULE = Pattern.compile("\\A(?:\\s|#.*)*+module\\s");

    private ModelFiles() {}

    public static Model read(String location, Texts texts) {
        try {
            Model model = Model.of(
                    location.endsWith(".mod") ? Modules.combine(location, texts) : json(text(location, texts)));
            new ModelCheck(model).run();
            return model;
        } catch (DslErrorsException | IOException | SetupException e) {
            throw new SetupException("Cannot read the model " + location + ": " + e.getMessage(), e);
        }
    }

    static String text(String location, Texts texts) throws IOException {
        return texts.read(location).replace("\uFEFF", "").replaceAll("\\R", "\n");
    }

    private static JsonNode json(String text) throws IOException, DslErrorsException {
        if (text.stripLeading().startsWith("{")) {
            JsonNode json = Json.MAPPER.readTree(text);
            JsonNode answered = ModelJson.object(json, "authorization_model");
            return answered.isObject() ? answered : json;
        }
        if (MODULE.matcher(text).find()) {
            throw new SetupException("It is one module of a model: name the fga.mod that lists it");
        }
        JsonNode json = fromDsl(text);
        // Its messages name the line, so it goes before our own check.
        ModelValidator.validateDsl(text);
        return json;
    }

    static JsonNode fromDsl(String dsl) throws IOException, DslErrorsException {
        try {
            return Json.MAPPER.readTree(new DslToJsonTransformer().transform(dsl));
        } catch (RuntimeException e) {
            // The parser walks on after a syntax error, and may then trip over what is missing.
            throw new IOException("It is not in OpenFGA's modelling language", e);
        }
    }
}
