package dev.nudge.sweep.slurm;

import dev.nudge.InputException;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the user's options for {@code sbatch}, where they bear on what Nudge does. */
final class SbatchOptions {
    private static final Pattern RESERVED = Pattern.compile("-a.*|--(array|wrap)(=.*)?", Pattern.DOTALL);

    /** These hide the job's id, or hold it back until the job ends. Nudge waits for the job anyway. */
    private static final Pattern DROPPED = Pattern.compile("-[QW]+|--qui(et?)?|--wait");

    private static final Pattern CLUSTERS = Pattern.compile("(?:-M|--clusters?=)(.+)");

    private SbatchOptions() {}

    /** The options to pass on. It refuses those that cannot work. */
    static List<String> vetted(List<String> options) {
        for (String option : options) {
            if (RESERVED.matcher(option).matches()) {
                throw new InputException("sbatch's " + option + " is Nudge's to set; --tasks limits the array");
            }
            if (!option.startsWith("-")) {
                throw new InputException("--sbatch takes an option with its value, as in --sbatch=--time=30, but got \""
                        + option + "\"");
            }
        }
        return options.stream().filter(DROPPED.asMatchPredicate().negate()).toList();
    }

    /** The clusters that {@code sbatch} will choose from, with commas between; empty for the local one. */
    static String clusters(List<String> options, Map<String, String> environment) {
        return options.reversed().stream()
                .map(CLUSTERS::matcher)
                .filter(Matcher::matches)
                .map(option -> option.group(1).strip())
                .findFirst()
                .orElse(environment.getOrDefault("SLURM_CLUSTERS", environment.getOrDefault("SBATCH_CLUSTERS", "")));
    }
}
