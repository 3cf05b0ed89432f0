package dev.nudge.engine.run.failure;

import java.util.Arrays;
import java.util.List;

/** Finds the line of the model's own code in a stack trace. */
public final class SourceLine {
    private static final List<String> JDK = List.of("java.", "javax.", "jdk.", "sun.");

    private static final List<String> NOT_THE_MODEL = List.of(
            "org.HdrHistogram.",
            // Libraries that throw on their caller's behalf.
            "org.junit.",
            "junit.",
            "org.opentest4j.",
            "org.assertj.",
            "org.hamcrest.",
            "org.testng.",
            "org.mockito.",
            "com.google.common.",
            "org.apache.commons.",
            "org.hipparchus.",
            "org.agrona.",
            "kotlin.",
            "scala.",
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

    /** Whether the innermost frame that is not the JDK's is the model's or a library's, and not the engine's own. */
    static boolean isModelCode(StackTraceElement[] stack) {
        return Arrays.stream(stack)
                .filter(frame -> JDK.stream().noneMatch(frame.getClassName()::startsWith))
                .findFirst()
                .filter(frame -> !frame.getClassName().startsWith("dev.nudge.engine."))
                .isPresent();
    }

    /** The end of a message: {@code  (Shop.java:12)}, or nothing if no frame is the model's. */
    public static String in(StackTraceElement[] stack) {
        return Arrays.stream(stack)
                .filter(frame -> frame.getFileName() != null && frame.getLineNumber() > 0)
                .filter(frame -> JDK.stream().noneMatch(frame.getClassName()::startsWith))
                .filter(frame -> NOT_THE_MODEL.stream().noneMatch(frame.getClassName()::startsWith))
                .findFirst()
                .map(frame -> " (" + frame.getFileName() + ":" + frame.getLineNumber() + ")")
                .orElse("");
    }
}
