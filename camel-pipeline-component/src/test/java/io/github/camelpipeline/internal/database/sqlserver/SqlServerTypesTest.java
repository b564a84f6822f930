package io.github.camelpipeline.internal.database.sqlserver;

import io.github.camelpipeline.internal.database.TypeContract;
import io.github.camelpipeline.testing.Engine;
import io.github.camelpipeline.testing.SqlServer;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.function.Function;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(SqlServer.class)
class SqlServerTypesTest extends TypeContract {

    @Override
    protected Engine engine() {
        return Engine.SQLSERVER;
    }

    @Override
    protected String asText(Sample sample) {
        // The driver's own text for these depends on the JVM's zone.
        return sample.type().matches("(small)?date.*|time.*") ? "CONVERT(varchar(40), v, 121)" : "v";
    }

    @Override
    protected List<Sample> samples() {
        Function<Random, String> unicode =
                random -> "N'" + awkwardText(random, 10).replace("'", "''") + "'";
        Function<Random, String> latin = oneOf("''", "'a'", "N'é€ÿ'", "'a b '", "'it''s'", "'\\N'");
        Function<Random, String> bytes = oneOf("0x", "0x00", "0xFF00", "0x0A0D5C00");
        Function<Random, String> decimal = oneOf("0", "-0.0001", "9999999999999999999999999999.9999999999", "-12.5");
        // A skipped hour in Shanghai, where the tests run, and days that the Julian calendar skips or adds to.
        Function<Random, String> instants = oneOf(
                "'0001-01-01T00:00:00'",
                "'1582-10-10T12:00:00.05'",
                "'1991-04-14T02:30:00'",
                "'2024-01-01T10:15:00'",
                "'2024-02-29T23:59:59.1234567'",
                "'9999-12-31T23:59:59.99'");
        return List.of(
                new Sample("int", oneOf("0", "2147483647", "-2147483648")),
                new Sample("bigint", oneOf("0", "9223372036854775807", "-9223372036854775807")),
                new Sample("smallint", oneOf("0", "32767", "-32768")),
                new Sample("tinyint", oneOf("0", "128", "255")),
                new Sample("bit", oneOf("0", "1")),
                new Sample("decimal(38, 10)", decimal),
                new Sample("numeric(38, 10)", decimal),
                new Sample("money", oneOf("0", "922337203685477.5807", "-922337203685477.5808", "0.0001")),
                new Sample("smallmoney", oneOf("0", "214748.3647", "-214748.3648")),
                new Sample("float", oneOf("0", "1.7976931348623157E308", "0.1E0", "-2.3E-308")),
                new Sample("real", oneOf("0", "3.4E38", "0.1", "-1.2E-38")),
                new Sample("char(6)", latin),
                new Sample("varchar(6)", latin),
                new Sample("varchar(max)", oneOf("''", "N'é'", "REPLICATE(CAST(N'é' AS varchar(max)), 9000)")),
                new Sample("text", latin),
                new Sample("nchar(20)", unicode),
                new Sample("nvarchar(20)", unicode),
                new Sample("nvarchar(max)", oneOf("N''", "REPLICATE(CAST(N'a😀' AS nvarchar(max)), 9000)")),
                new Sample("ntext", unicode),
                new Sample("xml", oneOf("'<a/>'", "N'<a b=\"é\">漢 &amp; x</a>'")),
                new Sample("binary(4)", bytes),
                new Sample("varbinary(4)", bytes),
                new Sample("varbinary(max)", bytes),
                new Sample("image", bytes),
                new Sample("uniqueidentifier", random -> "'" + new UUID(random.nextLong(), random.nextLong()) + "'"),
                new Sample("date", oneOf("'0001-01-01'", "'1582-10-10'", "'1991-04-14'", "'9999-12-31'")),
                new Sample("time(7)", oneOf("'00:00:00'", "'10:15:00.05'", "'23:59:59.999999'")),
                new Sample("datetime2(7)", instants),
                new Sample("datetime2(2)", instants),
                new Sample(
                        "datetime",
                        oneOf(
                                "'1753-01-01T00:00:00'",
                                "'1991-04-14T02:30:00.003'",
                                "'2024-01-01T10:15:00.007'",
                                "'9999-12-31T23:59:59.997'")),
                new Sample(
                        "smalldatetime",
                        oneOf("'1900-01-01T00:00:00'", "'1991-04-14T02:30:00'", "'2079-06-06T23:59:00'")),
                new Sample(
                        "datetimeoffset(7)",
                        oneOf(
                                "'0001-01-02T00:00:00+14:00'",
                                "'1582-10-10T12:00:00.05-03:30'",
                                "'2024-01-01T10:15:00+00:00'",
                                "'1991-04-14T02:30:00.123456+08:00'")));
    }
}
