package io.github.camelpipeline.tables;

import java.util.List;
import java.util.stream.Stream;

/**
 * The values at the edges of each family. Values that some database takes for the same stand side by side, since a column
 * tends to draw them in a run. A source type that refuses one gets another.
 */
final class EdgeValues {
    private static final List<String> INTEGERS = split(
            """
            0|-1|1|2|127|128|-128|-129|255|256|32767|-32768|65535|8388607|16777216|16777217|2147483647|-2147483648|2147483648
            4294967295|9007199254740992|9007199254740993|9223372036854775806|9223372036854775807|-9223372036854775808
            9223372036854775808|18446744073709551615""");

    private static final List<String> DECIMALS = split(
            """
            0|0.00|-0.01|0.1|0.10|0.005|0.0049|1|1.000000000000000001|1.000000000000000002|99999999.99|-99999999.99
            999999999999999.9|0.30000000000000004|9007199254740993|9223372036854775808|100000000000000000000
            1234567890123456789012345678.0123456789|0.000000000000000000000000000001|0.0000000000000000000000000000001
            99999999999999999999999999999999999|1e40|1e-40|1e400|NaN|Infinity|-Infinity""");

    private static final List<String> FLOATS = split(
            """
            0|-0.0|0.1|0.10000000149011612|0.3|0.30000000000000004|1.0000001|1.0000000000000002|16777216|16777217|1e15|2e23
            9007199254740992|9223372036854775808|1e-7|3.4028234e38|-3.4028234e38|3.5e38|1.17549435e-38|1.4e-45|1e-46
            1.7976931348623157e308|2.2250738585072014e-308|4.9e-324|NaN|Infinity|-Infinity""");

    private static final List<String> TEXTS = Stream.concat(
                    split(
                            """
                    abc|ABC|abc |Abc|ábc|abc  | abc|| |ss|ß|é|e\u0301|e|i|İ|ı|😀|😁|\ufffd|\uffff|\ufeffa|a\u200b|a
                    NULL|null|\\N|\\.|\\|a\\b|\\\\|\\x41|0x41|'|''|"|%|_|?|${x}|{{x}}|{a,b}|007|7|7.0|1e3|true
                    2024-01-01|日本語|€|\u0080|😀😀😀😀😀😀😀😀😀😀""")
                            .stream(),
                    Stream.of(
                            "a\tb",
                            "a\t",
                            "a\nb",
                            "a\r\nb",
                            "\u001a",
                            "x".repeat(10),
                            "x".repeat(10) + " ",
                            "x".repeat(11),
                            "x".repeat(280) + "c",
                            "x".repeat(280) + "a",
                            "x".repeat(280) + "b",
                            "y".repeat(1100) + "b",
                            "y".repeat(1100) + "a",
                            "é".repeat(40_000)))
            .toList();

    private static final List<String> BINARIES = Stream.concat(
                    split("|00|0000|61|6100|6120|41|ff|ffff|80|5c|5c4e|5c783431|27|090a0d|c328|f09f9880|30783431")
                            .stream(),
                    Stream.of("ab".repeat(16), "00".repeat(280) + "02", "00".repeat(280) + "01", "fe".repeat(70_000)))
            .toList();

    private static final List<String> DATES = split(
            """
            0001-01-01|0069-01-01|0099-12-31|0999-12-31|1000-01-01|1500-02-28|1582-10-04|1582-10-10|1582-10-15|1899-12-30
            1969-12-31|1970-01-01|2011-12-30|2018-11-04|2024-02-29|2038-01-20|9999-12-31|10000-01-01""");

    private static final List<String> TIMES = split(
            """
            00:00:00|00:00:00.000001|02:30:00|12:00:00|12:00:00.001|12:00:00.123456|12:00:00.1234561|12:00:00.123456789
            12:00:00.5|23:59:59|23:59:59.999999|23:59:59.999999999|24:00:00""");

    /** Among them are the hours that summer time skips or repeats in the zones of the hostile settings. */
    private static final List<String> TIMESTAMPS = split(
            """
            0001-01-01 00:00:00|0069-01-01 00:00:00|1000-01-01 00:00:00|1582-10-10 12:00:00|1890-01-01 00:00:00
            1969-12-31 23:59:59.999999|1970-01-01 00:00:00|1970-01-01 00:00:01|1988-04-17 02:30:00|2011-12-30 12:00:00
            2018-11-04 00:30:00|2024-01-01 00:00:00|2024-01-01 00:00:00.000001|2024-01-01 00:00:00.0000011
            2024-01-01 00:00:00.123456789|2024-01-01 00:00:00.5|2024-03-31 01:30:00|2024-03-31 02:30:00|2024-03-31 03:30:00
            2024-10-27 00:15:00|2024-10-27 00:30:00|2024-10-27 01:00:00|2024-10-27 01:15:00|2024-10-27 01:30:00
            2024-10-27 02:30:00|2038-01-19 03:14:07|2038-01-19 03:14:08|9999-12-31 23:59:59.999999
            9999-12-31 23:59:59.999999999|10000-01-01 00:00:00""");

    private static final List<String> UUIDS = split(
            """
            00000000-0000-0000-0000-000000000000|ffffffff-ffff-ffff-ffff-ffffffffffff|7fffffff-ffff-4fff-bfff-ffffffffffff
            80000000-0000-4000-8000-000000000000|00000002-0000-1000-8000-000000000001|00000001-0000-1000-8000-000000000002
            00000001-0001-1000-8000-000000000001|A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11""");

    private static final List<String> JSONS = split(
            """
            null|"null"|""|"abc"|true|1|1.10|12345678901234567890.123456789|1e400|[]|{}|[null]|{"b": 1,  "a": [2, {"c": null}]}
            {"a":"😀é"}|{"a":"\\ud83d\\ude00"}|{"a":"\\u0000"}|{"a":"\\\\ \\" \\n \\t"}|{"":0}|"{\\"a\\":1}\"""");

    private EdgeValues() {}

    static List<String> of(Family family) {
        return switch (family) {
            case BOOLEAN -> List.of("TRUE", "FALSE");
            case INTEGER -> INTEGERS;
            case DECIMAL -> DECIMALS;
            case FLOAT -> FLOATS;
            case TEXT, PADDED_TEXT -> TEXTS;
            case BINARY -> BINARIES;
            case DATE -> DATES;
            case TIME -> TIMES;
            case TIME_WITH_ZONE ->
                split(
                        """
                    00:00:00+00:00|12:00:00+01:00|11:00:00+00:00|23:59:59.999999-12:00|00:00:00+15:59|12:00:00+05:45:30
                    12:00:00.123456789+01:00|00:30:00+18:00|24:00:00+00:00""");
            case TIMESTAMP -> TIMESTAMPS;
            case INSTANT ->
                Stream.concat(
                                TIMESTAMPS.stream().map(timestamp -> timestamp + "+00:00"),
                                split(
                                        """
                                2024-06-01 12:00:00+14:00|2024-05-31 22:00:00+00:00|2024-05-31 23:00:00+05:45
                                2024-05-31 12:00:00-11:00|0001-01-01 00:00:00+14:00|9999-12-31 23:00:00-12:00""")
                                        .stream())
                        .toList();
            case UUID -> UUIDS;
            case JSON -> JSONS;
            case ENUM -> split("2|1|a,b|it's");
            case BITS -> split("00000000|00000001|00001010|01100101|11111111|0|1|101|" + "1".repeat(64));
            case INTERVAL -> split("0 00:00:00|-1 02:03:04|-0 00:00:01|0 00:00:00.000001|99 23:59:59.999999");
            case INTEGER_ARRAY -> split("|NULL|1, NULL|-2147483648, 2147483647");
            case TEXT_ARRAY -> split("|NULL|'NULL'|''|'a,b', '{c}'|'\"', '\\'|' a ', '😀'");
            case NATIVE -> List.of();
        };
    }

    /** The values between bars and line ends. */
    static List<String> split(String values) {
        return List.of(values.split("[|\n]", -1));
    }
}
