package io.github.camelpipeline.openfga.internal.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.openfga.language.errors.DslErrorsException;
import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.value.Json;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Combines the modules that an {@code fga.mod} lists into the JSON of one model. OpenFGA's Java library only parses each. */
final class Modules {
    private record Extension(String file, JsonNode type) {}

    /** The parser gives the types in their order, but does not tell which of them are extensions. */
    private static final Pattern TYPE = Pattern.compile("^\\h*(extend\\h+)?type\\h", Pattern.MULTILINE);

    private static final YAMLMapper YAML = new YAMLMapper();

    private final Map<String, ObjectNode> types = new LinkedHashMap<>();
    private final List<Extension> extensions = new ArrayList<>();
    private final ObjectNode conditions = Json.MAPPER.createObjectNode();

    private Modules() {}

    static JsonNode combine(String location, ModelFiles.Texts texts) throws IOException {
        JsonNode manifest = YAML.readTree(ModelFiles.text(location, texts));
        if (!manifest.path("schema").asText().equals("1.2")
                || !manifest.path("contents").isArray()) {
            throw new SetupException("It must have schema: '1.2', and a list of files as its contents");
        }
        String folder = location.replaceFirst("[^/\\\\:]*$", "");
        Modules modules = new Modules();
        for (JsonNode item : manifest.get("contents")) {
            String file = item.asText().replace('\\', '/');
            if (!file.endsWith(".fga") || file.startsWith("/") || file.contains("../") || file.contains(":")) {
                throw new SetupException("It lists " + item + ", which is no .fga file in its folder or below");
            }
            try {
                modules.add(file, ModelFiles.text(folder + file, texts));
            } catch (DslErrorsException | IOException e) {
                throw new SetupException("Module " + file + ": " + e.getMessage(), e);
            }
        }
        modules.extensions.forEach(modules::extend);
        ObjectNode model = Json.MAPPER.createObjectNode().put("schema_version", "1.2");
        model.putArray("type_definitions").addAll(modules.types.values());
        return model.set("conditions", modules.conditions);
    }

    private void add(String file, String dsl) throws IOException, DslErrorsException {
        if (!ModelFiles.MODULE.matcher(dsl).find()) {
            throw new SetupException(file + " is no module: it must begin with the word module and a name");
        }
        JsonNode module = ModelFiles.fromDsl(dsl);
        Matcher heading = TYPE.matcher(dsl);
        for (JsonNode type : module.path("type_definitions")) {
            if (heading.find() && heading.group(1) != null) {
                extensions.add(new Extension(file, type));
            } else if (types.put(type.path("type").asText(), (ObjectNode) type) != null) {
                throw new SetupException(
                        file + " defines type " + type.path("type").asText() + " again: write extend type");
            }
        }
        module.path("conditions").properties().forEach(each -> {
            if (conditions.replace(each.getKey(), each.getValue()) != null) {
                throw new SetupException(file + " defines condition " + each.getKey() + " again");
            }
        });
    }

    private void extend(Extension extension) {
        String name = extension.type().path("type").asText();
        ObjectNode type = types.get(name);
        if (type == null) {
            throw new SetupException(extension.file() + " extends type " + name + ", which no module defines");
        }
        extension.type().path("relations").properties().forEach(each -> {
            if (type.withObjectProperty("relations").replace(each.getKey(), each.getValue()) != null) {
                throw new SetupException(
                        extension.file() + " defines relation " + name + "#" + each.getKey() + " again");
            }
            type.withObjectProperty("metadata")
                    .withObjectProperty("relations")
                    .set(
                            each.getKey(),
                            extension.type().at("/metadata/relations").get(each.getKey()));
        });
    }
}
