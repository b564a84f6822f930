package io.github.camelpipeline.contract;

import io.github.camelpipeline.testing.Engine;
import org.junit.jupiter.api.Nested;

/** Everything that a database must do. A new database is one subclass. */
abstract class DatabaseContract {
    final Engine under;

    DatabaseContract(Engine under) {
        this.under = under;
    }

    @Nested
    class Reading extends ReaderContract {
        Reading() {
            super(under);
        }
    }

    @Nested
    class Checkpoints extends CheckpointContract {
        Checkpoints() {
            super(under);
        }
    }

    @Nested
    class StaleCheckpoints extends StaleCheckpointContract {
        StaleCheckpoints() {
            super(under);
        }
    }

    @Nested
    class BadRows extends BadRowContract {
        BadRows() {
            super(under);
        }
    }

    @Nested
    class DeadLetters extends DeadLetterContract {
        DeadLetters() {
            super(under);
        }
    }

    @Nested
    class Changing extends ChangeContract {
        Changing() {
            super(under);
        }
    }

    @Nested
    class Mirrors extends MirrorContract {
        Mirrors() {
            super(under);
        }
    }

    @Nested
    class Counted extends CountContract {
        Counted() {
            super(under);
        }
    }

    @Nested
    class Mapped extends MappingContract {
        Mapped() {
            super(under);
        }
    }

    @Nested
    class Generated extends GeneratedContract {
        Generated() {
            super(under);
        }
    }

    @Nested
    class Joining extends JoiningContract {
        Joining() {
            super(under);
        }
    }

    @Nested
    class Cursors extends CursorContract {
        Cursors() {
            super(under);
        }
    }

    @Nested
    class SameTimestamps extends SameTimestampContract {
        SameTimestamps() {
            super(under);
        }
    }

    @Nested
    class Flags extends FlagContract {
        Flags() {
            super(under);
        }
    }

    @Nested
    class Reloads extends ReloadContract {
        Reloads() {
            super(under);
        }
    }

    @Nested
    class Scaled extends ScaleContract {
        Scaled() {
            super(under);
        }
    }

    @Nested
    class Inserting extends InsertContract {
        Inserting() {
            super(under);
        }
    }

    @Nested
    class Rounding extends RoundingContract {
        Rounding() {
            super(under);
        }
    }

    @Nested
    class Files extends FileContract {
        Files() {
            super(under);
        }
    }

    @Nested
    class Lookups extends LookupContract {
        Lookups() {
            super(under);
        }
    }
}
