package dev.nudge.tools.verify;

import dev.nudge.InputException;
import dev.nudge.Protocol;
import dev.nudge.Scenario;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.spec.EndTime;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.LongFunction;

/**
 * Heavily disturbed trials, each compared step by step with the reference executor. They take in only the start of a long
 * run, so that there is time for many and memory for their transcripts.
 */
final class StepTrials {
    /** The steps that a transcript may hold for each ten seconds allowed, and at most. */
    private static final long ROOM = 100_000;

    private static final long MOST_ROOM = 1_000_000;

    private final Scenario scenario;
    private final LongFunction<Scenario> withSmallThresholds;
    private final Transcript reference;
    private Settings settings;
    private long room;
    private OptionalLong cutAt = OptionalLong.empty();
    private boolean suitsDataDriven = true;
    private int compared;

    /** Runs the reference executor. */
    StepTrials(Scenario scenario, LongFunction<Scenario> withSmallThresholds, Settings settings, Duration duration) {
        this.scenario = scenario;
        this.withSmallThresholds = withSmallThresholds;
        this.settings = settings;
        this.room = Math.clamp(ROOM * duration.toSeconds() / 10, ROOM, MOST_ROOM);
        this.reference = shortenedReference();
    }

    /** The time at which the trials end, if that is before the model does. */
    OptionalLong cutAt() {
        return cutAt;
    }

    Outcome expected() {
        return reference.outcome();
    }

    int compared() {
        return compared;
    }

    Optional<Verdict.Finding> attempt(long trial) {
        Settings drawn = Trials.settings(settings, trial);
        Settings varied = drawn.protocol() == Protocol.DATA_DRIVEN && !suitsDataDriven
                ? drawn.withProtocol(Protocol.AUTO)
                : drawn;
        // That may read a large file again, so it is done once in each cycle of the protocols.
        Scenario tried = trial % Trials.CYCLE == 1 ? withSmallThresholds.apply(trial) : scenario;
        Transcript transcript;
        try {
            transcript = Transcript.of(tried, varied, 2 * room);
        } catch (InputException refusal) {
            if (varied.protocol() != Protocol.DATA_DRIVEN) {
                throw refusal;
            }
            suitsDataDriven = false;
            return Optional.empty();
        }
        compared++;
        return Difference.between(reference, transcript)
                .map(difference -> Diagnosis.of(scenario, reference, transcript, this::repeats)
                        .finding(difference, trial, varied));
    }

    private boolean repeats() {
        return Difference.between(reference, runReference()).isEmpty();
    }

    private Transcript shortenedReference() {
        Transcript transcript = runReference();
        while (transcript.fullAt().isPresent()) {
            long time = transcript.fullAt().getAsLong();
            if (time > 0 && cutAt.isEmpty()) {
                settings = settings.withUntil(new EndTime.Ticks(time));
                cutAt = OptionalLong.of(time);
            } else if (room < 16 * MOST_ROOM) {
                room *= 4;
            } else {
                throw new InputException(
                        "the model does too much at once to be verified; make it smaller with its parameters");
            }
            transcript = runReference();
        }
        return transcript;
    }

    private Transcript runReference() {
        return Transcript.of(scenario, settings.withProtocol(Protocol.SEQUENTIAL), room);
    }
}
