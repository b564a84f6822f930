package io.github.camelpipeline.internal.value;

import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import com.fasterxml.jackson.databind.introspect.BeanPropertyDefinition;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads the properties of records and beans as they are, without a detour through JSON. */
public final class Beans {
    /** Blind to annotations, since what a class hides from its JSON may well belong in its table. */
    private static final ObjectMapper INTROSPECTOR =
            JsonMapper.builder().disable(MapperFeature.USE_ANNOTATIONS).build();

    private static final ClassValue<List<BeanPropertyDefinition>> PROPERTIES =
            new ClassValue<>() {
                @Override
                protected List<BeanPropertyDefinition> computeValue(Class<?> type) {
                    List<BeanPropertyDefinition> readable = INTROSPECTOR
                            .getSerializationConfig()
                            .introspect(INTROSPECTOR.constructType(type))
                            .findProperties()
                            .stream()
                            .filter(property -> property.getAccessor() != null)
                            .filter(property -> !type.isRecord()
                                    || Arrays.stream(type.getRecordComponents())
                                            .anyMatch(part -> part.getName().equals(property.getName())))
                            .toList();
                    readable.forEach(property -> property.getAccessor().fixAccess(true));
                    return readable;
                }
            };

    private Beans() {}

    public static boolean isBean(Class<?> type) {
        return !type.getName().startsWith("java.")
                && !type.isEnum()
                && !type.isArray()
                && !Iterable.class.isAssignableFrom(type)
                && !PROPERTIES.get(type).isEmpty();
    }

    static Map<String, @Nullable Object> read(Object bean) {
        Map<String, @Nullable Object> row = new LinkedHashMap<>();
        for (BeanPropertyDefinition property : PROPERTIES.get(bean.getClass())) {
            AnnotatedMember accessor = property.getAccessor();
            Object value = accessor.getValue(bean);
            row.put(property.getName(), value instanceof Optional<?> optional ? optional.orElse(null) : value);
        }
        return row;
    }
}
