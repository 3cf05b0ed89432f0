package dev.nudge.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** What a command line printed, and its exit code. */
public record Cli(int status, String out, String err) {
    public static Cli run(String... arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = Main.execute(
                new Terminal(new PrintStream(out, true, UTF_8), new PrintStream(err, true, UTF_8), false), arguments);
        return new Cli(status, out.toString(UTF_8), err.toString(UTF_8));
    }

    public static Cli succeeds(String... arguments) {
        Cli cli = run(arguments);
        assertThat(cli.status).as(cli.out + cli.err).isZero();
        return cli;
    }

    public JsonNode json() {
        return new JsonMapper().readTree(out);
    }
}
