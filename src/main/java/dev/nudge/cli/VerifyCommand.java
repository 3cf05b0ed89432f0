package dev.nudge.cli;

import dev.nudge.engine.run.settings.Settings;
import dev.nudge.store.Formats;
import dev.nudge.store.Json;
import dev.nudge.text.Keywords;
import dev.nudge.tools.verify.Verdict;
import dev.nudge.tools.verify.Verifier;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Run a model under many protocols, worker counts and thread timings, and compare.")
final class VerifyCommand implements Callable<Integer> {
    @Mixin
    ModelOptions model = new ModelOptions();

    @Mixin
    EngineOptions engine = new EngineOptions();

    @Option(names = "--for", paramLabel = "TIME", description = "How long to keep trying: 30s, 10m, 2h (default 10s).")
    String length = "10s";

    @Option(
            names = "--trial",
            paramLabel = "N",
            description = "Repeat only this trial, as a failed verification suggests.")
    @Nullable
    Long trial;

    @Option(names = "--json", description = "Print one JSON object, and nothing else.")
    boolean json;

    private final Terminal terminal;

    VerifyCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        Duration duration = TimeLimit.parse(length);
        Settings settings = engine.applyTo(model.settings());
        if (!engine.arguments().isEmpty()) {
            terminal.warn("verify varies these itself, and sets aside " + String.join(" ", engine.arguments()));
        }
        LoadedModel loaded = model.load();
        Verdict verdict;
        try (ProgressBar bar = new ProgressBar(terminal)) {
            verdict = new Verifier(loaded.scenario(), loaded::withSmallThresholds, settings, duration)
                    .verify(trial == null ? OptionalLong.empty() : OptionalLong.of(trial), bar::show);
        }
        if (json) {
            Json.write(plain(loaded.name(), verdict), terminal.out());
        } else {
            lines(loaded.name(), verdict).forEach(terminal.out()::println);
        }
        return verdict.finding().isPresent() ? Main.DIFFERENT : 0;
    }

    private Stream<String> lines(String name, Verdict verdict) {
        Stream<String> notes = verdict.notes().stream();
        if (verdict.finding().isPresent()) {
            Verdict.Finding finding = verdict.finding().get();
            return Stream.of(
                    name + " gives more than one answer.", finding.describe(), "Repeat it with: " + repeat(finding));
        }
        String agreed = " gave the reference's answer in all " + verdict.runs() + " trials";
        if (verdict.isPartial()) {
            return Stream.concat(
                    notes, Stream.of("The start of " + name + agreed + ", of " + verdict.events() + " events each."));
        }
        String lengths = verdict.wholeRuns() == verdict.runs()
                ? ", of " + verdict.events() + " events each."
                : ", " + verdict.wholeRuns() + " of them to its end at " + verdict.events() + " events.";
        return Stream.concat(Stream.of(name + agreed + lengths), notes);
    }

    private Map<String, Object> plain(String name, Verdict verdict) {
        Map<String, Object> object = Json.object(
                "format",
                Formats.VERSION,
                "model",
                name,
                "passed",
                verdict.finding().isEmpty(),
                "wholeRuns",
                verdict.wholeRuns(),
                "trials",
                verdict.runs(),
                "events",
                verdict.events(),
                "digest",
                HexFormat.of().toHexDigits(verdict.digest()),
                "notes",
                verdict.notes());
        verdict.finding()
                .ifPresent(finding -> object.put(
                        "difference",
                        Json.object(
                                "in",
                                finding.difference().subject(),
                                "time",
                                finding.difference().time(),
                                "reference",
                                finding.difference().reference(),
                                "trial",
                                finding.difference().trial(),
                                "settings",
                                finding.settings(),
                                "cause",
                                Keywords.of(finding.cause()),
                                "explanation",
                                finding.explanation(),
                                "repeat",
                                repeat(finding))));
        return object;
    }

    private String repeat(Verdict.Finding finding) {
        return Stream.concat(model.arguments().stream(), Stream.of("--for=" + length, "--trial=" + finding.trial()))
                .map(word -> word.matches("[\\w./=:,+-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
                .collect(Collectors.joining(" ", "nudge verify ", ""));
    }
}
