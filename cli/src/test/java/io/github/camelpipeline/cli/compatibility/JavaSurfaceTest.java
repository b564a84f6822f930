package io.github.camelpipeline.cli.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Compiles two versions of a class, and shows which changes the guard refuses. */
class JavaSurfaceTest {
    private static final String PACKAGE = "io.github.camelpipeline.sample";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
            public class A {} | class A {} | A is gone
            public class A {} | public final class A {} | lost [extensible]
            public class A {} | public abstract class A {} | lost [concrete]
            public class A {} | public class A { public A(int i) {} } | constructor() is gone
            public class A implements Cloneable {} | public class A {} | is a Cloneable is gone
            public class A<T> {} | public class A<T extends Number> {} | lost [<T extends Object>]
            public class A { public class B {} } | public class A {} | A$B is gone
            public class A { protected void m() {} } | public class A {} | m() is gone
            public class A { public void m() {} } | public class A { protected void m() {} } | lost [public]
            public class A { public void m() {} } | public class A { public final void m() {} } | lost [overridable]
            public class A { public static void m() {} } | public class A { public void m() {} } | lost [static]
            public class A { public void m(int i) {} } | public class A { public void m(long i) {} } | m(int) is gone
            public interface A { void m(int... i); } | public interface A { void m(int[] i); } | lost [varargs]
            public interface A { List<Long> m(); } | public interface A { List<String> m(); } | lost [returns List<Long>]
            public interface A { void m(); } | public interface A { void m() throws Exception; } | lost [throws []]
            public interface A {} | public interface A { void m(); } | m() has become required
            public interface A {} | public interface A extends Runnable {} | run() has become required
            public abstract class A {} | public abstract class A { protected abstract void m(); } | m() has become required
            public @interface A {} | public @interface A { int m(); } | m() has become required
            public @interface A { int m() default 1; } | public @interface A { int m() default 2; } | lost [default
            public interface A { int N = 1; } | public interface A { int N = 2; } | lost [value "1"]
            public enum A { X, Y } | public enum A { X } | field Y is gone
            public record A(int x) {} | public record A(int x, int y) {} | constructor(int) is gone
            public class A extends Base {} | public class A {} | inherited() is gone
            """)
    void refuses(String before, String after, String complaint) throws Exception {
        assertThat(breaks(before, after)).anySatisfy(found -> assertThat(found).contains(complaint));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
            public final class A {} | public class A implements Cloneable { public int n; public void m() {} }
            public class A { protected void m() {} } | public class A { public void m() {} }
            public interface A { void m(); } | public interface A { default void m() {} default void n() {} }
            public enum A { X } | public enum A { X, Y }
            public abstract class A { A() {} } | public abstract class A { A() {} public abstract void m(); }
            public class A { public String toString() { return ""; } } | public class A {}
            public class A { public void m() {} } | class B { public void m() {} } public class A extends B {}
            public class A extends Base {} | public class A extends Renamed {}
            public interface A { List<Base> m(); void n(Base b); } | public interface A { void n(Renamed b); }
            """)
    void allows(String before, String after) throws Exception {
        assertThat(breaks(before, after)).isEmpty();
    }

    private List<String> breaks(String before, String after) throws Exception {
        return Surface.parse(compile("before", before).toText()).breaksIn(compile("after", after));
    }

    private Surface compile(String version, String source) throws Exception {
        Path root = Files.createDirectory(folder.resolve(version));
        List<String> arguments = new ArrayList<>(List.of("-proc:none", "-cp", root.toString(), "-d", root.toString()));
        for (String name : List.of("Base", "Renamed")) {
            String text =
                    "package %s.internal; public class %s { public void inherited() {} }".formatted(PACKAGE, name);
            arguments.add(Files.writeString(root.resolve(name + ".java"), text).toString());
        }
        String text = "package %1$s; import %1$s.internal.*; import java.util.*; %2$s".formatted(PACKAGE, source);
        arguments.add(Files.writeString(root.resolve("A.java"), text).toString());
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments.toArray(String[]::new)))
                .isZero();
        try (URLClassLoader loader = new URLClassLoader(new URL[] {root.toUri().toURL()})) {
            Class<?> type = loader.loadClass(PACKAGE + ".A");
            return JavaSurface.of(List.of(type.getNestMembers()));
        }
    }
}
