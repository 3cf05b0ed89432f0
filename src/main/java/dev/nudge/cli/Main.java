package dev.nudge.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.nudge.DeadlockException;
import dev.nudge.InputException;
import dev.nudge.SimulationException;
import dev.nudge.engine.platform.HeapReserve;
import dev.nudge.engine.platform.HeapWatchdog;
import dev.nudge.engine.run.failure.HeapExhaustion;
import dev.nudge.store.Formats;
import dev.nudge.store.StorageException;
import dev.nudge.text.Suggestions;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import picocli.AutoComplete.GenerateCompletion;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** Picks the command, and turns what it throws into a message and an exit code. */
@Command(
        name = "nudge",
        description = "A parallel discrete-event simulator.",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        versionProvider = Main.Version.class,
        sortOptions = false,
        footer =
                "%nExit codes: 0 done, 1 the model failed or memory or disk ran out, 2 bad input, 3 deadlock, 4 verify found a difference or explore a violation, 5 explore was inconclusive, 130 interrupted.")
public final class Main {
    static final int FAILED = 1;
    static final int BAD_INPUT = 2;
    static final int DEADLOCK = 3;
    static final int DIFFERENT = 4;
    static final int INCONCLUSIVE = 5;
    static final int INTERRUPTED = 130;

    private static final List<String> COMMANDS =
            List.of("run", "verify", "sweep", "explore", "study", "report", "models", "doctor", "completion");
    private static final Duration TIME_TO_TIDY = Duration.ofMillis(800);

    private Main() {}

    public static void main(String[] args) {
        Thread main = Thread.currentThread();
        CountDownLatch done = new CountDownLatch(1);
        // On Ctrl-C the JVM exits with 130 once this hook returns. Until then the command can remove its drafts.
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            main.interrupt();
            try {
                var _ = done.await(TIME_TO_TIDY.toMillis(), TimeUnit.MILLISECONDS);
            } catch (InterruptedException impatient) {
                Thread.currentThread().interrupt();
            }
        }));
        HeapWatchdog.start(new OutOfMemory());
        StandardOutput standardOutput = new StandardOutput(new FileOutputStream(FileDescriptor.out));
        PrintStream out = new PrintStream(standardOutput, true, UTF_8);
        // What a model prints must not spoil the JSON.
        System.setOut(List.of(args).contains("--json") ? System.err : out);
        Terminal terminal = new Terminal(out, System.err, Boolean.getBoolean("nudge.terminal"));
        int status = execute(terminal, args);
        String loss = standardOutput.loss();
        if (loss != null) {
            terminal.error("cannot write to standard output: " + loss);
            status = status == 0 ? FAILED : status;
        }
        done.countDown();
        System.exit(status);
    }

    /** Runs a command line, and returns its exit code. */
    public static int execute(Terminal terminal, String... args) {
        CommandLine line = new CommandLine(new Main());
        // Reflecting on a command's options takes milliseconds, so only the one that is named is set up.
        boolean one = args.length > 0 && COMMANDS.contains(args[0]) && !args[0].equals("completion");
        for (String name : one ? List.of(args[0]) : COMMANDS) {
            line.addSubcommand(name, command(name, terminal));
        }
        line.setOut(new PrintWriter(terminal.out(), true, UTF_8))
                .setErr(new PrintWriter(terminal.err(), true, UTF_8))
                .setExpandAtFiles(false)
                .setParameterExceptionHandler((mistake, given) -> misused(terminal, mistake))
                .setExecutionExceptionHandler((thrown, command, parsed) -> failed(terminal, thrown));
        try {
            return line.execute(args);
        } catch (OutOfMemoryError full) {
            HeapReserve.releaseAll();
            terminal.error(OutOfMemory.MESSAGE);
            return FAILED;
        }
    }

    private static Object command(String name, Terminal terminal) {
        return switch (name) {
            case "run" -> new RunCommand(terminal);
            case "verify" -> new VerifyCommand(terminal);
            case "sweep" -> new SweepCommand(terminal);
            case "explore" -> new ExploreCommand(terminal);
            case "study" -> new StudyCommand(terminal);
            case "report" -> new ReportCommand(terminal);
            case "models" -> new ModelsCommand(terminal);
            case "doctor" -> new DoctorCommand(terminal);
            default -> new GenerateCompletion();
        };
    }

    private static int misused(Terminal terminal, CommandLine.ParameterException mistake) {
        CommandLine.Model.CommandSpec command = mistake.getCommandLine().getCommandSpec();
        String hint = "";
        if (mistake instanceof CommandLine.UnmatchedArgumentException unknown
                && !unknown.getUnmatched().isEmpty()) {
            String word = unknown.getUnmatched().getFirst();
            hint = Suggestions.hint(
                    word,
                    word.startsWith("-")
                            ? command.optionsMap().keySet()
                            : command.subcommands().keySet());
        }
        terminal.error(mistake.getMessage() + hint + "\nSee: " + command.qualifiedName() + " --help");
        return BAD_INPUT;
    }

    private static int failed(Terminal terminal, Exception thrown) {
        if (thrown instanceof CancellationException || Thread.currentThread().isInterrupted()) {
            terminal.error("interrupted");
            return INTERRUPTED;
        }
        if (thrown.getCause() instanceof OutOfMemoryError && !(thrown instanceof SimulationException)) {
            terminal.error(OutOfMemory.MESSAGE);
        } else if (thrown instanceof SimulationException || thrown instanceof StorageException) {
            terminal.error(String.valueOf(thrown.getMessage()));
            if (HeapExhaustion.behind(thrown) != null) {
                terminal.err().println(OutOfMemory.ADVICE);
            }
        } else {
            terminal.error("this is a fault in Nudge itself:");
            thrown.printStackTrace(terminal.err());
        }
        return thrown instanceof InputException ? BAD_INPUT : thrown instanceof DeadlockException ? DEADLOCK : FAILED;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"nudge " + Formats.release()};
        }
    }
}
