package dev.nudge.tools.scaling;

import dev.nudge.Scenario;
import dev.nudge.engine.Engine;
import dev.nudge.engine.run.settings.Progress;
import dev.nudge.engine.run.settings.Settings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Measures the steady speed of a model that would run for longer than the measurement. */
public final class SpeedMeter {
    private final long warmUpNanos;
    private final long nanos;
    private final List<Double> rates = new ArrayList<>();
    private long firstAt;
    private long lastAt;
    private long lastEvents = -1;

    private SpeedMeter(Duration warmUp, Duration length) {
        this.warmUpNanos = warmUp.toNanos();
        this.nanos = length.toNanos();
    }

    /**
     * Runs a model for a warm-up and then for some length of time, and returns the median of its events a second in each
     * tenth of a second of that.
     */
    public static double eventsPerSecond(Scenario scenario, Settings settings, Duration warmUp, Duration length) {
        SpeedMeter meter = new SpeedMeter(warmUp, length);
        try {
            Engine.run(scenario, settings.withProgress(meter::note));
        } catch (Measured expected) {
            Collections.sort(meter.rates);
            return meter.rates.get(meter.rates.size() / 2);
        }
        throw new IllegalArgumentException("the model ended before its speed had been measured");
    }

    private void note(Progress progress) {
        long now = System.nanoTime();
        if (lastEvents <= 0) {
            // The time for setting up does not count.
            firstAt = now;
        } else if (lastAt - firstAt >= warmUpNanos) {
            rates.add(1e9 * (progress.events() - lastEvents) / (now - lastAt));
            if (now - firstAt >= warmUpNanos + nanos) {
                throw new Measured();
            }
        }
        lastAt = now;
        lastEvents = progress.events();
    }

    /** Stops the run. */
    private static final class Measured extends RuntimeException {
        private static final long serialVersionUID = 1;
    }
}
