package io.github.camelpipeline.dsl;

/** The cleansing operations for text, in the order of their calls. */
public final class TextOperations extends Operations {
    TextOperations() {}

    public TextOperations trim() {
        return add(this, "trim");
    }

    public TextOperations trimStart() {
        return add(this, "trimStart");
    }

    public TextOperations trimEnd() {
        return add(this, "trimEnd");
    }

    public TextOperations collapseWhitespace() {
        return add(this, "collapseWhitespace");
    }

    public TextOperations removeWhitespace() {
        return add(this, "removeWhitespace");
    }

    public TextOperations toLower() {
        return add(this, "toLower");
    }

    public TextOperations toUpper() {
        return add(this, "toUpper");
    }

    public TextOperations toTitleCase() {
        return add(this, "toTitleCase");
    }

    public TextOperations toCamelCase() {
        return add(this, "toCamelCase");
    }

    public TextOperations toPascalCase() {
        return add(this, "toPascalCase");
    }

    public TextOperations toKebabCase() {
        return add(this, "toKebabCase");
    }

    public TextOperations removeSpecialCharacters() {
        return add(this, "removeSpecialCharacters");
    }

    public TextOperations removeDigits() {
        return add(this, "removeDigits");
    }

    public TextOperations removeNonAscii() {
        return add(this, "removeNonAscii");
    }

    public TextOperations stripDiacritics() {
        return add(this, "stripDiacritics");
    }

    public TextOperations truncate(int length) {
        return add(this, "truncate", length);
    }

    public TextOperations ensurePrefix(String prefix) {
        return add(this, "ensurePrefix", prefix);
    }

    public TextOperations ensureSuffix(String suffix) {
        return add(this, "ensureSuffix", suffix);
    }

    public TextOperations replace(String old, String replacement) {
        return add(this, "replace", old, replacement);
    }

    public TextOperations defaultIfNullOrWhitespace(String value) {
        return add(this, "defaultIfNullOrWhitespace", value);
    }
}
