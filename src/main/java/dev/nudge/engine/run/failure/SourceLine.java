package dev.nudge.engine.run.failure;

import java.util.Arrays;
import java.util.List;

/** Finds the line of the model's own code in a stack trace. */
public final class SourceLine {
    private static final List<String> NOT_THE_MODEL = List.of(
            "java.",
            "jdk.",
            "sun.",
            "org.HdrHistogram.",
            "dev.nudge.engine.spec.",
            "dev.nudge.engine.run.",
            "dev.nudge.engine.activity.",
            "dev.nudge.engine.context.",
            "dev.nudge.engine.platform.",
            "dev.nudge.engine.kernel.",
            "dev.nudge.engine.reference.",
            "dev.nudge.Context",
            "dev.nudge.Group",
            "dev.nudge.Topology",
            "dev.nudge.ProcessContext",
            "dev.nudge.RandomStream");

    private SourceLine() {}

    /** The end of a message: {@code  (Shop.java:12)}, or nothing if no frame is the model's. */
    public static String in(StackTraceElement[] stack) {
        return Arrays.stream(stack)
                .filter(frame -> frame.getFileName() != null && frame.getLineNumber() > 0)
                .filter(frame -> NOT_THE_MODEL.stream().noneMatch(frame.getClassName()::startsWith))
                .findFirst()
                .map(frame -> " (" + frame.getFileName() + ":" + frame.getLineNumber() + ")")
                .orElse("");
    }
}
