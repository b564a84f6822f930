package io.github.camelpipeline.options;

import java.util.function.Supplier;
import javax.sql.DataSource;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/** Where the reader keeps its position. */
@UriParams
public class CheckpointOptions {
    @UriParam(
            label = "consumer",
            description =
                    "The name of the checkpoint. The default is the route's id if it was given one, and else the table's name.")
    private @Nullable String checkpointName;

    @UriParam(
            label = "consumer",
            description =
                    "The database that keeps the checkpoint. Writers that use the same one commit together with the checkpoint, and so get each row exactly once.")
    private @Nullable DataSource checkpointDataSource;

    @UriParam(
            label = "consumer",
            secret = true,
            description = "The JDBC URL of the database that keeps the checkpoint, in place of checkpointDataSource.")
    private @Nullable String checkpointUrl;

    @UriParam(label = "consumer,security", secret = true, description = "The user for checkpointUrl.")
    private @Nullable String checkpointUsername;

    @UriParam(label = "consumer,security", secret = true, description = "The password for checkpointUrl.")
    private @Nullable String checkpointPassword;

    @UriParam(
            label = "consumer,security",
            description = "Supplies the user and password for checkpointUrl, and is asked for each new connection.")
    private @Nullable Supplier<Credentials> checkpointCredentials;

    /** The checkpoint's database in the form in which other options name one. */
    public DatabaseOptions database() {
        DatabaseOptions options = new DatabaseOptions();
        options.setDataSource(checkpointDataSource);
        options.setUrl(checkpointUrl);
        options.setUsername(checkpointUsername);
        options.setPassword(checkpointPassword);
        options.setCredentials(checkpointCredentials);
        return options;
    }

    @UriParam(
            label = "consumer,advanced",
            defaultValue = "pipeline_checkpoint",
            description = "The table of checkpoints in their database. It is created if it is missing.")
    private String checkpointTable = "pipeline_checkpoint";

    @UriParam(
            label = "consumer",
            defaultValue = ".pipeline/checkpoints",
            description =
                    "The folder of checkpoint files, used when no database keeps the checkpoint. Delivery is then at least once.")
    private String checkpointDirectory = ".pipeline/checkpoints";

    public @Nullable String getCheckpointName() {
        return checkpointName;
    }

    public void setCheckpointName(@Nullable String checkpointName) {
        this.checkpointName = checkpointName;
    }

    public @Nullable DataSource getCheckpointDataSource() {
        return checkpointDataSource;
    }

    public void setCheckpointDataSource(@Nullable DataSource checkpointDataSource) {
        this.checkpointDataSource = checkpointDataSource;
    }

    public @Nullable String getCheckpointUrl() {
        return checkpointUrl;
    }

    public void setCheckpointUrl(@Nullable String checkpointUrl) {
        this.checkpointUrl = checkpointUrl;
    }

    public @Nullable String getCheckpointUsername() {
        return checkpointUsername;
    }

    public void setCheckpointUsername(@Nullable String checkpointUsername) {
        this.checkpointUsername = checkpointUsername;
    }

    public @Nullable String getCheckpointPassword() {
        return checkpointPassword;
    }

    public void setCheckpointPassword(@Nullable String checkpointPassword) {
        this.checkpointPassword = checkpointPassword;
    }

    public String getCheckpointTable() {
        return checkpointTable;
    }

    public void setCheckpointTable(String checkpointTable) {
        this.checkpointTable = checkpointTable;
    }

    public String getCheckpointDirectory() {
        return checkpointDirectory;
    }

    public void setCheckpointDirectory(String checkpointDirectory) {
        this.checkpointDirectory = checkpointDirectory;
    }

    public @Nullable Supplier<Credentials> getCheckpointCredentials() {
        return checkpointCredentials;
    }

    public void setCheckpointCredentials(@Nullable Supplier<Credentials> checkpointCredentials) {
        this.checkpointCredentials = checkpointCredentials;
    }
}
