package dev.nudge.perf;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Runs programs in turn, prints their medians, spreads and ratios, and keeps count of the targets missed. */
final class Scoreboard {
    /** {@code target} is the least ratio of the subject's speed to this one's, or 0 if there is none. The same run must give the same digest. */
    record Rival(String name, List<String> command, double target, boolean sameRun) {
        /** Another program, or another model. */
        Rival(String name, List<String> command, double target) {
            this(name, command, target, false);
        }
    }

    private final int rounds;
    private int missed;

    Scoreboard(int rounds) {
        this.rounds = rounds;
    }

    boolean allMet() {
        return missed == 0;
    }

    /** Returns the subject's trials. A figure in seconds or megabytes is better low, and a rate high. */
    List<Trial> compare(
            String name, List<String> subject, List<Rival> rivals, String unit, ToDoubleFunction<Trial> figure) {
        List<Trial> own = new ArrayList<>();
        Map<Rival, List<Trial>> theirs = new LinkedHashMap<>();
        for (int round = 0; round < rounds; round++) {
            own.add(Trial.of(subject));
            rivals.forEach(rival ->
                    theirs.computeIfAbsent(rival, _ -> new ArrayList<>()).add(Trial.of(rival.command())));
        }
        System.out.println(name + ", " + unit);
        row("Nudge", own, figure, "");
        theirs.forEach((rival, trials) -> {
            double ratio = Math.pow(median(own, figure) / median(trials, figure), unit.endsWith("/s") ? 1 : -1);
            row(
                    rival.name(),
                    trials,
                    figure,
                    String.format(Locale.ROOT, "%6.2f x  ", ratio) + verdict(rival.target(), ratio >= rival.target()));
        });
        long digests = Stream.concat(
                        own.stream(),
                        rivals.stream()
                                .filter(Rival::sameRun)
                                .flatMap(rival -> theirs.getOrDefault(rival, List.of()).stream()))
                .map(Trial::digest)
                .distinct()
                .count();
        if (digests != 1) {
            throw new IllegalStateException(name + " gave " + digests + " different digests");
        }
        return own;
    }

    void limit(String name, List<Trial> trials, ToDoubleFunction<Trial> figure, double most) {
        row(name, trials, figure, " ".repeat(10) + verdict(most, median(trials, figure) <= most));
    }

    private String verdict(double target, boolean met) {
        missed += met ? 0 : 1;
        return target == 0 ? "" : "target " + target + (met ? " met" : " MISSED");
    }

    private static void row(String name, List<Trial> trials, ToDoubleFunction<Trial> figure, String rest) {
        var range = trials.stream().mapToDouble(figure).summaryStatistics();
        String spread = String.format(Locale.ROOT, "(%.2f to %.2f)", range.getMin(), range.getMax());
        System.out.println(
                String.format(Locale.ROOT, "  %-16s %8.2f %-22s %s", name, median(trials, figure), spread, rest)
                        .stripTrailing());
    }

    private static double median(List<Trial> trials, ToDoubleFunction<Trial> figure) {
        double[] sorted = trials.stream().mapToDouble(figure).sorted().toArray();
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }
}
