package io.github.camelpipeline.internal.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.database.schema.Names;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class NamesTest {
    @Test
    void splitsOutsideQuotes() {
        assertThat(Names.split("\"a.\"\"b\" . [c.d].`e`", '.')).containsExactly("a.\"b", "c.d", "e");
        assertThat(Names.list(" a , \" b \" ")).containsExactly("a", " b ");
        assertThat(Names.list(" ")).isEmpty();
    }

    @Test
    void prefersTheExactNameAndRefusesToGuess() {
        List<String> names = List.of("id", "ID", "Name");

        assertThat(Names.match("ID", names, Function.identity())).hasValue("ID");
        assertThat(Names.match("NAME", names, Function.identity())).hasValue("Name");
        assertThat(Names.match("other", names, Function.identity())).isEmpty();
        assertThatThrownBy(() -> Names.match("Id", names, Function.identity())).isInstanceOf(SetupException.class);
    }
}
