package dev.nudge.models.queueing.schema;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class SchemaTest {
    @Test
    void theManualsSchemaIsTheOneThatItsSourceWrites() throws IOException {
        Path written = Files.writeString(Path.of("target/queueing-network.schema.json"), NetworkSchema.text());
        assertThat(Files.mismatch(Path.of("docs").resolve(written.getFileName()), written))
                .as("where it differs from %s, which is to be copied to docs", written)
                .isEqualTo(-1);
    }
}
