package dev.nudge.perf.scaling;

import dev.nudge.InputException;
import dev.nudge.Scenario;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.spec.EndTime;
import java.util.List;

/**
 * A model and its settings, from words such as {@code name=dev.nudge.models.Phold pes=100 +objects}. The last says that its
 * payloads are objects, which cross cores unseen by the simulated machine.
 */
record Workload(String name, String className, Settings settings, boolean objects) {
    static Workload parse(String description) {
        String[] words = description.strip().split(" +", -1);
        Settings settings = Settings.DEFAULTS.withUntil(new EndTime.Ticks(Long.MAX_VALUE / 2));
        boolean objects = false;
        for (String word : List.of(words).subList(1, words.length)) {
            if (word.equals("+objects")) {
                objects = true;
            } else {
                settings = settings.withParameter(before(word), after(word));
            }
        }
        return new Workload(before(words[0]), after(words[0]), settings, objects);
    }

    Scenario scenario() {
        try {
            return Class.forName(className)
                    .asSubclass(Scenario.class)
                    .getConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException | ClassCastException unusable) {
            throw new InputException(className + " is no public Scenario on the class path: " + unusable);
        }
    }

    private static String before(String pair) {
        if (!pair.contains("=")) {
            throw new InputException("expected NAME=VALUE, but got \"" + pair + "\"");
        }
        return pair.substring(0, pair.indexOf('='));
    }

    private static String after(String pair) {
        return pair.substring(before(pair).length() + 1);
    }
}
