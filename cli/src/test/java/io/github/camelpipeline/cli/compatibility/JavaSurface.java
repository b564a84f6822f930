package io.github.camelpipeline.cli.compatibility;

import static java.lang.reflect.Modifier.isAbstract;
import static java.lang.reflect.Modifier.isFinal;
import static java.lang.reflect.Modifier.isProtected;
import static java.lang.reflect.Modifier.isPublic;
import static java.lang.reflect.Modifier.isStatic;

import java.lang.annotation.Retention;
import java.lang.annotation.Target;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Describes public and protected types and members. A type lists what it inherits as its own, so a member may move to a
 * superclass, and an internal superclass may be renamed. Whatever names an internal type is left out.
 */
final class JavaSurface {
    private static final String PRODUCT = "io.github.camelpipeline.";
    private static final Pattern INTERNAL = Pattern.compile(Pattern.quote(PRODUCT) + "(\\w+\\.)*internal\\.");
    private static final Pattern PLAIN_PACKAGES =
            Pattern.compile(Pattern.quote(PRODUCT) + "|java\\.(lang|util)\\.(?=[A-Z])");

    private final Surface surface;
    private final Class<?> type;

    private JavaSurface(Surface surface, Class<?> type) {
        this.surface = surface;
        this.type = type;
    }

    static Surface of(Collection<Class<?>> classes) throws IllegalAccessException {
        Surface surface = new Surface();
        for (Class<?> type : classes) {
            if (isApi(type)) {
                JavaSurface description = new JavaSurface(surface, type);
                description.addType();
                description.addConstructors();
                description.addFields();
                description.addMethods();
            }
        }
        return surface;
    }

    static boolean namesInternalType(String text) {
        return INTERNAL.matcher(text).find();
    }

    private static boolean isApi(Class<?> type) {
        return isVisible(type.getModifiers())
                && !namesInternalType(type.getName())
                && (type.getEnclosingClass() == null || isApi(type.getEnclosingClass()));
    }

    private static boolean isVisible(int modifiers) {
        return isPublic(modifiers) || isProtected(modifiers);
    }

    private boolean isExtensible() {
        return !isFinal(type.getModifiers())
                && !type.isSealed()
                && (type.isInterface()
                        || Stream.of(type.getDeclaredConstructors()).anyMatch(one -> isVisible(one.getModifiers())));
    }

    private void addType() {
        List<String> traits = new ArrayList<>(typeParameters(type.getTypeParameters()));
        traits.add(type.isInterface() ? "interface" : "class");
        addIf(traits, isPublic(type.getModifiers()), "public");
        addIf(traits, isExtensible(), "extensible");
        addIf(traits, !isAbstract(type.getModifiers()) && !type.isEnum(), "concrete");
        addIf(traits, type.getTypeParameters().length == 0, "not generic");
        if (type.isAnnotationPresent(Retention.class)) {
            traits.add("retention " + type.getAnnotation(Retention.class).value());
        }
        if (type.isAnnotationPresent(Target.class)) {
            Stream.of(type.getAnnotation(Target.class).value()).forEach(target -> traits.add("target " + target));
        }
        surface.add(
                type.getName(),
                "type",
                traits.stream().map(JavaSurface::shorten).toList());
        for (Class<?> ancestor : ancestors(type)) {
            if (ancestor != type && ancestor != Object.class && isApi(ancestor)) {
                add("is a " + ancestor.getName(), List.of());
            }
            if (ancestor.getName().startsWith(PRODUCT)) {
                addTypeArguments(ancestor);
            }
        }
    }

    private void addTypeArguments(Class<?> ancestor) {
        Stream.concat(Stream.ofNullable(ancestor.getGenericSuperclass()), Stream.of(ancestor.getGenericInterfaces()))
                .filter(parent -> parent instanceof ParameterizedType generic && isApi((Class<?>) generic.getRawType()))
                .forEach(parent -> add("is a " + parent.getTypeName(), List.of()));
    }

    private void addConstructors() {
        for (Constructor<?> constructor : type.getDeclaredConstructors()) {
            if (isReachable(constructor)) {
                add("constructor" + parameters(constructor), callTraits(constructor));
            }
        }
    }

    private void addFields() throws IllegalAccessException {
        Set<String> names = new HashSet<>();
        for (Class<?> ancestor : ancestors(type)) {
            for (Field field : ancestor.getDeclaredFields()) {
                if (isReachable(field) && !isForeign(field) && names.add(field.getName())) {
                    add("field " + field.getName(), fieldTraits(field));
                }
            }
        }
    }

    private static List<String> fieldTraits(Field field) throws IllegalAccessException {
        int modifiers = field.getModifiers();
        List<String> traits = new ArrayList<>();
        traits.add("type " + field.getGenericType().getTypeName());
        traits.add(isStatic(modifiers) ? "static" : "instance");
        addIf(traits, isPublic(modifiers), "public");
        addIf(traits, !isFinal(modifiers), "writable");
        // The compiler copies a constant into the programs that use it.
        if (isStatic(modifiers)
                && isFinal(modifiers)
                && (field.getType().isPrimitive() || field.getType() == String.class)) {
            field.setAccessible(true);
            traits.add("value " + Surface.quote(field.get(null)));
        }
        return traits;
    }

    private void addMethods() {
        for (Method method : methods()) {
            int modifiers = method.getModifiers();
            boolean required = isExtensible() && isAbstract(modifiers) && method.getDefaultValue() == null;
            List<String> traits = callTraits(method);
            traits.add("returns " + method.getGenericReturnType().getTypeName());
            traits.add(isStatic(modifiers) ? "static" : "instance");
            addIf(traits, isExtensible() && !isFinal(modifiers) && !isStatic(modifiers), "overridable");
            addIf(traits, required, Surface.REQUIRED);
            addIf(traits, !required && isForeign(method), Surface.FOREIGN);
            if (method.getDefaultValue() != null) {
                traits.add("default " + Surface.quote(Arrays.deepToString(new Object[] {method.getDefaultValue()})));
            }
            add("method " + method.getName() + parameters(method), traits);
        }
    }

    /** For each name and list of parameters, the declaration that a call reaches. */
    private Collection<Method> methods() {
        Map<String, Method> nearest = new LinkedHashMap<>();
        Set<String> bridged = new HashSet<>();
        List<Method> candidates = new ArrayList<>();
        for (Class<?> level = type; level != null; level = level.getSuperclass()) {
            candidates.addAll(sorted(level.getDeclaredMethods()));
        }
        candidates.addAll(sorted(type.getMethods()));
        for (Method method : candidates) {
            String erasure = method.getName() + Arrays.toString(method.getParameterTypes());
            if (method.isBridge()) {
                bridged.add(erasure);
            } else if (isReachable(method)
                    && !(isAbstract(method.getModifiers()) && isImplemented(method, bridged, erasure))) {
                nearest.putIfAbsent(erasure, method);
            }
        }
        return nearest.values();
    }

    /** A subclass that implements a generic method has a bridge with the erased parameters. */
    private boolean isImplemented(Method method, Set<String> bridged, String erasure) {
        return method.getDeclaringClass() != type && bridged.contains(erasure);
    }

    /** Reflection promises no order, and a baseline must come out the same each time. */
    private static List<Method> sorted(Method[] methods) {
        return Stream.of(methods).sorted(Comparator.comparing(Method::toString)).toList();
    }

    private boolean isReachable(Member member) {
        return !member.isSynthetic()
                && (isPublic(member.getModifiers()) || (isProtected(member.getModifiers()) && isExtensible()));
    }

    private static boolean isForeign(Member member) {
        return !member.getDeclaringClass().getName().startsWith(PRODUCT);
    }

    private static List<String> callTraits(Executable call) {
        List<String> traits = new ArrayList<>(typeParameters(call.getTypeParameters()));
        addIf(traits, isPublic(call.getModifiers()), "public");
        addIf(traits, call.isVarArgs(), "varargs");
        // One trait holds them all, since one more breaks a caller and one fewer breaks a catch block.
        traits.add("throws "
                + Stream.of(call.getExceptionTypes())
                        .filter(thrown -> !RuntimeException.class.isAssignableFrom(thrown))
                        .filter(thrown -> !Error.class.isAssignableFrom(thrown))
                        .map(thrown -> isApi(thrown) ? thrown.getName() : "a hidden type")
                        .sorted()
                        .toList());
        return traits;
    }

    private static String parameters(Executable call) {
        return "(" + names(call.getGenericParameterTypes(), ", ") + ")";
    }

    private static List<String> typeParameters(TypeVariable<?>[] variables) {
        if (variables.length == 0) {
            return List.of();
        }
        return List.of(Stream.of(variables)
                .map(variable -> variable.getName() + " extends " + names(variable.getBounds(), " & "))
                .collect(Collectors.joining(", ", "<", ">")));
    }

    private static String names(Type[] types, String separator) {
        return Stream.of(types).map(Type::getTypeName).collect(Collectors.joining(separator));
    }

    /** The type itself, then all that it extends or implements. */
    private static Set<Class<?>> ancestors(Class<?> type) {
        Set<Class<?>> all = new LinkedHashSet<>(List.of(type));
        Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
                .forEach(parent -> all.addAll(ancestors(parent)));
        return all;
    }

    private void add(String item, List<String> traits) {
        if (!namesInternalType(item + traits)) {
            surface.add(
                    type.getName(),
                    shorten(item),
                    traits.stream().map(JavaSurface::shorten).toList());
        }
    }

    private static String shorten(String text) {
        return text.startsWith("value ") ? text : PLAIN_PACKAGES.matcher(text).replaceAll("");
    }

    private static void addIf(List<String> traits, boolean condition, String trait) {
        if (condition) {
            traits.add(trait);
        }
    }
}
