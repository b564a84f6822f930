package io.github.camelpipeline.internal.value;

import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import com.fasterxml.jackson.databind.introspect.BeanPropertyDefinition;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.util.ClassUtil;
import io.github.camelpipeline.rows.PipelineColumn;
import io.github.camelpipeline.rows.ValueType;
import java.lang.reflect.AnnotatedElement;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads and sets the properties of records and beans as they are, without a detour through JSON. */
public final class Beans {
    /** Blind to Jackson's annotations, since what a class hides from its JSON may well belong in its table. */
    private static final ObjectMapper INTROSPECTOR =
            JsonMapper.builder().disable(MapperFeature.USE_ANNOTATIONS).build();

    private record Property(
            String name,
            @Nullable String column,
            AnnotatedMember getter,
            @Nullable AnnotatedMember setter,
            Class<?> type) {
        /** A property that an option names keeps its own name, whatever its annotation says. */
        @Nullable
        String field(Set<String> named) {
            return named.contains(name) ? name : column;
        }
    }

    private static final ClassValue<List<Property>> PROPERTIES = new ClassValue<>() {
        @Override
        protected List<Property> computeValue(Class<?> type) {
            return INTROSPECTOR
                    .getSerializationConfig()
                    .introspect(INTROSPECTOR.constructType(type))
                    .findProperties()
                    .stream()
                    .filter(property -> property.getAccessor() != null)
                    .filter(property -> !type.isRecord()
                            || Arrays.stream(type.getRecordComponents())
                                    .anyMatch(part -> part.getName().equals(property.getName())))
                    .map(property -> describe(type, property))
                    .toList();
        }
    };

    private Beans() {}

    public static boolean isBean(Class<?> type) {
        return !type.getName().startsWith("java.")
                && !type.isEnum()
                && !type.isArray()
                && !Map.class.isAssignableFrom(type)
                && !Iterable.class.isAssignableFrom(type)
                && !PROPERTIES.get(type).isEmpty();
    }

    static Map<String, @Nullable Object> read(Object bean, Set<String> named) {
        Map<String, @Nullable Object> row = new LinkedHashMap<>();
        for (Property property : PROPERTIES.get(bean.getClass())) {
            String field = property.field(named);
            if (field != null) {
                if (row.containsKey(field)) {
                    throw new IllegalArgumentException(
                            "Two properties of " + bean.getClass().getName() + " name column " + field);
                }
                Object value = property.getter().getValue(bean);
                row.put(field, value instanceof Optional<?> optional ? optional.orElse(null) : value);
            }
        }
        return row;
    }

    /** Sets the property that {@link #read} calls by this field's name, and tells whether there is one to set. */
    public static boolean write(Object bean, Set<String> named, String field, @Nullable Object value) {
        for (Property property : PROPERTIES.get(bean.getClass())) {
            if (field.equals(property.field(named)) && property.setter() != null) {
                if (value != null || !property.type().isPrimitive()) {
                    property.setter().setValue(bean, value == null ? null : as(property.type(), value));
                }
                return true;
            }
        }
        return false;
    }

    /** The value as an instance of a class, converted exactly. */
    public static Object as(Class<?> declared, Object value) {
        Class<?> type = declared.isPrimitive() ? ClassUtil.wrapperType(declared) : declared;
        if (type == Instant.class) {
            return ((OffsetDateTime) Conversions.convert(value, ValueType.OFFSET_DATE_TIME)).toInstant();
        }
        for (ValueType candidate : ValueType.values()) {
            if (candidate.javaType() == type) {
                return Conversions.convert(value, candidate);
            }
        }
        return type.isInstance(value) ? value : Json.MAPPER.convertValue(value, type);
    }

    private static Property describe(Class<?> type, BeanPropertyDefinition property) {
        AnnotatedMember getter = property.getAccessor();
        AnnotatedMember setter =
                type.isRecord() ? null : property.hasSetter() ? property.getSetter() : property.getField();
        Stream.of(getter, setter).filter(Objects::nonNull).forEach(member -> member.fixAccess(true));
        Stream<AnnotatedElement> fields = Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass)
                .flatMap(owner -> Arrays.stream(owner.getDeclaredFields()))
                .filter(field -> field.getName().equalsIgnoreCase(property.getName()))
                .map(AnnotatedElement.class::cast);
        PipelineColumn annotation = Stream.concat(Stream.of((AnnotatedElement) getter.getMember()), fields)
                .map(element -> element.getAnnotation(PipelineColumn.class))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
        String column = annotation != null && annotation.ignore()
                ? null
                : annotation == null || annotation.value().isEmpty() ? property.getName() : annotation.value();
        return new Property(property.getName(), column, getter, setter, getter.getRawType());
    }
}
