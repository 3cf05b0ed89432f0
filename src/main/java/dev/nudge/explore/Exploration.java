package dev.nudge.explore;

import dev.nudge.engine.platform.Cores;
import dev.nudge.tools.explore.Conclusion;
import dev.nudge.tools.explore.Explorer;
import dev.nudge.tools.explore.Search;
import dev.nudge.tools.explore.Story;
import dev.nudge.tools.explore.Subject;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A search for a run that violates a check. It is immutable: each setter returns a new exploration.
 *
 * <pre>{@code
 * @Test
 * void noWriteIsLost() {
 *     Exploration.of(new Lease()).check(10_000);
 * }
 *
 * @Test
 * void aPausedHolderIsFencedOff() {
 *     Exploration.of(new Lease()).replay(Path.of("src/test/resources/paused-holder.txt"));
 * }
 * }</pre>
 */
public final class Exploration {
    private final Subject subject;
    private final long seed;
    private final @Nullable Path folder;

    private Exploration(Subject subject, long seed, @Nullable Path folder) {
        this.subject = subject;
        this.seed = seed;
        this.folder = folder;
    }

    /** An exploration with seed 1, on all cores. */
    public static Exploration of(ClusterScenario scenario) {
        return new Exploration(new Subject(scenario, Map.of()), 1, null);
    }

    /** Sets a parameter of the model to the text of a value. In a replay, this overrides the saved value. */
    public Exploration set(String name, Object value) {
        return new Exploration(subject.with(Map.of(name, value.toString())), seed, folder);
    }

    /** Sets the seed. One seed finds the same first violation on any number of cores. */
    public Exploration seed(long seed) {
        return new Exploration(subject, seed, folder);
    }

    /** Sets where {@code counterexample.txt} is saved. The default is a folder of its own in {@code counterexamples}. */
    public Exploration saveTo(Path folder) {
        return new Exploration(subject, seed, folder);
    }

    /**
     * Makes this many runs.
     *
     * @throws AssertionError with the story of a violation, which it has shrunk and saved; or if the search is inconclusive
     * @throws dev.nudge.InputException if a parameter or a declaration is wrong
     */
    public void check(long runs) {
        check(Search.Limit.ofRuns(runs));
    }

    /** As {@link #check(long)}, with as many runs as there is time for. Shrinking takes time beyond that. */
    public void check(Duration time) {
        check(Search.Limit.ofTime(time));
    }

    /**
     * Repeats the run that a counterexample describes.
     *
     * @throws AssertionError with the story, if the run violates a check; or if its history is undecided
     * @throws dev.nudge.InputException if the file is unreadable, or does not fit the model
     */
    public void replay(Path counterexample) {
        requirePassed(Explorer.replay(subject, counterexample), "");
    }

    private void check(Search.Limit limit) {
        Conclusion conclusion =
                Explorer.conclude(subject, seed, new Search(subject, seed, Cores.usable()).run(limit, fraction -> {}));
        Story story = conclusion.story();
        requirePassed(conclusion, story == null ? "" : "\nSaved as " + story.save(folder));
    }

    private static void requirePassed(Conclusion conclusion, String footer) {
        if (conclusion.verdict() != Conclusion.Verdict.PASSED) {
            Story story = conclusion.story();
            throw new AssertionError(
                    conclusion.text() + footer,
                    story == null ? null : story.violation().cause());
        }
    }
}
